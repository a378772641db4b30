import type { LanguageRow } from '../jobs/languages.ts';
import { EntryView } from '../tally/entry.ts';
import { rankEntryNumbers, rowLimit, type Top } from '../tally/rank.ts';
import { Tally } from '../tally/tally.ts';
import { ALL_LANGUAGES, languageName } from '../text/language.ts';
import type { CompactPost } from './post.ts';
import type { WindowRules } from './rules.ts';

/** A pane is one tally that holds hashtags and languages. This group sets the hashtags apart. */
const HASHTAG_GROUP = '#';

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
}

export function addToPane(pane: Tally, post: CompactPost): void {
  for (const hashtag of post.hashtags) pane.add([HASHTAG_GROUP, hashtag]);
  pane.add([ALL_LANGUAGES, post.language]);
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
export function buildWindow(startMs: number, panes: readonly (Tally | undefined)[], rules: WindowRules): StreamWindow {
  merged.clear();
  for (const pane of panes) if (pane) merged.merge(pane);
  const rows = rowsOf(merged);
  const { posts, languages } = rowsOf(languagesOf(panes.at(-1)));
  const endMs = startMs + rules.windowMs;
  return {
    start: new Date(startMs).toISOString(),
    end: new Date(endMs).toISOString(),
    ...rows,
    alerts: rows.hashtags.filter(({ count }) => count >= rules.alertThreshold),
    slide: { start: new Date(endMs - rules.slideMs).toISOString(), posts, languages },
  };
}

/** Cuts each ranking to its top rows. Alerts stay whole. */
export function topOfWindow(window: StreamWindow, top: Top): StreamWindow {
  const cut = <Row>(rows: Row[]) => rows.slice(0, rowLimit(top));
  return {
    ...window,
    hashtags: cut(window.hashtags),
    languages: cut(window.languages),
    slide: { ...window.slide, languages: cut(window.slide.languages) },
  };
}
