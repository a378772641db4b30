import type { Row } from '../../jobs/job.ts';
import type { Periods } from '../../selection/periods.ts';
import { keysBySum, sumsByKey } from '../../text/collections.ts';
import { plural } from '../../text/quantities.ts';
import { MAX_SERIES } from './figures.ts';
import { isGrouped, largestGroups, splitBy, valueTitle } from './groups.ts';
import type { ShownSummary } from './leading-rows.ts';
import { isTimeline, rankingsOf } from './rankings.ts';
import { TimeAxis } from './time-axis.ts';
import { amountOf } from './wording.ts';

export interface Column {
  /** Of its first period. */
  name: string;
  /** Set where the axis may be labelled. */
  tick?: string;
  count: number;
}

/** Posts over time, in columns of equal length from the first post to the last, the empty ones included. */
export interface Timeline {
  title: string;
  /** What the columns count. */
  unit: string;
  /** Under `--group`, which group it is of, and how much that holds. */
  group?: { title: string; amount: string };
  columns: Column[];
  /** Each language's part of every column. Empty unless there are several languages. */
  series: { label: string; counts: number[] }[];
  /** A sentence that names the tallest column, and its index. */
  peak: { text: string; column: number };
  notes: string[];
}

/** One timeline, or one for each of the largest groups. A post can be in several groups, so they are never added up. */
export interface Timelines {
  charts: Timeline[];
  /** The first instant of each column, and the one after the last. */
  edgesMs: number[];
  notes: string[];
}

const TITLES = new Map(Object.entries({ posts: 'Posts', articles: 'Articles' }));
const countOf = ({ count }: Row) => Number(count);
const totalOf = (rows: readonly Row[]) => rows.reduce((sum, row) => sum + countOf(row), 0);

/** The largest languages by themselves, and any others as one. */
function seriesOf(rows: readonly Row[], axis: TimeAxis): Timeline['series'] {
  const codes = keysBySum(rows.map((row) => [row.language, countOf(row)]));
  if (codes.length < 2) return [];
  const named = codes.length > MAX_SERIES ? codes.slice(0, MAX_SERIES - 1) : codes;
  const others = rows.filter(({ language }) => !named.includes(language));
  return [
    ...named.map((code) => ({
      label: valueTitle('language', String(code)) ?? String(code),
      counts: axis.sums(rows.filter(({ language }) => language === code)),
    })),
    ...(others.length > 0 ? [{ label: 'Others', counts: axis.sums(others) }] : []),
  ];
}

/** The earliest of equal peaks is named. Without `periods`, it is that of the columns. */
function peakOf(timed: readonly Row[], axis: TimeAxis, counted: string, periods?: Periods): Timeline['peak'] {
  const { unit } = periods ?? axis.periods;
  const length = periods ? unit : axis.length;
  const startOf = (timeMs: number) => periods?.startOf(timeMs) ?? axis.starts[axis.columnAt(timeMs)]!;
  const sums = [...sumsByKey(timed.map((row) => [startOf(axis.startOf(row)!), countOf(row)]))].sort(
    ([a], [b]) => a - b,
  );
  const [start, count] = sums.reduce((peak, period) => (period[1] > peak[1] ? period : peak));
  const ties = sums.filter(([, other]) => other === count).length - 1;
  const tied = ties > 0 ? `, as in ${plural(ties, `later ${length === unit ? unit : 'column'}`)}` : '';
  return {
    text: `Busiest ${length}: ${length === unit ? '' : 'from '}${axis.calendar.name(start, unit)}, with ${amountOf(count, counted)}${tied}.`,
    column: axis.columnAt(start),
  };
}

function chartOf(rows: readonly Row[], axis: TimeAxis, unit: string): Timeline {
  const { ownPeriods } = axis;
  const timed = rows.filter((row) => axis.startOf(row) !== undefined);
  const untimed = totalOf(rows) - totalOf(timed);
  const counts = axis.sums(timed);
  const hasFinerPeak = timed.length > 0 && axis.length !== ownPeriods.unit;
  return {
    title: `${TITLES.get(unit) ?? `Sum of ${unit}`} per ${axis.length}`,
    unit,
    columns: axis.labels().map((label, column) => ({ ...label, count: counts[column]! })),
    series: seriesOf(timed, axis),
    peak: timed.length > 0 ? peakOf(timed, axis, unit) : { text: 'No post has a time.', column: -1 },
    notes: [
      ...(hasFinerPeak ? [peakOf(timed, axis, unit, ownPeriods).text] : []),
      ...(untimed === 0 ? [] : [`Not drawn: ${amountOf(untimed, unit)} without a time.`]),
    ],
  };
}

/** Missing if the timeline did not run, or no post has a time. */
export function timelinesOf(summary: ShownSummary, maxColumns: number, maxGroups: number): Timelines | undefined {
  const { request } = summary;
  const whole = rankingsOf(summary).find(isTimeline);
  if (!whole?.periodUnit) return undefined;
  const { ranking, notes } = largestGroups(whole, request, maxGroups);
  const { rows, shown, countedUnit: unit = shown.unit === 'articles' ? 'articles' : 'posts' } = ranking;
  const axis = TimeAxis.over(rows, whole.periodUnit, request.timezone, maxColumns);
  if (!axis) return undefined;
  const edgesMs = [...axis.starts, axis.periods.next(axis.periods.startOf(axis.lastMs))];
  if (!isGrouped(ranking)) return { charts: [chartOf(rows, axis, unit)], edgesMs, notes };
  const charts = splitBy(rows, ['group']).map(({ title = '', rows }) => ({
    ...chartOf(rows, axis, unit),
    group: { title, amount: amountOf(totalOf(rows), unit) },
  }));
  return { charts, edgesMs, notes };
}
