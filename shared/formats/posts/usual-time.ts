// The time of every post is read, so the two forms that most tables use have a short way of their own.
import { codeUnitAt } from '../../text/code-units.ts';

/** As `2015-02-24 11:35:52 -0800` or `2015-02-24T19:35:52.000Z`. */
const ISO_LIKE = /^20\d\d-[01]\d-[0-3]\d[ T][0-2]\d:[0-5]\d:[0-5]\d(?:\.\d{3,9})?(?:Z| ?[+-][01]\d:?[0-5]\d)?$/;
/** As `Tue Feb 24 19:35:52 +0000 2015`. */
const TWITTER = /^(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun) [A-Z][a-z][a-z] [0-3]\d [0-2]\d:[0-5]\d:[0-5]\d \+0000 20\d\d$/;
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const [PLUS, MINUS, DOT, COLON] = [0x2b, 0x2d, 0x2e, 0x3a];
const SECONDS_END = 19;
const DAY_MS = 86_400_000;

/** When each month from January 2000 to January 2100 starts. */
let monthStarts: number[] | undefined;

function twoDigits(text: string, at: number): number {
  return codeUnitAt(text, at) * 10 + codeUnitAt(text, at + 1) - 0x30 * 11;
}

/** Both forms have their clock at the same place. `year` counts from 2000. */
function timeOn(year: number, month: number, day: number, text: string): number | undefined {
  monthStarts ??= Array.from({ length: 1201 }, (_, index) => Date.UTC(2000, index));
  const hour = twoDigits(text, 11);
  if (month < 1 || month > 12 || day < 1 || hour > 23) return undefined;
  const midnight = monthStarts[year * 12 + month - 1]! + (day - 1) * DAY_MS;
  if (midnight >= monthStarts[year * 12 + month]!) return undefined;
  return midnight + ((hour * 60 + twoDigits(text, 14)) * 60 + twoDigits(text, 17)) * 1000;
}

function zoneMs(text: string, length: number): number {
  const at = length - (codeUnitAt(text, length - 3) === COLON ? 6 : 5);
  const sign = at < SECONDS_END ? 0 : codeUnitAt(text, at);
  if (sign !== PLUS && sign !== MINUS) return 0;
  return (sign === PLUS ? 60_000 : -60_000) * (twoDigits(text, at + 1) * 60 + twoDigits(text, length - 2));
}

/** What `parseTime` gives for a valid time in one of these forms. Nothing for any other text. */
export function usualTime(text: string): number | undefined {
  if (ISO_LIKE.test(text)) {
    const { length } = text;
    const time = timeOn(twoDigits(text, 2), twoDigits(text, 5), twoDigits(text, 8), text);
    const hasFraction = length > SECONDS_END && codeUnitAt(text, SECONDS_END) === DOT;
    const milliseconds = hasFraction ? twoDigits(text, 20) * 10 + codeUnitAt(text, 22) - 0x30 : 0;
    return time && time + milliseconds - zoneMs(text, length);
  }
  if (!TWITTER.test(text)) return undefined;
  return timeOn(twoDigits(text, 28), MONTHS.indexOf(text.slice(4, 7)) + 1, twoDigits(text, 8), text);
}
