import type { Row } from '../engine/question.ts';
import type { LanguageRow } from '../jobs/languages.ts';
import type { Results } from '../jobs/registry.ts';
import type { RisingRow } from '../jobs/rising.ts';
import { EntryView } from '../tally/entry.ts';
import { rankEntryNumbers, rowLimit, type Top } from '../tally/rank.ts';
import { Tally } from '../tally/tally.ts';
import { groupBy } from '../text/collections.ts';
import { languageName } from '../text/language.ts';
import { HASHTAG_GROUP, type Pane } from './pane.ts';
import type { WindowRules } from './rules.ts';

export type HashtagCount = {
  hashtag: string;
  count: number;
};

/** One window, as `stream --json` prints it. It covers `[start, end)`. */
export interface StreamWindow {
  start: string;
  end: string;
  posts: number;
  hashtags: HashtagCount[];
  languages: LanguageRow[];
  /** Every hashtag at or above the threshold. */
  alerts: HashtagCount[];
  /** The window's last slide by itself. */
  slide: { start: string; posts: number; languages: LanguageRow[] };
  /** The rows of each job, as a run gives them for the window's posts. Absent without jobs, as are the fields below. */
  results?: Results & Record<string, Row[]>;
  /** For each job, the columns whose values are ranked by themselves. */
  groupedBy?: Record<string, string[]>;
  /** How many posts `results` lacks, because they were read before these jobs were asked for. Absent if none. */
  unranked?: number;
  /** Every row of `rising` at or above the alert score, if one is set. */
  risingAlerts?: RisingRow[];
}

/** What stays the same in a row of `rising` from window to window: its hashtag, and the groups in which it rises. */
export function subjectOfRise({ period, accounts, before, score, ...subject }: RisingRow): string {
  return JSON.stringify(Object.values(subject));
}

function isHashtag(view: EntryView): boolean {
  return view.bytes[view.keyStart] === HASHTAG_GROUP.charCodeAt(0);
}

function rowsOf(tally: Tally) {
  const hashtags: HashtagCount[] = [];
  const languages: LanguageRow[] = [];
  const view = new EntryView();
  for (const entry of rankEntryNumbers(tally, 'all')) {
    const { bytes, keyEnd, count } = tally.view(entry, view);
    // There are thousands of these, so nothing but the tag is decoded.
    if (isHashtag(view)) hashtags.push({ hashtag: bytes.toString('utf8', view.endOfParts(1) + 1, keyEnd), count });
    else {
      const [, language = ''] = view.decode().key;
      languages.push({ language, name: languageName(language), count: view.count });
    }
  }
  return { posts: languages.reduce((sum, { count }) => sum + count, 0), hashtags, languages };
}

function languagesOf(pane: Tally | undefined): Tally {
  const languages = new Tally();
  const view = new EntryView();
  for (const entry of pane?.entryNumbers() ?? []) {
    if (!isHashtag(pane!.view(entry, view))) languages.addEntry(view);
  }
  return languages;
}

/** Reused, so that its memory is not allocated again for every window. */
const merged = new Tally();

/** Merges a window's panes, given oldest first, and ranks all of it. */
export function buildWindow(startMs: number, panes: readonly (Pane | undefined)[], rules: WindowRules): StreamWindow {
  merged.clear();
  for (const pane of panes) if (pane) merged.merge(pane.tally);
  const rows = rowsOf(merged);
  const { posts, languages } = rowsOf(languagesOf(panes.at(-1)?.tally));
  const endMs = startMs + rules.windowMs;
  return {
    start: new Date(startMs).toISOString(),
    end: new Date(endMs).toISOString(),
    ...rows,
    alerts: rows.hashtags.filter(({ count }) => count >= rules.alertThreshold),
    slide: { start: new Date(endMs - rules.slideMs).toISOString(), posts, languages },
  };
}

/** A job's rows, in the groups that were ranked by themselves. Each is named by its values in those columns. */
export function groupsIn({ results, groupedBy }: StreamWindow, job: string): { names: string[]; rows: Row[] }[] {
  const namesOf = (row: Row) => (groupedBy?.[job] ?? []).map((column) => String(row[column]));
  const groups = groupBy<Row, string>(results?.[job] ?? [], (row) => JSON.stringify(namesOf(row)));
  return Array.from(groups.values(), (rows) => ({ names: namesOf(rows[0]!), rows }));
}

/** Cuts each ranking to its top rows. Alerts stay whole. */
export function topOfWindow(window: StreamWindow, top: Top, topOfJobs = top): StreamWindow {
  const cut = <Row>(rows: Row[]) => rows.slice(0, rowLimit(top));
  const results = Object.keys(window.results ?? {}).map((job) => [
    job,
    groupsIn(window, job).flatMap(({ rows }) => rows.slice(0, rowLimit(topOfJobs))),
  ]);
  return {
    ...window,
    hashtags: cut(window.hashtags),
    languages: cut(window.languages),
    slide: { ...window.slide, languages: cut(window.slide.languages) },
    ...(window.results && { results: Object.fromEntries(results) }),
  };
}
