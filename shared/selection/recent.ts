// A run over a period: `last` becomes `from` and `to`, and those fill the placeholders in its input.
import { UsageError } from '../errors.ts';
import { daysFrom } from '../text/days.ts';
import { boundsOf, type DateOptions } from './dates.ts';
import { Periods } from './periods.ts';

const LAST = /^([1-9]\d{0,3})([dh])$/;
const PLACEHOLDER = /\{(yyyy|MM|dd)\}/g;
/** An execution's input must hold a location for each. */
const MAX_FILLED_INPUTS = 2000;

export function isLast(text: string): boolean {
  return LAST.test(text);
}

/** The day that an instant lies in. */
export function dayIn(timeMs: number, timezone?: string): string {
  const days = new Periods('day', timezone);
  return days.label(days.startOf(timeMs));
}

/** The whole days or hours that ended before `nowMs`, or at it. */
export function datesOfLast(last: string, nowMs: number, timezone?: string): { from: string; to: string } {
  const [, count, unit] = LAST.exec(last)!;
  const periods = new Periods(unit === 'd' ? 'day' : 'hour', timezone);
  const end = periods.startOf(nowMs);
  let start = end;
  for (let left = Number(count); left > 0; left--) start = periods.previous(start);
  if (unit === 'd') return { from: periods.label(start), to: periods.label(periods.previous(end)) };
  return { from: new Date(start).toISOString(), to: new Date(end).toISOString() };
}

export function filledFor(day: string, location: string): string {
  const [yyyy, MM, dd] = day.split('-');
  return location.replace(PLACEHOLDER, (_, name: 'yyyy' | 'MM' | 'dd') => ({ yyyy, MM, dd })[name]!);
}

/** Puts in the place of each input with placeholders those that it stands for on the days of the period. */
export function filledInputs(inputs: readonly string[], dates: DateOptions): string[] {
  return inputs.flatMap((input) => {
    if (input.search(PLACEHOLDER) < 0) return input;
    if (!dates.from || !dates.to)
      throw new UsageError(`${input}: has placeholders, which need a period: give --last, or both --from and --to`);
    const [start, end] = boundsOf(dates);
    const days = daysFrom(dayIn(start, dates.timezone), dayIn(end - 1, dates.timezone));
    const filled = [...new Set(days.map((day) => filledFor(day, input)))];
    if (filled.length > MAX_FILLED_INPUTS)
      throw new UsageError(`${input}: stands for more than ${MAX_FILLED_INPUTS} locations; choose a shorter period`);
    return filled;
  });
}
