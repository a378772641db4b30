import { DAY_MS } from './time-zone.ts';

/** Whether `text` is a day of the calendar, written as `2015-02-19`. */
export function isDay(text: string): boolean {
  const timeMs = /^\d{4}-\d\d-\d\d$/.test(text) ? Date.parse(text) : Number.NaN;
  // The round trip catches a 30th of February, which parses as a day in March.
  return !Number.isNaN(timeMs) && dayAt(timeMs) === text;
}

export function dayAt(timeMs: number): string {
  return new Date(timeMs).toISOString().slice(0, 10);
}

let lastDay: { digits: string; day?: string } = { digits: '' };

/** The day of a stamp such as `20150219234500`, if it is one. Stamps come in long runs of one day. */
export function dayOfStamp(stamp: string): string | undefined {
  if (!/^\d{14}$/.test(stamp)) return undefined;
  const digits = stamp.slice(0, 8);
  if (digits !== lastDay.digits) {
    const day = `${stamp.slice(0, 4)}-${stamp.slice(4, 6)}-${stamp.slice(6, 8)}`;
    lastDay = { digits, day: isDay(day) ? day : undefined };
  }
  return lastDay.day;
}

/** The day that lies so many after this one. */
export function dayAfter(day: string, days = 1): string {
  return dayAt(Date.parse(day) + days * DAY_MS);
}

/** Both ends included. */
export function daysFrom(first: string, last: string): string[] {
  const length = (Date.parse(last) - Date.parse(first)) / DAY_MS + 1;
  return Array.from({ length }, (_, index) => dayAfter(first, index));
}
