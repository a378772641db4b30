// Makes the keys of a question from a batch's columns, as the stored entries of `shared/tally/codec.ts`.

// A value of a column: its row, and where its bytes start and end.
const VALUE_BYTES: usize = 12;
/** An entry's count and two lengths, and what is written past its end, since bytes are copied in whole vectors. */
const ENTRY_OVERHEAD_BYTES: usize = 40;

/** One column of a question. */
@unmanaged
class Part {
  /** The first value that is not of an earlier row. */
  first: usize;
  end: usize;
  /** The byte that follows its value in a key. */
  separator: u32;
  /** The part whose values its own go with, one for one, or 0. */
  leader: usize;
  /** Where the values of the current row end, and the one that is in the current key. */
  stop: usize;
  current: usize;
  /** Of all the values of the current row. */
  bytes: usize;
}

/** Where the entries of the latest call end. */
export let entriesEnd: usize = 0;

// @ts-ignore: decorator
@inline
function partAt(address: usize): Part {
  return changetype<Part>(address);
}

// @ts-ignore: decorator
@inline
function lengthOf(value: usize): usize {
  return load<usize>(value, 8) - load<usize>(value, 4);
}

/** Finds the part's values in this row, and returns the length of the longest. */
// @ts-ignore: decorator
@inline
function enterRow(part: Part, row: i32): usize {
  const end = part.end;
  let value = part.first;
  while (value < end && load<i32>(value) < row) value += VALUE_BYTES;
  part.first = value;
  part.current = value;
  let longest: usize = 0;
  let bytes: usize = 0;
  for (; value < end && load<i32>(value) === row; value += VALUE_BYTES) {
    longest = max(longest, lengthOf(value));
    bytes += lengthOf(value);
  }
  part.bytes = bytes;
  part.stop = value;
  return longest;
}

// @ts-ignore: decorator
@inline
function copy(from: usize, length: usize, to: usize): usize {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
  for (let at: usize = 32; at < length; at += 16) v128.store(to + at, v128.load(from + at));
  return to + length;
}

/** Writes the current value of each part, or none where it has none, with the separators between them. */
// @ts-ignore: decorator
@inline
function join(parts: usize, partsEnd: usize, to: usize): usize {
  for (let at = parts; at < partsEnd; at += offsetof<Part>()) {
    const part = partAt(at);
    const value = part.current;
    if (value < part.stop) to = copy(load<usize>(value, 4), lengthOf(value), to);
    store<u8>(to++, part.separator);
  }
  return to - 1;
}

/** In a width that is fixed beforehand, so that what follows it can be written first. */
// @ts-ignore: decorator
@inline
function writeVarint(value: usize, width: usize, to: usize): void {
  for (; width > 1; width--, value >>= 7) store<u8>(to++, value | 0x80);
  store<u8>(to, value);
}

// @ts-ignore: decorator
@inline
function varintWidth(most: usize): usize {
  return most < 0x80 ? 1 : 5;
}

/** The reverse of `NUMBER.encode`, but as the bits of a double. */
function bitsOfNumber(start: usize): u64 {
  let bits: u64 = 0;
  for (let at: usize = 0; at < 10; at++) bits = (bits << 7) | load<u8>(start + at);
  return bits >> 63 ? bits ^ ((<u64>1) << 63) : ~bits;
}

/** Notes a key, and says whether the row, whose entries begin at `rowStart`, had it already. A slot is a key and its length. */
function isRepeat(key: usize, length: usize, rowStart: usize, slots: usize, slotMask: u32): bool {
  store<u64>(key + length, 0);
  let mixed = <u64>length;
  for (let at: usize = 0; at < length; at += 8) mixed = (rotl(mixed, 29) ^ load<u64>(key + at)) * 0x9e3779b97f4a7c15;
  let slot = <u32>(((mixed ^ (mixed >> 32)) * 0x9e3779b97f4a7c15) >> 32) & slotMask;
  for (; load<usize>(slots + slot * 8) > rowStart; slot = (slot + 1) & slotMask) {
    if (load<usize>(slots + slot * 8, 4) === length && !memory.compare(load<usize>(slots + slot * 8), key, length)) return true;
  }
  store<usize>(slots + slot * 8, key);
  store<usize>(slots + slot * 8, length, 4);
  return false;
}

/** Moves to the next combination of the row's values, if there is one. */
// @ts-ignore: decorator
@inline
function advance(parts: usize, partsEnd: usize): bool {
  let hasMore = false;
  let at = partsEnd;
  while (!hasMore && at > parts) {
    at -= offsetof<Part>();
    const part = partAt(at);
    if (part.leader) continue;
    hasMore = part.current + VALUE_BYTES < part.stop;
    part.current = hasMore ? part.current + VALUE_BYTES : part.first;
  }
  for (at += offsetof<Part>(); at < partsEnd; at += offsetof<Part>()) {
    const part = partAt(at);
    if (part.leader) part.current = part.first + partAt(part.leader).current - partAt(part.leader).first;
  }
  return hasMore;
}

/** Whether each row has just one value. */
function isSingle(part: Part, rows: i32): bool {
  if (part.end - part.first !== <usize>rows * VALUE_BYTES) return false;
  let misplaced = 0;
  for (let row = 0; row < rows; row++) misplaced |= load<i32>(part.first + <usize>row * VALUE_BYTES) ^ row;
  return !misplaced;
}

