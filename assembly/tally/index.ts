// Merges stored entries into a tally, and stores its own. `shared/tally/tally.ts` describes its memory, and `codec.ts`
// the entries.
export { countHashes, slotOf } from './hashes';

const HASH: usize = 8;
const KEY_LENGTH: usize = 12;
const LABEL_START: usize = 16;
const LABEL_LENGTH: usize = 20;
const KEY: usize = 24;
/** A look-up in a large tally waits twice for memory. So many are begun together, to wait for all of them at once. */
const KEYS_AT_ONCE: usize = 32;

/** A stored entry that has been read, and is yet to be looked up. */
@unmanaged
class Waiting {
  count: f64;
  start: usize;
  key: usize;
  keyLength: usize;
  labelLength: usize;
  hash: u32;
  /** Takes what is read only to get it into the cache. The compiler would drop a read whose result goes nowhere. */
  fetched: u32;
}

/** Where the tally's entries end, and where the list of the new ones does. */
export let usedBytes: usize = 0;
export let listEnd: usize = 0;
/** Where the stored entries have been read or written to. */
export let position: usize = 0;

// @ts-ignore: decorator
@inline
function readVarint(): u64 {
  let byte = <u64>load<u8>(position++);
  let value = byte & 0x7f;
  for (let shift: u64 = 7; byte >= 0x80; shift += 7) {
    byte = load<u8>(position++);
    value |= (byte & 0x7f) << shift;
  }
  return value;
}

// @ts-ignore: decorator
@inline
function readCount(): f64 {
  if (load<u16>(position) !== 0x0080) return <f64>(<i64>readVarint());
  position += 10;
  return reinterpret<f64>(bswap<u64>(load<u64>(position - 8)));
}

// @ts-ignore: decorator
@inline
function tailOf(key: usize, length: usize): u32 {
  return load<u32>(key + (length & ~3)) & ((1 << (8 * (<u32>length & 3))) - 1);
}

/** Of 16 bytes, only the first `length` count. */
// @ts-ignore: decorator
@inline
function weighedWords(at: usize, length: i32, weights: v128): v128 {
  const isOwn = i8x16.gt_s(i8x16.splat(<i8>length), i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15));
  const words = v128.and(v128.load(at), isOwn);
  return i32x4.mul(v128.xor(words, i32x4.shr_u(words, 16)), weights);
}

/** The same as `slotHash`. */
// @ts-ignore: decorator
@inline
function hashOf(key: usize, length: usize): u32 {
  let hash = <u32>length;
  let left = <i32>length;
  do {
    const own = min(left, 32);
    let sum = i32x4.add(
      weighedWords(key, own, i32x4(0x2545f491, 0x4f6cdd1d, 0x27d4eb2f, 0x165667b1)),
      weighedWords(key + 16, own - 16, i32x4(0x7feb352d, 0x5bd1e995, 0x6c8e9cf5, 0x3243f6a9)),
    );
    sum = i32x4.add(sum, i32x4.shuffle(sum, sum, 2, 3, 0, 1));
    hash += <u32>(i32x4.extract_lane(sum, 0) + i32x4.extract_lane(sum, 1));
    hash = (hash ^ (hash >>> 16)) * 0x85ebca6b;
    hash ^= hash >>> 15;
    key += 32;
    left -= 32;
  } while (left > 0);
  return hash;
}

/** Where two texts first differ. At least `length` if they do not. */
// @ts-ignore: decorator
@inline
function firstDifference(a: usize, b: usize, length: usize): usize {
  let at: usize = 0;
  while (true) {
    const low = i8x16.bitmask(i8x16.ne(v128.load(a + at), v128.load(b + at)));
    const same = <usize>ctz(low | (i8x16.bitmask(i8x16.ne(v128.load(a + at, 16), v128.load(b + at, 16))) << 16));
    at += same;
    if (u32(same < 32) | u32(at >= length)) return at;
  }
  return unreachable();
}

// @ts-ignore: decorator
@inline
function copy(from: usize, to: usize, length: usize): void {
  for (let at: usize = 0; at < length; at += 16) v128.store(to + at, v128.load(from + at));
}

/** Keeps the greater label, in the order of `compareKeys`. */
function offerLabel(entry: usize, label: usize, length: usize): void {
  let known = load<usize>(entry, LABEL_START) * 8;
  const knownLength = load<usize>(entry, LABEL_LENGTH);
  const at = firstDifference(label, known, min(length, knownLength));
  const isGreater =
    at < min(length, knownLength) ? <u8>(load<u8>(label + at) + 2) > <u8>(load<u8>(known + at) + 2) : length > knownLength;
  if (!isGreater) return;
  if (length > knownLength) {
    known = usedBytes;
    usedBytes += (length + 7) & ~7;
  }
  memory.copy(known, label, length);
  store<usize>(entry, known / 8, LABEL_START);
  store<usize>(entry, length, LABEL_LENGTH);
}

