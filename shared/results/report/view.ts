import type { Shown } from '../../jobs/shown.ts';
import { formatCount, plural } from '../../text/quantities.ts';
import { type SummaryHead, whatIsMissing } from '../summary.ts';
import { type Clusters, clustersOf, hasClusters, type Unchecked, uncheckedIn } from './clusters.ts';
import { withinInputFolder } from './command.ts';
import type { Tile } from './figures.ts';
import { isOverTime } from './folding.ts';
import { largestGroups, neighbourColumn, splitBy, wholeRankings } from './groups.ts';
import type { ShownSummary } from './leading-rows.ts';
import { articleTiles, languageAdvice, postTiles, readingTiles, selectionInWords } from './opening.ts';
import { commonFolder, type Quality, qualityOf } from './quality.ts';
import { type Ranking, rankingsOf } from './rankings.ts';
import { type Section, sectionsOf } from './sections.ts';
import { type SharesSection, sharesOf } from './shares.ts';
import { type Timelines, timelinesOf } from './timeline.ts';

const MAX_NAMED_IN_LEDE = 3;
/** Fewer than the report keeps of a ranking, so that it knows whether there are more. */
const MAX_CLUSTERS = 24;
const MAX_LISTED = 50;
const MAX_TIMELINE_COLUMNS = 240;
/** Each of them takes a chart over time, or a row of the page. */
const MAX_GROUPS_OVER_TIME = 12;

/** All that the report shows, in its order. */
export interface ReportView {
  inputs: string;
  selection: string[];
  /** What an incomplete run lacks. */
  missing: string[];
  tiles: Tile[];
  advice: string[];
  timelines?: Timelines;
  shares: SharesSection[];
  clusters: Clusters[];
  unchecked?: Unchecked;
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

function drawnSections(given: Ranking, summary: ShownSummary): Section[] {
  const { request, results } = summary;
  const largest = largestGroups(given, request, neighbourColumn(given) === 'group' ? Infinity : MAX_GROUPS_OVER_TIME);
  const { ranking, notes } = wholeRankings(largest.ranking);
  const { standIn } = ranking.shown;
  const standsIn = standIn && !(standIn.replaces in results || ranking.periodUnit || ranking.comparedColumn);
  return [ranking, ...(standsIn ? [reordered(ranking, standIn)] : [])]
    .flatMap((each) => sectionsOf(each, request, { drawsTrends: true }))
    .map((section) => ({ ...section, notes: [...section.notes, ...largest.notes, ...notes] }));
}

function reordered(ranking: Ranking, { name, title, shown, orderBy }: NonNullable<Shown['standIn']>): Ranking {
  const rows = splitBy(ranking.rows, ranking.groupColumns).flatMap(({ rows }) =>
    rows.sort((a, b) => Number(b[orderBy]) - Number(a[orderBy])),
  );
  return { ...ranking, name, title, shown, rows };
}

export function reportView(summary: ShownSummary): ReportView {
  const [ofRecords, ofReading] = [[...postTiles(summary), ...articleTiles(summary)], readingTiles(summary)];
  const rankings = rankingsOf(summary);
  return {
    inputs: inputsOf(summary),
    selection: selectionInWords(summary, rankings),
    missing: summary.complete ? [] : firstOf(whatIsMissing(summary), MAX_LISTED),
    tiles: ofRecords.length > 0 ? ofRecords : ofReading,
    advice: languageAdvice(summary),
    timelines: timelinesOf(summary, MAX_TIMELINE_COLUMNS, MAX_GROUPS_OVER_TIME),
    shares: sharesOf(rankings, summary.request, MAX_TIMELINE_COLUMNS, MAX_GROUPS_OVER_TIME),
    clusters: rankings
      .filter(hasClusters)
      .map((ranking) => clustersOf(ranking, summary, MAX_CLUSTERS, withinInputFolder(summary.request))),
    unchecked: uncheckedIn(summary),
    warnings: warningsOf(summary),
    sections: rankings
      .filter((ranking) => !isOverTime(ranking) && !hasClusters(ranking) && ranking.rows.length > 0)
      .flatMap((ranking) => drawnSections(ranking, summary)),
    empty: rankings
      .filter(({ rows }) => rows.length === 0)
      .map(({ title, whyEmpty = 'nothing was counted' }) => [title, whyEmpty]),
    readingTiles: ofRecords.length > 0 ? ofReading : [],
    quality: qualityOf(summary),
    facts: factsOf(summary),
  };
}
