// AssemblyScript. Small questions about UTF-8. All ranges exclude their end, and may be read or written 16 bytes past it.

const QUOTE = 0x22;
const AMPERSAND = 0x26;
const BACKSLASH = 0x5c;
const LINE_FEED: u32 = 0x0a;
const CARRIAGE_RETURN: u32 = 0x0d;
const SPACE = 0x20;
const ZERO = 0x30;

@inline export function equalTo(bytes: v128, byte: u32): v128 {
  return i8x16.eq(bytes, i8x16.splat(<i8>byte));
}

/** All ones in each byte that lies from `first` to `last`, both included. */
@inline export function within(bytes: v128, first: i32, last: i32): v128 {
  // Moved down to the least signed bytes, they take one comparison.
  return i8x16.lt_s(i8x16.add(bytes, i8x16.splat(<i8>(0x80 - first))), i8x16.splat(<i8>(0x81 + last - first)));
}

/** Gives the address after the copy. */
export function copy(at: usize, end: usize, to: usize): usize {
  const toEnd = to + end - at;
  for (; at < end; at += 16, to += 16) v128.store(to, v128.load(at));
  return toEnd;
}

/** Where a byte first comes, or the end. */
@inline function find(at: usize, end: usize, byte: u32): usize {
  while (at < end) {
    const found = i8x16.bitmask(equalTo(v128.load(at), byte));
    at += ctz(found | 0x10000);
    if (found) break;
  }
  return min(at, end);
}

/** Takes out the carriage returns before each line feed, and gives the new end. */
function dropReturns(at: usize, end: usize): usize {
  const first = find(at, end, CARRIAGE_RETURN);
  let to = first;
  for (at = first; at < end; at++) {
    const byte = <u32>load<u8>(at);
    if (byte === LINE_FEED) while (to > first && <u32>load<u8>(to - 1) === CARRIAGE_RETURN) to--;
    store<u8>(to++, byte);
  }
  return to;
}

/** Decodes `&amp;`, `&lt;` and `&gt;` where they lie, and gives the new end, or 0 for a cell that may hold another. */
function decodeEntities(at: usize, end: usize, isCell: bool): usize {
  at = find(at, end, AMPERSAND);
  let to = at;
  while (at < end) {
    let byte = <u32>load<u8>(at++);
    if (byte === AMPERSAND) {
      // "amp;", "lt;" and "gt;", little-endian.
      const name = load<u32>(at);
      const shortName = name & 0xffffff;
      if (at + 4 <= end && name === 0x3b706d61) at += 4;
      else if (at + 3 <= end && (shortName === 0x3b746c || shortName === 0x3b7467)) {
        byte = shortName === 0x3b746c ? 0x3c : 0x3e;
        at += 3;
      } else if (isCell && at < end && (name & 0xff) > 0x20) return 0;
    }
    store<u8>(to++, byte);
  }
  return to;
}

/** Whether a text has a backslash or `<U`, with which escapes start, or two letters like `Ã©`, which are C3 83 C2 A9. */
export function mayHoldEscapes(at: usize, end: usize): bool {
  for (; at < end; at += 16) {
    const bytes = v128.load(at);
    const codePoints = v128.and(equalTo(bytes, 0x3c), equalTo(v128.load(at, 1), 0x55));
    const encodedTwice = v128.and(equalTo(bytes, 0xc3), equalTo(v128.load(at, 2), 0xc2));
    const found = i8x16.bitmask(v128.or(equalTo(bytes, BACKSLASH), v128.or(codePoints, encodedTwice)));
    if (found) return at + ctz(found) < end;
  }
  return false;
}

/** Writes a post's text as its jobs see it, and gives its end, or 0 if it has to be read as a string. */
export function copyText(at: usize, end: usize, to: usize, isCell: bool, hasEntities: bool): usize {
  if (isCell && mayHoldEscapes(at, end)) return 0;
  end = copy(at, end, to);
  if (isCell) end = dropReturns(to, end);
  return hasEntities ? decodeEntities(to, end, isCell) : end;
}

/** The 16 bytes at `at`, with zeros in place of all but the first `length`. */
@inline export function firstBytes(at: usize, length: usize): v128 {
  const isOwn = i8x16.gt_s(i8x16.splat(<i8>min(length, 16)), i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15));
  return v128.and(v128.load(at), isOwn);
}

/** For each byte, the entry of a table of 16 for its low half, or for its high half. */
@inline export function byLowHalf(table: usize, bytes: v128): v128 {
  return i8x16.swizzle(v128.load(table), v128.and(bytes, i8x16.splat(15)));
}

@inline export function byHighHalf(table: usize, bytes: v128): v128 {
  return byLowHalf(table, i16x8.shr_u(bytes, 4));
}