/** The one part of a key that may have any number of values in a row, if each other part has just one. Or else 0. */
export function onlyList(keyParts: usize, labelParts: usize, labelPartsEnd: usize, rows: i32): usize {
  let list: usize = 0;
  for (let at = keyParts; at < labelPartsEnd; at += offsetof<Part>()) {
    if (partAt(at).leader) return 0;
    if (isSingle(partAt(at), rows)) continue;
    if (list || at >= labelParts) return 0;
    list = at;
  }
  return list ? list : keyParts;
}

/** As `join`, for one value of the list. Gives 0 unless the result is shorter than 128 bytes. */
// @ts-ignore: decorator
@inline
function joinShort(parts: usize, partsEnd: usize, list: usize, value: usize, to: usize): usize {
  const limit = to + 0x80;
  for (let at = parts; at < partsEnd; at += offsetof<Part>()) {
    const own = select<usize>(value, partAt(at).first + load<usize>(value) * VALUE_BYTES, at === list);
    if (to + lengthOf(own) >= limit) return 0;
    to = copy(load<usize>(own, 4), lengthOf(own), to);
    store<u8>(to++, partAt(at).separator);
  }
  return to - 1;
}

/**
 * What `writeEntries` does for a question with `onlyList`, without weights or slots, in a loop over the list's values.
 * That spares the work for each row. It stops at a row with a long key or label, too.
 */
export function writeListEntries(
  keyParts: usize,
  labelParts: usize,
  labelPartsEnd: usize,
  list: usize,
  count: u8,
  row: i32,
  rowsEnd: i32,
  to: usize,
  spaceEnd: usize,
): i32 {
  let value = partAt(list).current;
  const end = partAt(list).end;
  while (value < end && load<i32>(value) < row) value += VALUE_BYTES;
  let rowStart = to;
  let rowValue = value;
  for (; value < end; value += VALUE_BYTES) {
    const isFirst = load<i32>(value) !== load<i32>(rowValue);
    rowStart = select<usize>(to, rowStart, isFirst);
    rowValue = select<usize>(value, rowValue, isFirst);
    const label = to + 2 * 0x80 + ENTRY_OVERHEAD_BYTES > spaceEnd ? 0 : joinShort(keyParts, labelParts, list, value, to + 3);
    const next = label && labelParts < labelPartsEnd ? joinShort(labelParts, labelPartsEnd, list, value, label) : label;
    if (!next) {
      partAt(list).current = rowValue;
      entriesEnd = rowStart;
      return load<i32>(value);
    }
    store<u16>(to, count | ((label - to - 3) << 8));
    store<u8>(to, next - label, 2);
    to = next;
  }
  entriesEnd = to;
  return rowsEnd;
}

/**
 * A row has a key for each combination of its values in the parts `[keyParts, labelParts)`. Its label is made of the
 * parts from there to `labelPartsEnd`. `weight` is the part with the number that it adds, or 0 if it adds `count`.
 * With slots, a row has each key only once. Returns the first row for which there was no room.
 */
export function writeEntries(
  keyParts: usize,
  labelParts: usize,
  labelPartsEnd: usize,
  weight: usize,
  count: u8,
  row: i32,
  rowsEnd: i32,
  slots: usize,
  slotCount: u32,
  to: usize,
  spaceEnd: usize,
): i32 {
  memory.fill(slots, 0, slotCount * 8);
  for (; row < rowsEnd; row++) {
    let keyCount: f64 = 1;
    let keyBytes: usize = 0;
    let meanBytes: f64 = 0;
    for (let at = keyParts; at < labelParts; at += offsetof<Part>()) {
      const part = partAt(at);
      keyBytes += enterRow(part, row) + 1;
      const values = <f64>(<i32>((part.stop - part.first) / VALUE_BYTES));
      meanBytes += 1 + (values > 1 ? <f64>(<i32>part.bytes) / values : <f64>(<i32>part.bytes));
      if (!part.leader) keyCount *= values;
    }
    if (keyCount === 0 || (weight && enterRow(partAt(weight), row) === 0)) continue;
    let labelBytes: usize = 0;
    for (let at = labelParts; at < labelPartsEnd; at += offsetof<Part>()) labelBytes += enterRow(partAt(at), row) + 1;
    if (keyCount * (meanBytes + <f64>(labelBytes + ENTRY_OVERHEAD_BYTES)) + 32 > <f64>(spaceEnd - to)) break;
    if (slotCount > 0 && keyCount > <f64>(slotCount / 2)) break;

    const rowStart = to;
    const keyWidth = varintWidth(keyBytes);
    const labelWidth = varintWidth(labelBytes);
    const amount = weight ? bswap<u64>(bitsOfNumber(load<usize>(partAt(weight).first, 4))) : 0;
    do {
      const lengths = to + (weight ? 10 : 1);
      const key = lengths + keyWidth + labelWidth;
      const label = join(keyParts, labelParts, key);
      if (slotCount > 0 && isRepeat(key, label - key, rowStart, slots, slotCount - 1)) continue;
      if (weight) {
        store<u16>(to, 0x0080);
        store<u64>(to, amount, 2);
      } else store<u8>(to, count);
      to = labelBytes > 0 ? join(labelParts, labelPartsEnd, label) : label;
      writeVarint(label - key, keyWidth, lengths);
      writeVarint(to - label, labelWidth, lengths + keyWidth);
    } while (advance(keyParts, labelParts));
  }
  entriesEnd = to;
  return row;
}
