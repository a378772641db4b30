// AssemblyScript. Checks one JSON text against the whole grammar and notes where the tracked fields
// lie, building nothing. Parsing functions return the address after what they read, or 0 to give up.

// Keep these two lists equal to those in shared/json/fields.ts and shared/json/scanner.ts.
const NULL = 1;
const FALSE = 2;
const TRUE = 3;
const NUMBER = 4;
const STRING = 5;
const ARRAY = 6;
const OBJECT = 7;
const HAS_ESCAPES = 8;

const VALID = 0;
const INVALID = 1;
const UNDECIDED = 2;
const TOO_DEEP = 3;

const QUOTE: u32 = 0x22;
const BACKSLASH: u32 = 0x5c;
const UNTRACKED = -1;
const MAX_FIELDS = 256;
const BUCKETS: u32 = 4096;

/** Per field: its kind as a byte, and its start and end as two words. Field 0 is the whole text. */
export const KINDS = memory.data(MAX_FIELDS, 16);
export const SPANS = memory.data(MAX_FIELDS * 8, 16);
/** Per field: parent, name address, name length, and whether it has tracked children. */
const FIELDS = memory.data(MAX_FIELDS * 16, 16);
const FIELD_BY_HASH = memory.data(BUCKETS);
/** Per byte: bit 0 for a hexadecimal digit, bit 1 for a one-letter escape. */
const BYTE_CLASSES = memory.data(256);
export const FREE_MEMORY = __heap_base;

let verdict = VALID;
let sawEscape = 0;

function classify(characters: string, bit: u8): void {
  for (let index = 0; index < characters.length; index++) {
    const at = BYTE_CLASSES + characters.charCodeAt(index);
    store<u8>(at, load<u8>(at) | bit);
  }
}
classify('0123456789abcdefABCDEF', 1);
classify('"\\/bfnrt', 2);

@inline function byteAt(at: usize): u32 {
  return load<u8>(at);
}

@inline function classAt(at: usize): u32 {
  return load<u8>(byteAt(at), BYTE_CLASSES);
}

@inline function bucketOf(parent: i32, name: usize, length: usize): u32 {
  return (byteAt(name) * 67 + byteAt(name + length - 1) * 13 + <u32>length * 251 + parent * 977) & (BUCKETS - 1);
}

/** Tracks the member `name` of the field `parent`. The name must stay where it is. */
export function track(field: i32, parent: i32, name: usize, length: usize): void {
  store<i32>(FIELDS + field * 16, parent);
  store<usize>(FIELDS + field * 16, name, 4);
  store<usize>(FIELDS + field * 16, length, 8);
  store<i32>(FIELDS + parent * 16, 1, 12);
  let bucket = bucketOf(parent, name, length);
  while (load<u8>(FIELD_BY_HASH + bucket)) bucket = (bucket + 1) & (BUCKETS - 1);
  store<u8>(FIELD_BY_HASH + bucket, field);
}

@inline function sameBytes(a: usize, b: usize, length: usize): bool {
  for (; length > 16; length -= 16, a += 16, b += 16) {
    if (v128.any_true(v128.xor(v128.load(a), v128.load(b)))) return false;
  }
  return <usize>ctz(~i8x16.bitmask(i8x16.eq(v128.load(a), v128.load(b)))) >= length;
}

@inline function findField(parent: i32, name: usize, length: usize): i32 {
  let bucket = bucketOf(parent, name, length);
  let field = <i32>load<u8>(bucket, FIELD_BY_HASH);
  while (field) {
    const at = FIELDS + field * 16;
    if (load<i32>(at) === parent && load<usize>(at, 8) === length && sameBytes(load<usize>(at, 4), name, length)) break;
    bucket = (bucket + 1) & (BUCKETS - 1);
    field = load<u8>(bucket, FIELD_BY_HASH);
  }
  return field;
}

@inline function skipSpace(at: usize): usize {
  let byte = byteAt(at);
  while (byte <= 0x20 && (byte === 0x20 || byte === 0x0a || byte === 0x0d || byte === 0x09)) byte = byteAt(++at);
  return at;
}

/** A bit for each quote, backslash or control character among 16 bytes. */
@inline function stringStops(at: usize): i32 {
  const bytes = v128.load(at);
  // Flipping bit 1 turns the quote into 0x20 and leaves control characters below it.
  const quoteOrControl = i8x16.le_u(v128.xor(bytes, i8x16.splat(2)), i8x16.splat(0x20));
  return i8x16.bitmask(v128.or(quoteOrControl, i8x16.eq(bytes, i8x16.splat(<i8>BACKSLASH))));
}

/** `at` is just past the opening quote. */
@inline function skipString(at: usize): usize {
  while (true) {
    const stops = stringStops(at) | (stringStops(at + 16) << 16);
    if (!stops) {
      at += 32;
      continue;
    }
    at += ctz(stops);
    if (byteAt(at) === QUOTE) return at + 1;
    if (byteAt(at) !== BACKSLASH) return 0;
    sawEscape = HAS_ESCAPES;
    do {
      if (byteAt(at + 1) === 0x75) {
        if (!(classAt(at + 2) & classAt(at + 3) & classAt(at + 4) & classAt(at + 5) & 1)) return 0;
        at += 6;
      } else {
        if (!(classAt(at + 1) & 2)) return 0;
        at += 2;
      }
    } while (byteAt(at) === BACKSLASH);
  }
}