// @ts-ignore: decorator
@inline
function entryOf(waiting: Waiting, slots: usize, slotMask: u32): usize {
  const length = waiting.keyLength;
  let slot = waiting.hash & slotMask;
  for (; load<usize>(slots + slot * 8, 4) !== 0; slot = (slot + 1) & slotMask) {
    if (load<u32>(slots + slot * 8) !== waiting.hash) continue;
    const known = load<usize>(slots + slot * 8, 4) * 8;
    if (load<usize>(known, KEY_LENGTH) === length && firstDifference(waiting.key, known + KEY, length) >= length) return known;
  }
  const entry = usedBytes;
  usedBytes += (KEY + (length & ~3) + 4 + 7) & ~7;
  store<f64>(entry, 0);
  store<u32>(entry, waiting.hash, HASH);
  store<usize>(entry, length, KEY_LENGTH);
  store<u64>(entry, 0, LABEL_START);
  copy(waiting.key, entry + KEY, length);
  store<u32>(entry + (length & ~3), tailOf(waiting.key, length), KEY);
  store<u32>(slots + slot * 8, waiting.hash);
  store<usize>(slots + slot * 8, entry / 8, 4);
  store<usize>(listEnd, entry / 8);
  listEnd += 4;
  return entry;
}

/**
 * Adds the stored entries `[start, end)`. The numbers of new entries are listed from `list` to `listLimit`, and the
 * entries themselves may reach up to `scratch`, which has room for those that wait. Returns where it had to stop.
 */
export function merge(
  start: usize,
  end: usize,
  entriesEnd: usize,
  scratch: usize,
  list: usize,
  listLimit: usize,
  slots: usize,
  slotMask: u32,
): usize {
  position = start;
  usedBytes = entriesEnd;
  listEnd = list;
  while (position < end) {
    let waitingEnd = scratch;
    for (; position < end && waitingEnd < scratch + KEYS_AT_ONCE * offsetof<Waiting>(); waitingEnd += offsetof<Waiting>()) {
      const waiting = changetype<Waiting>(waitingEnd);
      waiting.start = position;
      waiting.count = readCount();
      const keyLength = readVarint();
      const labelLength = readVarint();
      if (<u64>position + keyLength + labelLength > <u64>end) return changetype<Waiting>(scratch).start;
      waiting.key = position;
      waiting.keyLength = <usize>keyLength;
      waiting.labelLength = <usize>labelLength;
      waiting.hash = hashOf(position, <usize>keyLength);
      position += <usize>(keyLength + labelLength);
    }
    for (let at = scratch; at < waitingEnd; at += offsetof<Waiting>()) {
      const waiting = changetype<Waiting>(at);
      waiting.fetched = load<u32>(slots + (waiting.hash & slotMask) * 8, 4);
    }
    for (let at = scratch; at < waitingEnd; at += offsetof<Waiting>()) {
      const waiting = changetype<Waiting>(at);
      waiting.fetched = load<u32>(waiting.fetched * 8) ^ load<u32>(waiting.fetched * 8 + waiting.keyLength, KEY);
    }
    for (let at = scratch; at < waitingEnd; at += offsetof<Waiting>()) {
      const waiting = changetype<Waiting>(at);
      const mostBytes = KEY + waiting.keyLength + waiting.labelLength + 48;
      if (listEnd === listLimit || usedBytes + mostBytes > scratch) return waiting.start;
      const entry = entryOf(waiting, slots, slotMask);
      store<f64>(entry, load<f64>(entry) + waiting.count);
      if (waiting.labelLength) offerLabel(entry, waiting.key + waiting.keyLength, waiting.labelLength);
    }
  }
  return end;
}

// @ts-ignore: decorator
@inline
function writeVarint(value: u64, to: usize): usize {
  for (; value >= 0x80; value >>= 7) store<u8>(to++, value | 0x80);
  store<u8>(to, value);
  return to + 1;
}

// @ts-ignore: decorator
@inline
function writeCount(count: f64, to: usize): usize {
  if (count >= 0 && count <= f64.MAX_SAFE_INTEGER && floor(count) === count) return writeVarint(<i64>count, to);
  store<u16>(to, 0x0080);
  store<u64>(to, bswap<u64>(reinterpret<u64>(count)), 2);
  return to + 10;
}

/** Stores the entries whose numbers lie in `[list, end)` from `to` on, as far as they fit before `limit`. Returns where it had to stop. */
export function encode(list: usize, end: usize, to: usize, limit: usize): usize {
  for (let fetchedEnd = list; list < end; list += 4) {
    if (list === fetchedEnd) {
      // The next entries are read only to get them into the cache together.
      let fetched: u32 = 0;
      for (; fetchedEnd < min(end, list + 4 * KEYS_AT_ONCE); fetchedEnd += 4)
        fetched ^= load<u32>(load<usize>(fetchedEnd) * 8) ^ load<u32>(load<usize>(fetchedEnd) * 8, KEY + 16);
      store<u32>(to, fetched);
    }
    const entry = load<usize>(list) * 8;
    const keyLength = load<usize>(entry, KEY_LENGTH);
    const labelLength = load<usize>(entry, LABEL_LENGTH);
    if (to + keyLength + labelLength + 48 > limit) break;
    to = writeVarint(labelLength, writeVarint(keyLength, writeCount(load<f64>(entry), to)));
    copy(entry + KEY, to, keyLength);
    copy(load<usize>(entry, LABEL_START) * 8, to + keyLength, labelLength);
    to += keyLength + labelLength;
  }
  position = to;
  return list;
}
