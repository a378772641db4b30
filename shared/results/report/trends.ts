import type { Periods, PeriodUnit } from '../../selection/periods.ts';
import { keysBySum } from '../../text/collections.ts';
import type { Calendar } from './calendar.ts';
import { type Moment, type Trend, trendOf } from './figures.ts';

const MIN_DAYS_FOR_TREND = 3;
const MAX_EVEN_PERIODS = 500;
const MAX_TICKED_PERIODS = 1200;

/** The labels with the greatest sums over the rankings in which they appear. */
function leadersOf(moments: readonly Moment[]): string[] {
  return keysBySum(moments.flatMap(({ bars }) => bars).map(({ label, count }) => [label, count]));
}

/** The leaders of GDELT's days. A day without a ranking is a hole in the input, so the lines break there. */
export function dailyTrend(days: readonly Moment[]): Trend | undefined {
  if (days.length < MIN_DAYS_FOR_TREND) return undefined;
  const gapsMs = days.slice(1).map(({ timeMs }, index) => timeMs - days[index]!.timeMs);
  return trendOf(leadersOf(days), days, Math.min(...gapsMs));
}

/**
 * These periods and the empty ones between them. Where those are very many, each gap is drawn by its two ends, and by
 * the periods in it with which a tick of the axis begins.
 */
function drawnPeriods(filled: readonly number[], periods: Periods, calendar: Calendar): number[] {
  const [first, last] = [filled[0]!, filled.at(-1)!];
  const between = (some: Periods, most: number) => {
    const every = [some.startOf(first)];
    while (every.at(-1)! < last && every.length < most) every.push(some.next(every.at(-1)!));
    return every;
  };
  const every = between(periods, MAX_EVEN_PERIODS);
  if (every.at(-1) === last) return every;
  const ticks = between(calendar.periods(calendar.tickUnit(periods.unit, last - first)), MAX_TICKED_PERIODS);
  // A week may begin just before its tick, and the next one then bears it.
  const marked = [...filled, ...ticks.map((start) => periods.startOf(start))];
  const withNeighbours = new Set(marked.flatMap((start) => [periods.previous(start), start, periods.next(start)]));
  return [...withNeighbours].filter((start) => first <= start && start <= last).sort((a, b) => a - b);
}

/** The leaders under `--by`. Nothing was counted in a period without a ranking, so the lines fall to zero there. */
export function periodTrend(
  ranked: readonly Moment[],
  unit: PeriodUnit,
  calendar: Calendar,
  cutAtRows: number,
): Trend | undefined {
  if (ranked.length < 2) return undefined;
  const barsAt = new Map(ranked.map(({ timeMs, bars }) => [timeMs, bars]));
  const periods = calendar.periods(unit);
  const starts = drawnPeriods([...barsAt.keys()], periods, calendar);
  const moments = starts.map((timeMs) => ({ timeMs, bars: barsAt.get(timeMs) ?? [] }));
  const spanMs = ranked.at(-1)!.timeMs - ranked[0]!.timeMs;
  return {
    ...trendOf(leadersOf(ranked), moments, spanMs, cutAtRows),
    ceilings: moments.map(({ bars }) => bars.at(-1)?.count ?? 0),
    periods: calendar.labels(starts, periods, spanMs),
  };
}
