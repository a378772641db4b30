// Makes the keys of a question from a batch's columns, and counts the equal ones. `shared/engine/state.ts` calls it.

// A value of a column: its row, and where its bytes start and end.
const VALUE_BYTES: usize = 12;
const ENTRY_HEADER_BYTES: usize = 24;
/** Bytes are copied in whole vectors, and so past their end. */
const OVERRUN_BYTES: usize = 16;
const SEPARATOR: u8 = 0xff;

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
}

/** The key's bytes follow, with zeros up to a multiple of 8. */
@unmanaged
class Entry {
  count: f64;
  keyLength: u32;
  lastRow: i32;
  labelStart: usize;
  labelEnd: usize;
}

/** Where the entries of the latest call end. */
export let entriesEnd: usize = 0;

// @ts-ignore: decorator
@inline
function partAt(address: usize): Part {
  return changetype<Part>(address);
}

/** Finds the part's values in this row, and returns the length of the longest. */
// @ts-ignore: decorator
@inline
function enterRow(part: Part, row: i32): usize {
  let value = part.first;
  while (value < part.end && load<i32>(value) < row) value += VALUE_BYTES;
  part.first = value;
  part.current = value;
  let longest: usize = 0;
  for (; value < part.end && load<i32>(value) === row; value += VALUE_BYTES)
    longest = max(longest, load<usize>(value, 8) - load<usize>(value, 4));
  part.stop = value;
  return longest;
}

// @ts-ignore: decorator
@inline
function copyValue(value: usize, to: usize): usize {
  const start = load<usize>(value, 4);
  const length = load<usize>(value, 8) - start;
  for (let at: usize = 0; at < length; at += 16) v128.store(to + at, v128.load(start + at));
  return to + length;
}

/** In the order of `compareKeys`, in which a separator is less than any other byte. */
function isGreater(a: usize, aEnd: usize, b: usize, bEnd: usize): bool {
  for (; a < aEnd && b < bEnd; a++, b++)
    if (load<u8>(a) !== load<u8>(b)) return <u8>(load<u8>(a) + 2) > <u8>(load<u8>(b) + 2);
  return a < aEnd;
}

/** The reverse of `NUMBER.encode`. */
function numberAt(start: usize): f64 {
  let bits: u64 = 0;
  for (let at: usize = 0; at < 10; at++) bits = (bits << 7) | load<u8>(start + at);
  return reinterpret<f64>(bits >> 63 ? bits ^ ((<u64>1) << 63) : ~bits);
}

/** The entry with the same key as `candidate`. If there is none, that becomes one. */
// @ts-ignore: decorator
@inline
function entryLike(candidate: usize, length: usize, slots: usize, slotMask: u32): usize {
  const key = candidate + ENTRY_HEADER_BYTES;
  let mixed = <u64>length;
  for (let at: usize = 0; at < length; at += 8) {
    mixed = (mixed ^ load<u64>(key + at)) * 0x9e3779b97f4a7c15;
    mixed ^= mixed >> 32;
  }
  const hash = <u32>((mixed * 0x9e3779b97f4a7c15) >> 32);
  let slot = hash & slotMask;
  for (; load<usize>(slots + slot * 8, 4) !== 0; slot = (slot + 1) & slotMask) {
    if (load<u32>(slots + slot * 8) !== hash) continue;
    const known = load<usize>(slots + slot * 8, 4);
    if (changetype<Entry>(known).keyLength !== length) continue;
    let at: usize = 0;
    while (at < length && load<u64>(key + at) === load<u64>(known + at, ENTRY_HEADER_BYTES)) at += 8;
    if (at >= length) return known;
  }
  store<u32>(slots + slot * 8, hash);
  store<usize>(slots + slot * 8, candidate, 4);
  return candidate;
}

