import { EARLIEST_MS } from '../selection/dates.ts';
import type { Periods } from '../selection/periods.ts';
import { MINUTE_MS } from '../selection/time-zone.ts';

// A ranking for each period needs nothing new of a tally: the period is made the end of the key's group.

const DIGITS = 7;
/** Sorts after every digit and letter. */
const UNKNOWN = '~'.repeat(DIGITS);
/** Leaves room for the period in which the earliest time lies. */
const ORIGIN_MINUTE = EARLIEST_MS / MINUTE_MS - 100_000;
const SUFFIX_LENGTH = 1 + DIGITS;

/** What follows a group to make it that of one period. These sort in time order, which written offsets would not. */
export function periodSuffix(start: number | undefined): string {
  return `\0${start === undefined ? UNKNOWN : (start / MINUTE_MS - ORIGIN_MINUTE).toString(36).padStart(DIGITS, '0')}`;
}

/** Gives the suffix of the period that holds a time. Neighbouring records mostly share one, so the last is kept. */
export function periodSuffixes(periods: Periods): (timeMs: number | undefined) => string {
  let latestStart: number | undefined;
  let suffix = periodSuffix(undefined);
  return (timeMs) => {
    const start = timeMs === undefined ? undefined : periods.startOf(timeMs);
    if (start !== latestStart) suffix = periodSuffix(start);
    latestStart = start;
    return suffix;
  };
}

export function splitPeriod(groupWithPeriod: string): { group: string; start: number | undefined } {
  const digits = groupWithPeriod.slice(-DIGITS);
  return {
    group: groupWithPeriod.slice(0, -SUFFIX_LENGTH),
    start: digits === UNKNOWN ? undefined : (Number.parseInt(digits, 36) + ORIGIN_MINUTE) * MINUTE_MS,
  };
}