/** Gives up unless there is at least one digit. */
@inline function skipDigits(at: usize): usize {
  const start = at;
  let run: usize;
  do {
    const digits = i8x16.le_u(i8x16.sub(v128.load(at), i8x16.splat(0x30)), i8x16.splat(9));
    run = ctz(~i8x16.bitmask(digits));
    at += run;
  } while (run === 16);
  return at > start ? at : 0;
}

@inline function skipNumber(at: usize): usize {
  if (byteAt(at) === 0x2d) at++;
  const start = at;
  at = skipDigits(at);
  if (!at || ((byteAt(start) === 0x30 ? 1 : 0) & (at > start + 1 ? 1 : 0))) return 0;
  if (byteAt(at) === 0x2e) {
    at = skipDigits(at + 1);
    if (!at) return 0;
  }
  if ((byteAt(at) | 0x20) !== 0x65) return at;
  at++;
  return skipDigits(byteAt(at) === 0x2b || byteAt(at) === 0x2d ? at + 1 : at);
}

/** `parent` is the field whose members to track, should the value be an object. */
@inline function skipValue(at: usize, parent: i32, depthLeft: i32): usize {
  const byte = byteAt(at);
  if (byte === QUOTE) return skipString(at + 1);
  // Little-endian "null", "fals" and "true".
  const word = load<u32>(at);
  if (word === 0x6c6c756e || word === 0x65757274) return at + 4;
  if (word === 0x736c6166) return byteAt(at + 4) === 0x65 ? at + 5 : 0;
  if (byte === 0x7b) return skipObject(at + 1, parent, depthLeft - 1);
  if (byte === 0x5b) return skipArray(at + 1, depthLeft - 1);
  return skipNumber(at);
}

function giveUp(reason: i32): usize {
  verdict = reason;
  return 0;
}

function skipArray(at: usize, depthLeft: i32): usize {
  if (depthLeft < 0) return giveUp(TOO_DEEP);
  at = skipSpace(at);
  if (byteAt(at) === 0x5d) return at + 1;
  while (true) {
    at = skipValue(at, UNTRACKED, depthLeft);
    if (!at) return 0;
    at = skipSpace(at);
    if (byteAt(at) !== 0x2c) return byteAt(at) === 0x5d ? at + 1 : 0;
    at = skipSpace(at + 1);
  }
}

@inline function note(field: i32, start: usize, end: usize): void {
  const byte = byteAt(start);
  let kind = NUMBER;
  if (byte === QUOTE) kind = STRING | sawEscape;
  else if (byte === 0x7b) kind = OBJECT;
  else if (byte === 0x5b) kind = ARRAY;
  else if (byte === 0x6e) kind = NULL;
  else if (byte === 0x66) kind = FALSE;
  else if (byte === 0x74) kind = TRUE;
  store<u8>(KINDS + field, kind);
  store<usize>(SPANS + field * 8, start);
  store<usize>(SPANS + field * 8, end, 4);
}

function skipObject(at: usize, parent: i32, depthLeft: i32): usize {
  if (depthLeft < 0) return giveUp(TOO_DEEP);
  at = skipSpace(at);
  if (byteAt(at) === 0x7d) return at + 1;
  while (true) {
    if (byteAt(at) !== QUOTE) return 0;
    const name = at + 1;
    sawEscape = 0;
    at = skipString(name);
    if (!at) return 0;
    let field = 0;
    if (parent !== UNTRACKED) {
      field = findField(parent, name, at - 1 - name);
      // An escaped key may spell a tracked name, and a repeated one replaces all that was noted below it.
      if (sawEscape || (field && load<u8>(KINDS + field))) verdict = UNDECIDED;
    }
    if (byteAt(at) !== 0x3a) {
      at = skipSpace(at);
      if (byteAt(at) !== 0x3a) return 0;
    }
    const start = skipSpace(at + 1);
    at = skipValue(start, field && load<i32>(FIELDS + field * 16, 12) ? field : UNTRACKED, depthLeft);
    if (!at) return 0;
    if (field) note(field, start, at);
    if (byteAt(at) !== 0x2c) {
      at = skipSpace(at);
      if (byteAt(at) !== 0x2c) return byteAt(at) === 0x7d ? at + 1 : 0;
    }
    at = skipSpace(at + 1);
  }
}

/** Scans `[start, end)`. At least 64 bytes of memory must follow `end`. */
export function scan(start: usize, end: usize, maxDepth: i32): i32 {
  for (let at = 0; at < MAX_FIELDS; at += 16) v128.store(KINDS + at, i8x16.splat(0));
  // No token holds a zero byte, so one at the end stops every loop without a bounds check.
  const displaced = byteAt(end);
  store<u8>(end, 0);
  verdict = VALID;
  sawEscape = 0;
  start = skipSpace(start);
  const valueEnd = skipValue(start, 0, maxDepth);
  if (valueEnd && skipSpace(valueEnd) === end) note(0, start, valueEnd);
  else if (verdict !== TOO_DEEP) verdict = INVALID;
  store<u8>(end, displaced);
  return verdict;
}
