import type { Row } from '../../jobs/job.ts';
import type { ValidRequest } from '../../request.ts';
import { groupBy, sumsByKey } from '../../text/collections.ts';
import { ALL_LANGUAGES, languageName } from '../../text/language.ts';
import { abridged } from '../../text/phrases.ts';
import { formatCount, plural } from '../../text/quantities.ts';
import { laneOf, REPORT_LIMITS, weightOf } from './leading-rows.ts';
import type { Ranking } from './rankings.ts';

// How a job's rows fall into the rankings that are shown beside each other.

const MAX_TITLE_CHARACTERS = 200;

/** The rows that were ranked together. */
export interface Group {
  /** What tells it from its neighbours, as the rows have it and as it is shown. */
  value: string;
  title?: string;
  rows: Row[];
}

/** Rankings that differ in one column only. The title names what they share. */
export interface Family {
  title?: string;
  groups: Group[];
}

/** Missing for the group of all languages. */
export function valueTitle(column: string, value: string): string | undefined {
  if (column === 'language') return value === ALL_LANGUAGES ? undefined : languageName(value);
  return abridged(value, MAX_TITLE_CHARACTERS) || (column === 'group' ? '(no value)' : undefined);
}

export function joinedTitles(titles: readonly (string | undefined)[]): string | undefined {
  return titles.filter(Boolean).join(', ') || undefined;
}

export function isGrouped({ groupColumns }: Ranking): boolean {
  return groupColumns.includes('group');
}

/** The rows that agree in these columns, in the order in which they first appear. */
export function splitBy(rows: readonly Row[], columns: readonly string[]): { title?: string; rows: Row[] }[] {
  const parts = groupBy(rows, (row) => columns.map((column) => row[column]).join('\0'));
  return [...parts.values()].map((rows) => ({
    title: joinedTitles(columns.map((column) => valueTitle(column, String(rows[0]![column])))),
    rows,
  }));
}

/** Only the `most` largest groups of `--group`, the largest first, and a note if there are more. */
export function largestGroups(
  ranking: Ranking,
  { languages = [] }: ValidRequest,
  most: number,
): { ranking: Ranking; notes: string[] } {
  if (!isGrouped(ranking)) return { ranking, notes: [] };
  const { rows, groupSizes, groupColumn, omittedLanes } = ranking;
  const sums = sumsByKey(rows.map((row) => [String(row.group), weightOf(ranking, row)]));
  const names = [...sums.keys()];
  const sizes = groupSizes && names.every((name) => groupSizes.has(name)) ? groupSizes : sums;
  const shown = names.sort((a, b) => sizes.get(b)! - sizes.get(a)!).slice(0, most);
  const places = new Map(shown.map((name, place) => [name, place]));
  const placeOf = ({ group }: Row) => places.get(String(group))!;
  const kept = rows.filter((row) => placeOf(row) !== undefined).sort((a, b) => placeOf(a) - placeOf(b));

  const isLaneAGroup = !groupColumn || (groupColumn === 'language' && languages.length <= 1);
  const more = names.length - shown.length + (isLaneAGroup ? omittedLanes : 0);
  const parts = [
    more > 0 && plural(more, 'more group'),
    !isLaneAGroup && omittedLanes > 0 && `${formatCount(omittedLanes)} smaller pairs of ${groupColumn} and group`,
  ].filter(Boolean);
  const notes = parts.length > 0 ? [`${parts.join(' and ')} can be found in the CSV files of --out.`] : [];
  return { ranking: { ...ranking, rows: kept }, notes };
}

/** The column in which neighbouring rankings differ: time, or else the user's groups, or else the job's own. */
export function neighbourColumn({ groupColumns, groupColumn }: Ranking): string | undefined {
  return ['period', 'day', 'group'].find((column) => groupColumns.includes(column)) ?? groupColumn;
}

export function familiesOf(ranking: Ranking): Family[] {
  const { groupColumns, groupColumn = '', shown } = ranking;
  const column = neighbourColumn(ranking);
  const placeOf = (row: Row) => shown.groupOrder?.indexOf(String(row[groupColumn])) ?? 0;
  const ordered = ranking.rows.toSorted((a, b) => placeOf(a) - placeOf(b));
  const shared = groupColumns.filter((other) => other !== column);
  return splitBy(ordered, shared).map(({ title, rows }) => ({
    title,
    groups: splitBy(rows, column ? [column] : []).map((group) => ({
      ...group,
      value: column ? String(group.rows[0]![column]) : '',
    })),
  }));
}

/** What the report kept of a job, less any ranking that it cut midway, and notes on what the page leaves out. */
export function wholeRankings(ranking: Ranking): { ranking: Ranking; notes: string[] } {
  const { rowsPerLane, rowsPerRanking } = REPORT_LIMITS;
  const file = `${ranking.name}.csv`;
  const lanes = groupBy(ranking.rows, (row) => laneOf(ranking, row));
  const notes: string[] = [];
  const parts = [...lanes.values()].flatMap((rows) => {
    const parts = splitBy(rows, ranking.groupColumns);
    // The last ranking would pass for a short one.
    const cut = rows.length >= rowsPerLane && parts.pop();
    if (cut)
      notes.push(
        `This page holds only the first ${formatCount(parts.length)} rankings. Those from ${cut.title} on are in ${file}.`,
      );
    return parts;
  });
  if (ranking.top > rowsPerRanking && parts.some(({ rows }) => rows.length === rowsPerRanking))
    notes.push(`Only the first ${rowsPerRanking} rows of a ranking are drawn. Any others are in ${file}.`);
  const top = Math.min(ranking.top, rowsPerRanking);
  return { ranking: { ...ranking, top, rows: parts.flatMap(({ rows }) => rows) }, notes };
}
