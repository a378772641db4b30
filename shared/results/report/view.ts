import { formatCount, plural } from '../../text/quantities.ts';
import { type Summary, type SummaryHead, whatIsMissing } from '../summary.ts';
import type { Tile } from './figures.ts';
import { REPORT_ROWS_PER_GROUP, wholeGroups } from './leading-rows.ts';
import { postTiles, readingTiles, selectionInWords } from './opening.ts';
import { commonFolder, type Quality, qualityOf } from './quality.ts';
import { isTimeline, type Ranking, rankingsOf } from './rankings.ts';
import { type Section, sectionsOf } from './sections.ts';
import { type Timeline, timelineOf } from './timeline.ts';

const MAX_NAMED_IN_LEDE = 3;
const MAX_LISTED = 50;
const MAX_TIMELINE_COLUMNS = 240;

/** All that the report shows, in its order. */
export interface ReportView {
  inputs: string;
  selection: string[];
  /** What an incomplete run lacks. */
  missing: string[];
  tiles: Tile[];
  timeline?: Timeline;
  warnings: string[];
  sections: Section[];
  /** The rankings without rows. */
  empty: [title: string, reason: string][];
  /** Empty if they open the page. */
  readingTiles: Tile[];
  quality: Quality;
  /** The request and the result files, for whoever repeats the run. */
  facts: [name: string, value: string][];
}

function firstOf(items: readonly string[], most: number): string[] {
  return items.length > most ? [...items.slice(0, most), `and ${formatCount(items.length - most)} more`] : [...items];
}

function inputsOf({ request: { input } }: SummaryHead): string {
  const folder = commonFolder(input);
  const names = input.map((location) => location.slice(folder.length));
  return firstOf(names, MAX_NAMED_IN_LEDE).join(', ');
}

function warningsOf({ warnings, stats }: SummaryHead): string[] {
  const unused = stats.unusedFiles > 0 ? [`${plural(stats.unusedFiles, 'file')} could not be used.`] : [];
  return firstOf([...unused, ...warnings], MAX_LISTED);
}

function factsOf({ request, outputs }: SummaryHead): ReportView['facts'] {
  return Object.entries({ ...request, 'result files': outputs })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => [name, firstOf([value].flat().map(String), MAX_LISTED).join(', ')]);
}

function drawnSections(given: Ranking, { request }: Summary): Section[] {
  const { ranking, notes } = wholeGroups(given, request);
  return sectionsOf(ranking, request, REPORT_ROWS_PER_GROUP).map((section) => ({
    ...section,
    notes: [...section.notes, ...notes],
  }));
}

function standInSections(given: Ranking, { results, request }: Summary): Section[] {
  const { standIn } = given.shown;
  if (!standIn || standIn.replaces in results || given.periodUnit) return [];
  const { name, title, shown, orderBy } = standIn;
  const rows = wholeGroups(given, request).ranking.rows.toSorted((a, b) => Number(b[orderBy]) - Number(a[orderBy]));
  return sectionsOf({ ...given, name, title, shown, rows }, request);
}

export function reportView(summary: Summary): ReportView {
  const [ofPosts, ofReading] = [postTiles(summary), readingTiles(summary)];
  const rankings = rankingsOf(summary);
  return {
    inputs: inputsOf(summary),
    selection: selectionInWords(summary),
    missing: summary.complete ? [] : firstOf(whatIsMissing(summary), MAX_LISTED),
    tiles: ofPosts.length > 0 ? ofPosts : ofReading,
    timeline: timelineOf(summary, MAX_TIMELINE_COLUMNS),
    warnings: warningsOf(summary),
    sections: rankings
      .filter((ranking) => !isTimeline(ranking) && ranking.rows.length > 0)
      .flatMap((ranking) => [...drawnSections(ranking, summary), ...standInSections(ranking, summary)]),
    empty: rankings
      .filter(({ rows }) => rows.length === 0)
      .map(({ title, whyEmpty = 'nothing was counted' }) => [title, whyEmpty]),
    readingTiles: ofPosts.length > 0 ? ofReading : [],
    quality: qualityOf(summary),
    facts: factsOf(summary),
  };
}