// Keiser and Lemire's method. Each of the low bits stands for one way in which two neighbouring bytes are no UTF-8,
// and all three tables have it for such a pair. The top bit marks two continuing bytes, which only a long form may have.
const FAULTS_BY_FIRST_HIGH = memory.data<u8>([2, 2, 2, 2, 2, 2, 2, 2, 128, 128, 128, 128, 33, 1, 21, 73]);
const FAULTS_BY_FIRST_LOW = memory.data<u8>([231, 163, 131, 131, 139, 203, 203, 203, 203, 203, 203, 203, 203, 219, 203, 203]);
const FAULTS_BY_SECOND_HIGH = memory.data<u8>([1, 1, 1, 1, 1, 1, 1, 1, 230, 174, 186, 186, 1, 1, 1, 1]);

export function isUtf8(at: usize, end: usize): bool {
  let last = i8x16.splat(0);
  let faults = last;
  // A zero after the end shows a character that is cut off.
  for (; at <= end; at += 16) {
    const bytes = firstBytes(at, end - at);
    const first = i8x16.shuffle(last, bytes, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30);
    const twoBefore = i8x16.shuffle(last, bytes, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29);
    const threeBefore = i8x16.shuffle(last, bytes, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28);
    const ofFirst = v128.and(byHighHalf(FAULTS_BY_FIRST_HIGH, first), byLowHalf(FAULTS_BY_FIRST_LOW, first));
    const inLongForm = v128.or(i8x16.sub_sat_u(twoBefore, i8x16.splat(0x60)), i8x16.sub_sat_u(threeBefore, i8x16.splat(0x70)));
    faults = v128.or(faults, v128.xor(v128.and(ofFirst, byHighHalf(FAULTS_BY_SECOND_HIGH, bytes)), v128.and(inLongForm, i8x16.splat(-128))));
    last = bytes;
  }
  return !v128.any_true(faults);
}

export function isAscii(at: usize, end: usize): bool {
  for (; at < end; at += 16) {
    const found = i8x16.bitmask(v128.load(at));
    if (found) return at + ctz(found) >= end;
  }
  return true;
}

/** Copies a text in lower case, and gives the end of the copy, or 0 unless it is all ASCII. */
export function lowerAscii(at: usize, end: usize, out: usize): usize {
  if (!isAscii(at, end)) return 0;
  for (let done: usize = 0; at + done < end; done += 16) {
    const bytes = v128.load(at + done);
    v128.store(out + done, v128.or(bytes, v128.and(within(bytes, 0x41, 0x5a), i8x16.splat(0x20))));
  }
  return out + end - at;
}

/** False for an empty text. */
export function isDigits(at: usize, end: usize): bool {
  if (at === end) return false;
  for (; at < end; at += 16) {
    const others = i8x16.bitmask(i8x16.gt_u(i8x16.sub(v128.load(at), i8x16.splat(<i8>ZERO)), i8x16.splat(9)));
    if (others) return at + ctz(others) >= end;
  }
  return true;
}

/** The number that up to 15 digits stand for, or NaN for any other text. */
export function wholeNumber(at: usize, end: usize): f64 {
  if (end - at > 15 || !isDigits(at, end)) return NaN;
  let value: i64 = 0;
  for (; at < end; at++) value = value * 10 + load<u8>(at) - ZERO;
  return <f64>value;
}

/** Writes a number of 64 bits so that its digits end at `end`, and gives where they start. */
export function digitsOf(high: u32, low: u32, end: usize): usize {
  let value = (<u64>high << 32) | <u64>low;
  do {
    store<u8>(--end, ZERO + <u32>(value % 10));
    value /= 10;
  } while (value);
  return end;
}

@inline function mixed(value: u64): u64 {
  const product = value * 0x9e3779b97f4a7c15;
  return product ^ (product >> 32);
}

@inline export function hash(at: usize, end: usize, seed: u32): u32 {
  let state = mixed((<u64>seed << 32) | <u64>(end - at));
  for (; at + 8 <= end; at += 8) state = mixed(state ^ load<u64>(at));
  const tail = load<u64>(at) & ((<u64>1 << <u64>((end - at) * 8)) - 1);
  return <u32>(mixed(mixed(state ^ tail)) >> 32);
}

/** A text's first kilobyte tells it apart, and is the same whether it came as bytes or as a string. */
@inline function hashOfStart(at: usize, end: usize, seed: u32): u32 {
  return hash(at, min(end, at + 1024), seed);
}

/** The same for all copies of a post: 32 bits from its id, and then 20 from that and its author, or else its text. */
export function repeatHash(id: usize, idEnd: usize, beside: usize, besideEnd: usize, isText: bool): f64 {
  const seed = hashOfStart(id, idEnd, 1);
  const low = beside ? hashOfStart(beside, besideEnd, isText ? ~seed : seed) : seed;
  return <f64>(<i64>((<u64>hashOfStart(id, idEnd, 0) << 20) | (low & 0xfffff)));
}

export const WORD_END = memory.data(4, 4);