/** Moves to the next combination of the row's values, if there is one. */
// @ts-ignore: decorator
@inline
function advance(keyParts: usize, keyPartsEnd: usize): bool {
  for (let at = keyPartsEnd; at > keyParts; ) {
    at -= offsetof<Part>();
    const part = partAt(at);
    if (part.leader) continue;
    part.current += VALUE_BYTES;
    if (part.current < part.stop) return true;
    part.current = part.first;
  }
  return false;
}

/**
 * A row has a key for each combination of its values in the parts `[keyParts, labelParts)`. Its label is made of the
 * parts from there to `labelPartsEnd`. `weight` is the part with the number that it adds, or 0 if it adds one.
 * Entries fill the space from its start, and labels from its end. Returns the first row for which there was no room.
 */
export function countKeys(
  keyParts: usize,
  labelParts: usize,
  labelPartsEnd: usize,
  weight: usize,
  oncePerRow: bool,
  row: i32,
  rowsEnd: i32,
  slots: usize,
  slotCount: u32,
  space: usize,
  spaceEnd: usize,
): i32 {
  memory.fill(slots, 0, slotCount * 8);
  let freeEntries = slotCount / 2;
  for (; row < rowsEnd; row++) {
    let keyCount: f64 = 1;
    let entryBytes = ENTRY_HEADER_BYTES + 8;
    for (let at = keyParts; at < labelParts; at += offsetof<Part>()) {
      const part = partAt(at);
      entryBytes += enterRow(part, row) + 1;
      if (!part.leader) keyCount *= <f64>((part.stop - part.first) / VALUE_BYTES);
    }
    if (keyCount === 0) continue;

    let amount: f64 = 1;
    if (weight) {
      if (enterRow(partAt(weight), row) === 0) continue;
      amount = numberAt(load<usize>(partAt(weight).first, 4));
    }

    let labelBytes = OVERRUN_BYTES;
    for (let at = labelParts; at < labelPartsEnd; at += offsetof<Part>()) labelBytes += enterRow(partAt(at), row) + 1;
    const neededBytes = keyCount * <f64>entryBytes + <f64>(labelBytes + OVERRUN_BYTES);
    if (keyCount > <f64>freeEntries || neededBytes > <f64>(spaceEnd - space)) break;

    const labelStart = spaceEnd - labelBytes;
    let labelEnd = labelStart;
    for (let at = labelParts; at < labelPartsEnd; at += offsetof<Part>()) {
      if (at > labelParts) store<u8>(labelEnd++, SEPARATOR);
      if (partAt(at).stop > partAt(at).first) labelEnd = copyValue(partAt(at).first, labelEnd);
    }

    do {
      let keyEnd = space + ENTRY_HEADER_BYTES;
      for (let at = keyParts; at < labelParts; at += offsetof<Part>()) {
        const part = partAt(at);
        const leader = partAt(part.leader);
        keyEnd = copyValue(part.leader ? part.first + leader.current - leader.first : part.current, keyEnd);
        store<u8>(keyEnd++, part.separator);
      }
      store<u64>(--keyEnd, 0);
      const keyLength = keyEnd - space - ENTRY_HEADER_BYTES;
      const entry = changetype<Entry>(entryLike(space, keyLength, slots, slotCount - 1));
      if (changetype<usize>(entry) === space) {
        entry.count = 0;
        entry.keyLength = <u32>keyLength;
        entry.labelStart = 0;
        entry.labelEnd = 0;
        space += ENTRY_HEADER_BYTES + ((keyLength + 7) & ~7);
        freeEntries--;
      } else if (oncePerRow && entry.lastRow === row) continue;
      entry.count += amount;
      entry.lastRow = row;
      if (labelEnd > labelStart && isGreater(labelStart, labelEnd, entry.labelStart, entry.labelEnd)) {
        entry.labelStart = labelStart;
        entry.labelEnd = labelEnd;
        spaceEnd = labelStart;
      }
    } while (advance(keyParts, labelParts));
  }
  entriesEnd = space;
  return row;
}
