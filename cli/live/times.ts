// How the live page and the terminal name windows. The browser imports this too.
import { formatDay } from '../../shared/results/report/figures.ts';
import { plural } from '../../shared/text/quantities.ts';

const UNIT_MS = { day: 86_400_000, hour: 3_600_000, minute: 60_000, second: 1000, millisecond: 1 };

/** With milliseconds only where there are some. */
export function clockOf(timeMs: number): string {
  return new Date(timeMs).toISOString().slice(-13, -1).replace('.000', '');
}

/** A span of time in UTC. Its end has a date too if that is another day's. */
export function formatSpan(startMs: number, endMs: number): string {
  const endDay = formatDay(endMs) === formatDay(startMs) ? '' : `${formatDay(endMs)} `;
  return `${formatDay(startMs)} ${clockOf(startMs)} to ${endDay}${clockOf(endMs)} UTC`;
}

/** In the largest unit that measures it exactly, as in `1 day` or `90 seconds`. */
export function spellDuration(ms: number): string {
  const [unit, unitMs] = Object.entries(UNIT_MS).find(([, size]) => ms % size === 0)!;
  return plural(ms / unitMs, unit);
}

/** A rate in the largest unit of time that is shorter than `ms`, so that all windows of a stream have the same. */
export function rateOf(count: number, ms: number): { per: string; rate: number } {
  const units = ['day', 'hour', 'minute'] as const;
  const unit = units.find((name) => UNIT_MS[name] < ms) ?? 'second';
  return { per: unit === 'hour' ? 'an hour' : `a ${unit}`, rate: (count * UNIT_MS[unit]) / ms };
}

/** The shortest way to write the ends of these windows that still tells them apart. */
export function timeFormatFor(timesMs: readonly number[], slideMs: number): (timeMs: number) => string {
  if (slideMs % UNIT_MS.day === 0) return formatDay;
  const isWithinADay = (timesMs.at(-1) ?? 0) - (timesMs[0] ?? 0) < UNIT_MS.day;
  return isWithinADay ? clockOf : (timeMs) => `${formatDay(timeMs).slice(-5)} ${clockOf(timeMs).replace(/:00$/, '')}`;
}
