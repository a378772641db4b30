// AssemblyScript. The encodings of Parquet's pages. A word has 32 bits, and a span is two: a start and an end.
// All ranges exclude their end, and may be read or written 64 bytes past it.
import { copy } from './text';
import { usualTime } from './times';

const NO_VALUE = -1;
const MAX_DIGITS = 20;
const ZEROS: u64 = 0x3030303030303030;
const MAX_DATE_MS = 8.64e15;
const JULIAN_DAY_OF_EPOCH = 2440588;

/** Where `varint` reads next. */
let cursor: usize = 0;

function varint(): u64 {
  let value: u64 = 0;
  for (let shift: u64 = 0; shift < 70; shift += 7) {
    const byte = <u64>load<u8>(cursor++);
    value |= (byte & 0x7f) << shift;
    if (byte < 0x80) break;
  }
  return value;
}

function signedVarint(): u64 {
  const value = varint();
  return (value >> 1) ^ (0 - (value & 1));
}

/** The number at `index` among those of `width` bits that are packed from `at` on. */
@inline function packedAt(at: usize, index: u32, width: u32): u64 {
  const bit = <u64>index * width;
  const first = at + <usize>(bit >> 3);
  let bits = load<u64>(first) >> (bit & 7);
  if (width > 56) bits |= (<u64>load<u8>(first, 8) << 1) << (63 - (bit & 7));
  return width < 64 ? bits & ((<u64>1 << width) - 1) : bits;
}

@inline function holds(at: usize, end: usize, count: u64, width: u32): bool {
  return <u64>at + ((count * width + 7) >> 3) <= <u64>end;
}

const RUNS_CUT_OFF = -1;
const RUNS_TOO_GREAT = -2;

/** Unpacks runs of repeated or packed numbers into `count` words. Gives how many are `greatest`, or one of the two faults. */
export function unpackRuns(at: usize, end: usize, width: u32, greatest: u32, to: usize, count: u32): i32 {
  let found = 0;
  for (cursor = at; count > 0; ) {
    // Numbers of no bits need no runs.
    const header = width ? varint() : <u64>count << 1;
    const isPacked = <bool>(header & 1);
    const length = <u32>min<u64>(isPacked ? (header >> 1) << 3 : header >> 1, count);
    const from = cursor;
    if (width > 32 || !holds(from, end, isPacked ? length : 1, width)) return RUNS_CUT_OFF;
    if (isPacked) {
      const mask = (<u64>1 << width) - 1;
      for (let index: u32 = 0, bit: u64 = 0; index < length; index++, bit += width) {
        const value = <u32>((load<u64>(from + <usize>(bit >> 3)) >> (bit & 7)) & mask);
        if (value > greatest) return RUNS_TOO_GREAT;
        found += <i32>(value === greatest);
        store<u32>(to + index * 4, value);
      }
      cursor += (length >> 3) * width;
    } else {
      const value = <u32>packedAt(from, 0, (width + 7) & ~7);
      if (value > greatest) return RUNS_TOO_GREAT;
      if (value === greatest) found += length;
      for (let index: u32 = 0; index < length; index += 4) v128.store(to + index * 4, i32x4.splat(value));
      cursor += (width + 7) >> 3;
    }
    to += length * 4;
    count -= length;
  }
  return found;
}

/** Sums up the differences between `count` numbers of `size` bytes. Gives the address after them, or 0 for damage. */
export function unpackDeltas(at: usize, end: usize, size: u32, to: usize, count: u32): usize {
  cursor = at;
  const blockLength = <u32>varint();
  const partCount = <u32>varint();
  if (varint() !== count || !partCount || partCount > blockLength) return 0;
  const partLength = blockLength / partCount;
  let value = signedVarint();
  store<u64>(to, value);
  for (let left = count - 1; left > 0; ) {
    const least = signedVarint();
    const widths = cursor;
    if (!holds(widths, end, partCount, 8)) return 0;
    cursor += partCount;
    for (let part: u32 = 0; part < partCount && left > 0; part++) {
      const width = <u32>load<u8>(widths + part);
      const length = min(partLength, left);
      const from = cursor;
      if (width > 64 || !holds(from, end, length, width)) return 0;
      for (let index: u32 = 0; index < length; index++) store<u64>((to += size), (value += least + packedAt(from, index, width)));
      left -= length;
      // The last part is padded to its full length.
      cursor = <usize>min<u64>(end, <u64>from + ((<u64>partLength * width) >> 3));
    }
  }
  return cursor <= end ? cursor : 0;
}

