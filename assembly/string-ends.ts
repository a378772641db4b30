// AssemblyScript. Finds the end of a JSON string, and checks its escapes and that it holds no control character.
// A wrongly predicted branch costs more than the tests of 64 bytes, so most escapes are checked without one.
import { equalTo, within } from './text';

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
/** Among 64 bytes, an escape that starts at one of the first so many also ends there. */
const CHECKED_BYTES: usize = 59;

/** Flipping bit 1 puts the quote right after the control characters, and flipping the top bit makes them the least. */
@inline function isQuoteOrControl(bytes: v128): v128 {
  return i8x16.lt_s(v128.xor(bytes, i8x16.splat(<i8>0x82)), i8x16.splat(<i8>0xa1));
}

@inline function isHex(bytes: v128): v128 {
  return v128.or(within(bytes, 0x30, 0x39), within(v128.or(bytes, i8x16.splat(0x20)), 0x61, 0x66));
}

/** The quote, the slash, `t`, `f` and `n`, each found by its low half. */
@inline function isUsualEscape(bytes: v128): v128 {
  const byLowHalf = i8x16(1, 0, 0x22, 0, 0x74, 0, 0x66, 0, 0, 0, 0, 0, 0, 0, 0x6e, 0x2f);
  return i8x16.eq(bytes, i8x16.swizzle(byLowHalf, v128.and(bytes, i8x16.splat(15))));
}

@inline export function bitsOfTwo(a: v128, b: v128): u32 {
  return i8x16.bitmask(a) | (i8x16.bitmask(b) << 16);
}

@inline function bitsOf(a: v128, b: v128, c: v128, d: v128): u64 {
  return <u64>bitsOfTwo(a, b) | (<u64>bitsOfTwo(c, d) << 32);
}

function endOfEscapedString(at: usize): usize {
  while (true) {
    const a = v128.load(at), b = v128.load(at, 16), c = v128.load(at, 32), d = v128.load(at, 48);
    const backslashes = bitsOf(equalTo(a, BACKSLASH), equalTo(b, BACKSLASH), equalTo(c, BACKSLASH), equalTo(d, BACKSLASH));
    const hex = bitsOf(isHex(a), isHex(b), isHex(c), isHex(d));
    const hexPairs = hex & (hex >> 1);
    const codeUnits = bitsOf(equalTo(a, 0x75), equalTo(b, 0x75), equalTo(c, 0x75), equalTo(d, 0x75)) & (hexPairs >> 1) & (hexPairs >> 3);
    const escapable = codeUnits | bitsOf(isUsualEscape(a), isUsualEscape(b), isUsualEscape(c), isUsualEscape(d));
    const ends = bitsOf(isQuoteOrControl(a), isQuoteOrControl(b), isQuoteOrControl(c), isQuoteOrControl(d));
    // Of two backslashes the first is a stop, so up to the first stop each one starts an escape.
    const stops = (backslashes & ~(escapable >> 1)) | (ends & ~(backslashes << 1));
    if (!(stops << (64 - CHECKED_BYTES))) {
      at += CHECKED_BYTES + <usize>((backslashes >> (CHECKED_BYTES - 1)) & 1);
      continue;
    }
    at += <usize>ctz(stops);
    if (load<u8>(at) !== BACKSLASH) return load<u8>(at) === QUOTE ? at + 1 : 0;
    // The other escapes are a backslash, `r` and `b`.
    const escaped = load<u8>(at, 1);
    if (escaped !== BACKSLASH && escaped !== 0x72 && escaped !== 0x62) return 0;
    at += 2;
  }
}

@inline function isStop(bytes: v128): v128 {
  return v128.or(isQuoteOrControl(bytes), equalTo(bytes, BACKSLASH));
}

/** The same, less the backslashes before a slash, which links are full of. */
@inline function isStopInLink(at: usize): v128 {
  const bytes = v128.load(at);
  return v128.or(isQuoteOrControl(bytes), v128.andnot(equalTo(bytes, BACKSLASH), equalTo(v128.load(at, 1), 0x2f)));
}

function endOfLongString(at: usize): usize {
  while (true) {
    const stops = bitsOf(isStopInLink(at), isStopInLink(at + 16), isStopInLink(at + 32), isStopInLink(at + 48));
    at += <usize>ctz(stops);
    if (stops) return load<u8>(at) === QUOTE ? at + 1 : endOfEscapedString(at);
  }
}

/** The address after a string's closing quote, or 0. `at` is just past its opening one. */
@inline export function endOfString(at: usize): usize {
  const stop = at + ctz(bitsOfTwo(isStop(v128.load(at)), isStop(v128.load(at, 16))));
  return load<u8>(stop) === QUOTE ? stop + 1 : endOfLongString(stop);
}