/** Where the next word starts that may hold the sign or its wide form, or 0. Its end is left at `WORD_END`. */
export function nextWordWithSign(start: usize, end: usize, sign: u32): usize {
  for (let at = start; at < end; at += 16) {
    const bytes = v128.load(at);
    // `＃` is EF BC 83, and `＠` is EF BC A0.
    const wideSigns = v128.and(equalTo(bytes, 0xef), equalTo(v128.load(at, 2), sign + 0x60));
    const signs = i8x16.bitmask(v128.or(equalTo(bytes, sign), wideSigns));
    if (!signs) continue;
    at += ctz(signs);
    if (at >= end) break;
    let wordEnd = at;
    for (let visible: u32 = 16; visible === 16 && wordEnd < end; wordEnd += visible)
      visible = ctz(i8x16.bitmask(within(v128.load(wordEnd), 0, <u8>SPACE)) | 0x10000);
    store<usize>(WORD_END, min(wordEnd, end));
    while (at > start && load<u8>(at - 1) > <u8>SPACE) at--;
    return at;
  }
  return 0;
}

/** Writes 16 bytes in lower case, and gives a bit for each that is no letter, digit or underscore of ASCII. */
@inline function lowerWordBytes(at: usize, out: usize): u32 {
  const bytes = v128.load(at);
  const lowered = v128.or(bytes, v128.and(within(bytes, 0x41, 0x5a), i8x16.splat(0x20)));
  v128.store(out, lowered);
  return i8x16.bitmask(v128.not(v128.or(v128.or(within(lowered, 0x61, 0x7a), within(bytes, 0x30, 0x39)), equalTo(bytes, 0x5f))));
}

/** A bit for each of `!"'),.:;?`, which may follow the usual hashtag or mention. */
const CLOSING_MARKS: u64 = 0x8c00_5286_0000_0000;

/** Writes what follows the sign of a `plainWord` of up to 31 letters, in lower case, and gives its end. 0 for any other word. */
@inline export function usualSignedWord(at: usize, end: usize, sign: u32, out: usize): usize {
  if (<u32>load<u8>(at++) !== sign || sign === 0x2f) return 0;
  const length = min(<usize>ctz(lowerWordBytes(at, out) | (lowerWordBytes(at + 16, out + 16) << 16)), end - at);
  if (length - 1 > 30 || (sign === 0x23 && load<u8>(out) < 0x61)) return 0;
  for (at += length; at < end; at++) if (load<u8>(at) > 0x3f || !((CLOSING_MARKS >> load<u8>(at)) & 1)) return 0;
  return out + length;
}

/** The letter that follows a backslash for this character, or 0 if it is written by its number. */
function escapeLetterOf(code: u32): u32 {
  if (code === QUOTE || code === BACKSLASH) return code;
  if (code === 0x0a) return 0x6e;
  if (code === 0x09) return 0x74;
  if (code === 0x0d) return 0x72;
  if (code === 0x08) return 0x62;
  return code === 0x0c ? 0x66 : 0;
}

function writeEscape(code: u32, to: usize): usize {
  const letter = escapeLetterOf(code);
  store<u8>(to++, BACKSLASH);
  store<u8>(to++, letter ? letter : 0x75);
  for (let shift = 12; !letter && shift >= 0; shift -= 4) {
    const digit = (code >> shift) & 15;
    store<u8>(to++, digit + (digit < 10 ? ZERO : 0x57));
  }
  return to;
}

/** Writes what `jsonString` gives, and gives its end. `to` needs six bytes for each of the text's own. */
export function quoteAsJson(at: usize, end: usize, to: usize): usize {
  store<u8>(to++, QUOTE);
  while (at < end) {
    const bytes = v128.load(at);
    v128.store(to, bytes);
    const ascii = v128.or(
      v128.or(i8x16.lt_u(bytes, i8x16.splat(<i8>SPACE)), equalTo(bytes, 0x7f)),
      v128.or(equalTo(bytes, QUOTE), equalTo(bytes, BACKSLASH)),
    );
    const stops = i8x16.bitmask(v128.or(ascii, v128.or(equalTo(bytes, 0xc2), equalTo(bytes, 0xe2))));
    const plain = min(<usize>ctz(stops | 0x10000), end - at);
    at += plain;
    to += plain;
    if (!stops || at === end) continue;
    const first = <u32>load<u8>(at++);
    if (first < 0x80) to = writeEscape(first, to);
    else if (first === 0xc2 && at < end && <u32>load<u8>(at) - 0x80 < 0x20) to = writeEscape(load<u8>(at++), to);
    else if (first === 0xe2 && at + 1 < end && (load<u16>(at) | 0x100) === 0xa980) {
      to = writeEscape(0x2028 + (load<u8>(at, 1) & 1), to);
      at += 2;
    } else to++;
  }
  store<u8>(to, QUOTE);
  return to + 1;
}
