// The time of every post is read, so the two forms that most tables use have a short way of their own.
import type { Utf8 } from '../../records.ts';

const [SPACE, PLUS, MINUS, DOT, ZERO, COLON, T, Z] = [0x20, 0x2b, 0x2d, 0x2e, 0x30, 0x3a, 0x54, 0x5a];
const SECONDS_END = 19;
const TWITTER_LENGTH = 30;
const DAY_MS = 86_400_000;

/** Four letters as one number. */
const wordOf = (letters: string) => Buffer.from(letters).readInt32LE();
const WEEKDAYS = 'Mon Tue Wed Thu Fri Sat Sun '.match(/..../g)!.map(wordOf);
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec '.match(/..../g)!.map(wordOf);
const [ZONE_START, ZONE_END] = [' +00', '00 2'].map(wordOf);

/** When each month from January 2000 to January 2100 starts. */
let monthStarts: Float64Array | undefined;

/** Greater than any limit if one of the two is no digit. */
function twoDigits(bytes: Uint8Array, at: number): number {
  const tens = bytes[at]! - 0x30;
  const ones = bytes[at + 1]! - 0x30;
  return (tens | ones | (9 - tens) | (9 - ones)) < 0 ? 10_000 : tens * 10 + ones;
}

/** Both forms have their clock at the same place. A text that is no time gives NaN, here and below. */
function timeOn(year: number, month: number, day: number, bytes: Uint8Array, start: number): number {
  monthStarts ??= Float64Array.from({ length: 1201 }, (_, index) => Date.UTC(2000, index));
  const hour = twoDigits(bytes, start + 11);
  const minute = twoDigits(bytes, start + 14);
  const second = twoDigits(bytes, start + 17);
  if (bytes[start + 13] !== COLON || bytes[start + 16] !== COLON || hour > 23 || minute > 59 || second > 59) return NaN;
  if (year < 2000 || year > 2099 || month < 1 || month > 12 || day < 1) return NaN;
  const index = (year - 2000) * 12 + month;
  const midnight = monthStarts[index - 1]! + (day - 1) * DAY_MS;
  return midnight < monthStarts[index]! ? midnight + ((hour * 60 + minute) * 60 + second) * 1000 : NaN;
}

function yearAt(bytes: Uint8Array, at: number): number {
  const inCentury = twoDigits(bytes, at + 2);
  return inCentury > 99 ? 0 : twoDigits(bytes, at) * 100 + inCentury;
}

function zoneMs(bytes: Uint8Array, at: number, end: number): number {
  if (at === end || (at + 1 === end && bytes[at] === Z)) return 0;
  if (bytes[at] === SPACE) at++;
  if (end - at !== 5 && (end - at !== 6 || bytes[at + 3] !== COLON)) return NaN;
  const hours = twoDigits(bytes, at + 1);
  const minutes = twoDigits(bytes, end - 2);
  if (hours > 19 || minutes > 59 || (bytes[at] !== PLUS && bytes[at] !== MINUS)) return NaN;
  return (bytes[at] === PLUS ? 60_000 : -60_000) * (hours * 60 + minutes);
}

/** As `2015-02-24 11:35:52 -0800` or `2015-02-24T19:35:52.000Z`. */
function isoLikeTime({ bytes, start, end }: Utf8): number {
  if (bytes[start + 7] !== MINUS || (bytes[start + 10] !== SPACE && bytes[start + 10] !== T)) return NaN;
  let time = timeOn(yearAt(bytes, start), twoDigits(bytes, start + 5), twoDigits(bytes, start + 8), bytes, start);
  let at = start + SECONDS_END;
  if (at < end && bytes[at] === DOT) {
    const fraction = ++at;
    while (at < end && bytes[at]! >= ZERO && bytes[at]! < COLON) at++;
    if (at - fraction < 3 || at - fraction > 9) return NaN;
    time += twoDigits(bytes, fraction) * 10 + bytes[fraction + 2]! - ZERO;
  }
  return time - zoneMs(bytes, at, end);
}

/** As `Tue Feb 24 19:35:52 +0000 2015`. */
function twitterTime({ bytes, data, start, end }: Utf8): number {
  if (end - start !== TWITTER_LENGTH || !WEEKDAYS.includes(data.getInt32(start, true))) return NaN;
  const isUtc = data.getInt32(start + 19, true) === ZONE_START && data.getInt32(start + 23, true) === ZONE_END;
  if (!isUtc || bytes[start + 10] !== SPACE) return NaN;
  const month = MONTHS.indexOf(data.getInt32(start + 4, true)) + 1;
  return timeOn(yearAt(bytes, start + 26), month, twoDigits(bytes, start + 8), bytes, start);
}

/** What `parseTime` gives for a valid time in one of these forms. Nothing for any other text. */
export function usualTime(text: Utf8): number | undefined {
  if (text.end - text.start < SECONDS_END) return undefined;
  const time = text.bytes[text.start + 4] === MINUS ? isoLikeTime(text) : twitterTime(text);
  return Number.isNaN(time) ? undefined : time;
}
