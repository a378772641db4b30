import { PERIOD_UNITS, type Periods, type PeriodUnit } from '../../selection/periods.ts';
import { formatCount, plural } from '../../text/quantities.ts';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../text/time-zone.ts';
import type { Summary } from '../summary.ts';
import { Calendar } from './calendar.ts';
import { MAX_SERIES } from './figures.ts';
import { isTimeline, rankingsOf } from './rankings.ts';
import { languageTitle } from './wording.ts';

const USUAL_MS = { minute: MINUTE_MS, hour: HOUR_MS, day: DAY_MS, week: 7 * DAY_MS, month: 30.44 * DAY_MS };
/** How many periods may share a column before a coarser unit reads better. Each divides the next unit, or nearly. */
const STEPS = { minute: [1, 2, 5, 10, 15, 30], hour: [1, 2, 3, 4, 6, 12], day: [1, 2], week: [1, 2], month: [1, 2, 3] };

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
  columns: Column[];
  /** Each language's part of every column. Empty unless there are several languages. */
  series: { label: string; counts: number[] }[];
  /** A sentence that names the busiest period, and the column that holds it. */
  peak: { text: string; column: number };
  notes: string[];
}

interface Point {
  start: number;
  language: string;
  count: number;
}

/** The finest columns, each a whole number of the job's periods, of which `maxColumns` cover the span. */
function scaleOf(own: PeriodUnit, spanMs: number, maxColumns: number): { unit: PeriodUnit; step: number } {
  // Weeks do not add up to months.
  const units = own === 'week' ? [own] : PERIOD_UNITS.slice(PERIOD_UNITS.indexOf(own));
  // The periods at both ends may be only partly inside the span.
  const leastStep = (unit: PeriodUnit) => spanMs / USUAL_MS[unit] / (maxColumns - 2);
  for (const unit of units) {
    const step = STEPS[unit].find((step) => step >= leastStep(unit));
    if (step) return { unit, step };
  }
  return { unit: units.at(-1)!, step: Math.ceil(leastStep(units.at(-1)!)) };
}

function sumsBy<Key>(points: readonly Point[], keyOf: (point: Point) => Key): Map<Key, number> {
  const sums = new Map<Key, number>();
  for (const point of points) sums.set(keyOf(point), (sums.get(keyOf(point)) ?? 0) + point.count);
  return sums;
}

/** The largest languages by themselves, and any others as one. */
function seriesOf(points: readonly Point[], countsOf: (points: readonly Point[]) => number[]): Timeline['series'] {
  const codes = [...sumsBy(points, ({ language }) => language)].sort(([, a], [, b]) => b - a).map(([code]) => code);
  if (codes.length < 2) return [];
  const named = codes.length > MAX_SERIES ? codes.slice(0, MAX_SERIES - 1) : codes;
  const others = points.filter(({ language }) => !named.includes(language));
  return [
    ...named.map((code) => ({
      label: languageTitle(code) ?? code,
      counts: countsOf(points.filter(({ language }) => language === code)),
    })),
    ...(others.length > 0 ? [{ label: 'Others', counts: countsOf(others) }] : []),
  ];
}

/** `points` are in time order, so the earliest of equal peaks is named. */
function peakOf(points: readonly Point[], periods: Periods, calendar: Calendar): { start: number; text: string } {
  const { unit } = periods;
  const sums = [...sumsBy(points, ({ start }) => periods.startOf(start))];
  const [start, count] = sums.reduce((peak, period) => (period[1] > peak[1] ? period : peak));
  const ties = sums.filter(([, other]) => other === count).length - 1;
  const tied = ties > 0 ? `, as in ${plural(ties, `later ${unit}`)}` : '';
  return { start, text: `Busiest ${unit}: ${calendar.name(start, unit)}, with ${plural(count, 'post')}${tied}.` };
}

/** Missing if the timeline did not run, or no post has a time. */
export function timelineOf(summary: Summary, maxColumns: number): Timeline | undefined {
  const { stats, request } = summary;
  const [own, timeline] = [stats.timelineUnit, rankingsOf(summary).find(isTimeline)];
  if (!own || !timeline) return undefined;
  const calendar = new Calendar(request.timezone);
  const ownPeriods = calendar.periods(own);
  const rows = timeline.rows.map(({ language, period, count }) => ({
    language: String(language),
    count: Number(count),
    start: calendar.startOf(String(period), ownPeriods),
  }));
  const points: Point[] = rows.flatMap(({ start, ...row }) => (start === undefined ? [] : [{ ...row, start }]));
  if (points.length === 0) return undefined;
  points.sort((a, b) => a.start - b.start);

  const [firstMs, lastMs] = [points[0]!.start, points.at(-1)!.start];
  const { unit, step } = scaleOf(own, lastMs - firstMs, maxColumns);
  const periods = calendar.periods(unit);
  const starts: number[] = [];
  const columnByStart = new Map<number, number>();
  for (let start = periods.startOf(firstMs); start <= lastMs; start = periods.next(start)) {
    if (columnByStart.size % step === 0) starts.push(start);
    columnByStart.set(start, starts.length - 1);
  }
  const columnOf = ({ start }: Pick<Point, 'start'>) => columnByStart.get(periods.startOf(start))!;
  const countsOf = (some: readonly Point[]) => {
    const sums = sumsBy(some, columnOf);
    return starts.map((_, column) => sums.get(column) ?? 0);
  };
  const tickAt = (start: number) => calendar.tick(start, unit, lastMs - firstMs);
  const peak = peakOf(points, periods, calendar);
  const untimed = rows.reduce((sum, { start, count }) => sum + (start === undefined ? count : 0), 0);
  return {
    title: `Posts per ${step === 1 ? unit : `${formatCount(step)} ${unit}s`}`,
    columns: countsOf(points).map((count, column) => {
      const start = starts[column]!;
      const isNew = tickAt(start) !== tickAt(starts[column - 1] ?? periods.previous(start));
      return { name: calendar.name(start, unit), ...(isNew && { tick: tickAt(start) }), count };
    }),
    series: seriesOf(points, countsOf),
    peak: { text: peak.text, column: columnOf(peak) },
    notes: [
      ...(unit === own ? [] : [peakOf(points, ownPeriods, calendar).text]),
      ...(untimed > 0 ? [`Not drawn: ${plural(untimed, 'post')} without a time.`] : []),
    ],
  };
}
