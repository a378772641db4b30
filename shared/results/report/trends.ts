import type { PeriodUnit } from '../../selection/periods.ts';
import type { Calendar } from './calendar.ts';
import { type Moment, type Trend, trendOf } from './figures.ts';

const MIN_DAYS_FOR_TREND = 3;

/** The labels with the greatest sums over the rankings in which they appear. */
function leadersOf(moments: readonly Moment[]): string[] {
  const sums = new Map<string, number>();
  for (const { label, count } of moments.flatMap(({ bars }) => bars)) sums.set(label, (sums.get(label) ?? 0) + count);
  return [...sums].sort(([, a], [, b]) => b - a).map(([label]) => label);
}

/** The leaders of GDELT's days. A day without a ranking is a hole in the input, so the lines break there. */
export function dailyTrend(days: readonly Moment[]): Trend | undefined {
  if (days.length < MIN_DAYS_FOR_TREND) return undefined;
  const gapsMs = days.slice(1).map(({ timeMs }, index) => timeMs - days[index]!.timeMs);
  return trendOf(leadersOf(days), days, Math.min(...gapsMs));
}

/** The leaders under `--by`. Nothing was counted in a period without a ranking, so the lines fall to zero there. */
export function periodTrend(
  ranked: readonly Moment[],
  unit: PeriodUnit,
  calendar: Calendar,
  cutAtRows: number,
): Trend | undefined {
  if (ranked.length < 2) return undefined;
  const periods = calendar.periods(unit);
  const moments = ranked.flatMap((moment, index): Moment[] => {
    const after = periods.next(moment.timeMs);
    const following = ranked[index + 1]?.timeMs ?? after;
    // However long a gap is, its first and last period draw it.
    const empty = after < following ? [...new Set([after, periods.previous(following)])] : [];
    return [moment, ...empty.map((timeMs) => ({ timeMs, bars: [] }))];
  });
  const spanMs = ranked.at(-1)!.timeMs - ranked[0]!.timeMs;
  return {
    ...trendOf(leadersOf(ranked), moments, spanMs, cutAtRows),
    periods: moments.map(({ timeMs }) => ({
      name: calendar.name(timeMs, unit),
      tick: calendar.tick(timeMs, unit, spanMs),
    })),
  };
}
