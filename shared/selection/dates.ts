import { UsageError } from '../errors.ts';
import { parseTime } from '../formats/posts/time.ts';
import type { InputRecord } from '../records.ts';
import { isDay } from '../text/days.ts';
import { DAY_MS, TimeZone } from '../text/time-zone.ts';
import { Periods } from './periods.ts';

export interface DateOptions {
  from?: string;
  to?: string;
  timezone?: string;
}

const INSTANT = /^(.{10})T(?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d+)?)?(Z|[+-](?:[01]\d|2[0-3]):[0-5]\d)?$/;
/** The zones that RSS may name besides GMT. */
const FEED_ZONES: Record<string, string> = {
  ...{ UT: '+0000', EST: '-0500', EDT: '-0400', CST: '-0600', CDT: '-0500' },
  ...{ MST: '-0700', MDT: '-0600', PST: '-0800', PDT: '-0700' },
};
/** A time outside these years is a broken field, and no period could be written for it. */
export const EARLIEST_MS = Date.UTC(1000, 0, 1);
const LATEST_MS = Date.UTC(9999, 0, 1);

let latestFeedDate: { date: string; timeMs?: number } = { date: '' };

/** Keeps its latest answer, since the selection and each ranking ask about the same article in turn. */
function timeOfFeedDate(date: string): number | undefined {
  if (date !== latestFeedDate.date)
    latestFeedDate = { date, timeMs: parseTime(date.replace(/\b[A-Z]+$/, (zone) => FEED_ZONES[zone] ?? zone)) };
  return latestFeedDate.timeMs;
}

/** When a post or an article was published, if it says so. */
export function timeOf(record: InputRecord): number | undefined {
  let timeMs: number | undefined;
  if (record.kind === 'post' || record.kind === 'mentions') timeMs = record.timeMs;
  if (record.kind === 'article') timeMs = timeOfFeedDate(record.date);
  return timeMs !== undefined && timeMs >= EARLIEST_MS && timeMs < LATEST_MS ? timeMs : undefined;
}

export function isDayOrInstant(text: string): boolean {
  return isDay(INSTANT.exec(text)?.[1] ?? text);
}

/** `[start, end)` of the dates. A day or a time without an offset is taken in the time zone. */
export function boundsOf({ from, to, timezone }: DateOptions): [start: number, end: number] {
  const zone = new TimeZone(timezone);
  const instantOf = (text: string, daysLater: number) => {
    if (isDay(text)) return zone.instantOf(Date.parse(text) + daysLater * DAY_MS);
    return INSTANT.exec(text)?.[2] ? Date.parse(text) : zone.instantOf(Date.parse(`${text}Z`));
  };
  return [from ? instantOf(from, 0) : -Infinity, to ? instantOf(to, 1) : Infinity];
}

export function refuseReversedDates(options: DateOptions): void {
  const { from, to } = options;
  if (!from || !to) return;
  const [start, end] = boundsOf(options);
  if (start >= end)
    throw new UsageError(`"from" (${from}) is ${from === to ? 'the same instant as' : 'after'} "to" (${to})`);
}

/** Tests for `from` and for `to`. Days include both ends; of instants, `from` is included and `to` is not. */
export function dateTests(options: DateOptions): Record<'from' | 'to', (timeMs: number) => boolean> {
  const [start, end] = boundsOf(options);
  const days = new Periods('day', options.timezone);
  const [byDayFrom, byDayTo] = [options.from, options.to].map((bound) => isDay(bound ?? ''));
  return {
    from: (timeMs) => (byDayFrom ? days.startOf(timeMs) : timeMs) >= start,
    to: (timeMs) => (byDayTo ? days.startOf(timeMs) : timeMs) < end,
  };
}
