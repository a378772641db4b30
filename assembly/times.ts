// AssemblyScript. The time of every post is read, so the two forms that most tables use have a short way of their own.
// A text that is no time gives NaN.

const SPACE = 0x20;
const PLUS = 0x2b;
const MINUS = 0x2d;
const DOT = 0x2e;
const ZERO = 0x30;
const COLON = 0x3a;
const T = 0x54;
const Z = 0x5a;

const SECONDS_END: usize = 19;
const TWITTER_LENGTH: usize = 30;
const DAYS_BEFORE_2000 = 10_957;
/** Greater than any limit. */
const NO_NUMBER = 10_000;

/** The days of a year before each month, and before the next year, without a leap day. */
const DAYS_BEFORE = memory.data<u16>([0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365]);

/** Words of four letters, each of which can be compared as one number. */
const WORDS = memory.data(128, 16);
const SPELLING = 'Mon Tue Wed Thu Fri Sat Sun Sun Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec  +0000 2';
for (let at = 0; at < SPELLING.length; at++) store<u8>(WORDS + at, SPELLING.charCodeAt(at));
const WEEKDAYS = WORDS;
const MONTHS = WORDS + 32;
const UTC_AND_MILLENNIUM = WORDS + 80;

@inline function byteAt(at: usize): i32 {
  return load<u8>(at);
}

@inline function twoDigits(at: usize): i32 {
  const tens = <u32>(byteAt(at) - ZERO);
  const ones = <u32>(byteAt(at + 1) - ZERO);
  return max(tens, ones) > 9 ? NO_NUMBER : tens * 10 + ones;
}

/** A bit for each of four words that is the one at `at`. */
@inline function matches(words: usize, at: usize): i32 {
  return i32x4.bitmask(i32x4.eq(v128.load(words), v128.load32_splat(at)));
}

/** From 2000 to 2099, where every fourth year is a leap year. Both forms have their clock at the same place. */
function timeOn(yearAt: usize, month: i32, day: i32, start: usize): f64 {
  const year = twoDigits(yearAt + 2);
  const hour = twoDigits(start + 11);
  const minute = twoDigits(start + 14);
  const second = twoDigits(start + 17);
  if (byteAt(start + 13) !== COLON || byteAt(start + 16) !== COLON || hour > 23 || minute > 59 || second > 59) return NaN;
  if (twoDigits(yearAt) !== 20 || year > 99 || month < 1 || month > 12 || day < 1) return NaN;
  const leapDay = <i32>((year & 3) === 0);
  const dayOfYear = <i32>load<u16>(DAYS_BEFORE + month * 2 - 2) + (month > 2 ? leapDay : 0) + day - 1;
  if (dayOfYear >= <i32>load<u16>(DAYS_BEFORE + month * 2) + (month > 1 ? leapDay : 0)) return NaN;
  const days = DAYS_BEFORE_2000 + year * 365 + ((year + 3) >> 2) + dayOfYear;
  return (<f64>days * 86_400 + <f64>((hour * 60 + minute) * 60 + second)) * 1000;
}

@inline function zoneMs(at: usize, end: usize): f64 {
  if (at === end || (at + 1 === end && byteAt(at) === Z)) return 0;
  if (byteAt(at) === SPACE) at++;
  if (end - at !== 5 && (end - at !== 6 || byteAt(at + 3) !== COLON)) return NaN;
  const hours = twoDigits(at + 1);
  const minutes = twoDigits(end - 2);
  if (hours > 19 || minutes > 59 || (byteAt(at) !== PLUS && byteAt(at) !== MINUS)) return NaN;
  return <f64>((byteAt(at) === PLUS ? 60_000 : -60_000) * (hours * 60 + minutes));
}

/** As `2015-02-24 11:35:52 -0800` or `2015-02-24T19:35:52.000Z`. */
@inline function isoLikeTime(start: usize, end: usize): f64 {
  if (byteAt(start + 7) !== MINUS || (byteAt(start + 10) !== SPACE && byteAt(start + 10) !== T)) return NaN;
  let time = timeOn(start, twoDigits(start + 5), twoDigits(start + 8), start);
  let at = start + SECONDS_END;
  if (at < end && byteAt(at) === DOT) {
    const fraction = ++at;
    while (at < end && <u32>(byteAt(at) - ZERO) < 10) at++;
    if (at - fraction < 3 || at - fraction > 9) return NaN;
    time += <f64>(twoDigits(fraction) * 10 + byteAt(fraction + 2) - ZERO);
  }
  return time - zoneMs(at, end);
}

/** As `Tue Feb 24 19:35:52 +0000 2015`. */
@inline function twitterTime(start: usize, end: usize): f64 {
  if (end - start !== TWITTER_LENGTH || !(matches(WEEKDAYS, start) | matches(WEEKDAYS + 16, start))) return NaN;
  if (load<u64>(start + SECONDS_END) !== load<u64>(UTC_AND_MILLENNIUM) || byteAt(start + 10) !== SPACE) return NaN;
  const months = matches(MONTHS, start + 4) | (matches(MONTHS + 16, start + 4) << 4) | (matches(MONTHS + 32, start + 4) << 8);
  return timeOn(start + 26, ctz(months) + 1, twoDigits(start + 8), start);
}

export function usualTime(start: usize, end: usize): f64 {
  if (end - start < SECONDS_END) return NaN;
  return byteAt(start + 4) === MINUS ? isoLikeTime(start, end) : twitterTime(start, end);
}