/** Lists the spans of texts. Each follows its length, unless `lengths` has those. Gives the greatest length, or -1 for damage. */
export function findTexts(at: usize, end: usize, lengths: usize, spans: usize, count: u32): i32 {
  let longest: u32 = 0;
  for (let index: u32 = 0; index < count; index++) {
    const length = load<u32>(lengths ? lengths + index * 4 : at);
    if (!lengths) at += 4;
    if (<u64>at + length > <u64>end) return -1;
    store<u32>(spans + index * 8, at);
    store<u32>(spans + index * 8, (at += length), 4);
    longest = max(longest, length);
  }
  return longest;
}

/** Writes each text out after so many bytes of the one before it, and moves its span there. */
export function joinPrefixes(prefixLengths: usize, spans: usize, count: u32, to: usize): void {
  for (let last = to; count > 0; count--, prefixLengths += 4, spans += 8) {
    const start = to;
    const prefixLength = load<u32>(prefixLengths);
    memory.copy(to, last, prefixLength);
    to = copy(load<u32>(spans), load<u32>(spans, 4), to + prefixLength);
    store<u32>(spans, (last = start));
    store<u32>(spans, to, 4);
  }
}

/** Gives each entry whose level is `defined` the index of the next value, or the next of `picks` if there are any. */
export function placeValues(levels: usize, defined: u32, picks: usize, to: usize, count: u32): void {
  for (let entry: u32 = 0, next: u32 = 0; entry < count; entry++) {
    const hasValue = <u32>(!defined || load<u32>(levels + entry * 4) === defined);
    store<u32>(to + entry * 4, (picks ? load<u32>(picks + next * 4) : next) | (hasValue ? 0 : NO_VALUE));
    next += hasValue;
  }
}

/** A number below 10^8 as the bytes of its 8 digits. It is split in halves three times, all parts at once. */
@inline function eightDigits(value: u64): u64 {
  const upper = <u64>(<u32>value / 10000);
  const fours = upper | ((value - upper * 10000) << 32);
  const hundreds = ((fours * 10486) >> 20) & 0x7f0000007f;
  const twos = hundreds | ((fours - hundreds * 100) << 16);
  const tens = ((twos * 103) >> 10) & 0x000f000f000f000f;
  return tens | ((twos - tens * 10) << 8);
}

/** Writes whole numbers of `size` bytes as text, and lists their spans. A negative one gets 0 and 0. */
export function listDigits(at: usize, size: u32, isSigned: bool, spans: usize, count: u32, to: usize): void {
  for (; count > 0; count--, at += size, spans += 8, to += MAX_DIGITS) {
    const value = size === 8 ? load<u64>(at) : <u64>load<u32>(at);
    const upper = value / 100000000;
    const top = upper / 100000000;
    const first = eightDigits(top) >> 32;
    const second = eightDigits(upper - top * 100000000);
    const third = eightDigits(value - upper * 100000000);
    store<u32>(to, <u32>(first | ZEROS));
    store<u64>(to, second | ZEROS, 4);
    store<u64>(to, third | ZEROS, 12);
    const zeroBits = first ? ctz(first) : second ? 32 + ctz(second) : 96 + min<u64>(ctz(third), 56);
    const isNegative = isSigned && load<i8>(at + size - 1) < 0;
    store<usize>(spans, isNegative ? 0 : to + <usize>(zeroBits >> 3));
    store<usize>(spans, isNegative ? 0 : to + MAX_DIGITS, 4);
  }
}

/** Lists timestamps as doubles of whole milliseconds. One of 12 bytes has a Julian day after its time of day. */
export function listTimes(at: usize, size: u32, unitsPerMs: u32, to: usize, count: u32): void {
  for (; count > 0; count--, at += size, to += 8) {
    const units = load<i64>(at);
    const whole = units / <i64>unitsPerMs;
    const dayMs = size === 12 ? (<i64>load<i32>(at, 8) - JULIAN_DAY_OF_EPOCH) * 86400000 : 0;
    const time = <f64>(dayMs + whole - <i64>(whole * <i64>unitsPerMs > units));
    store<f64>(to, abs(time) <= MAX_DATE_MS ? time : NaN);
  }
}

/** Lists what `usualTime` makes of each text. */
export function listWrittenTimes(spans: usize, to: usize, count: u32): void {
  for (; count > 0; count--, spans += 8, to += 8) store<f64>(to, usualTime(load<usize>(spans), load<usize>(spans, 4)));
}

/** Copies the 8 bytes at each index of a list. As a span, they become 0 and 0 if they are longer than `maxLength`. */
export function gather(list: usize, indexes: usize, count: u32, maxLength: u32, to: usize): void {
  for (let row: u32 = 0; row < count; row++) {
    const item = load<u64>(list + load<u32>(indexes + row * 4) * 8);
    store<u64>(to + row * 8, <u32>(item >> 32) - <u32>item > maxLength ? 0 : item);
  }
}
