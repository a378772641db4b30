// AssemblyScript. Checks one JSON text against the whole grammar and notes where the tracked fields
// lie, building nothing. Parsing functions return the address after what they read, or 0 to give up.
import { asParent, findField, MAX_FIELDS, trackField, UNTRACKED } from './fields';
import { FIRST_PLACE, fits, forgetGuesses, Guess, guessAfter, guessInside, NO_PARENT, placeOf, placeOfList, remember, swapWithFormer } from './key-guesses';
import { bitsOfTwo, endOfString } from './string-ends';
import { within } from './text';

// Keep these two lists equal to those in shared/formats/json/fields.ts and shared/formats/json/scanner.ts.
export const NULL = 1;
const FALSE = 2;
const TRUE = 3;
const NUMBER = 4;
export const STRING = 5;
export const ARRAY = 6;
export const OBJECT = 7;

const VALID = 0;
const INVALID = 1;
const UNDECIDED = 2;
const TOO_DEEP = 3;

const QUOTE: u32 = 0x22;

/** Per field: its kind as a byte, and its start and end as two words. Field 0 is the whole text. */
export const KINDS = memory.data(MAX_FIELDS, 16);
export const SPANS = memory.data(MAX_FIELDS * 8, 16);

let verdict = VALID;
let staysInLine = false;
let guessesMaySpanLines = false;

/** Tracks the member `name` of the field `parent`. The name must stay where it is. */
export function track(field: i32, parent: i32, name: usize, length: usize): void {
  trackField(field, parent, name, length);
  forgetGuesses();
}

@inline function byteAt(at: usize): u32 {
  return load<u8>(at);
}

function skipSpace(at: usize): usize {
  for (let byte = byteAt(at); byte === 0x20 || byte === 0x0a || byte === 0x0d || byte === 0x09; byte = byteAt(++at)) {
    if (byte === 0x0a && staysInLine) break;
    if (byte === 0x0a) guessesMaySpanLines = true;
  }
  return at;
}

/** Gives up unless there is at least one digit. */
@inline function skipDigits(at: usize): usize {
  const start = at;
  while (byteAt(at) - 0x30 < 10) at++;
  return at > start ? at : 0;
}

function skipNumber(at: usize): usize {
  if (byteAt(at) === 0x2d) at++;
  at = byteAt(at) === 0x30 ? at + 1 : skipDigits(at);
  if (!at) return 0;
  if (byteAt(at) === 0x2e) {
    at = skipDigits(at + 1);
    if (!at) return 0;
  }
  if ((byteAt(at) | 0x20) !== 0x65) return at;
  at++;
  return skipDigits(byteAt(at) === 0x2b || byteAt(at) === 0x2d ? at + 1 : at);
}

/** Nearly every number is a whole one, whose end two vectors find. */
@inline function skipLikelyInteger(at: usize): usize {
  const length = <usize>ctz(~bitsOfTwo(within(v128.load(at), 0x30, 0x39), within(v128.load(at, 16), 0x30, 0x39)));
  const next = byteAt(at + length);
  const hasLeadingZero = <u32>(byteAt(at) === 0x30) & <u32>(length > 1);
  if (hasLeadingZero || length - 1 >= 31 || next === 0x2e || (next | 0x20) === 0x65) return skipNumber(at);
  return at + length;
}

/** The last four letters of `null`, `true` and `false`, little-endian, by the first. */
const WORD_ENDS = memory.data(256 * 4, 4);
store<u32>(WORD_ENDS + 0x6e * 4, 0x6c6c756e);
store<u32>(WORD_ENDS + 0x74 * 4, 0x65757274);
store<u32>(WORD_ENDS + 0x66 * 4, 0x65736c61);

@inline function skipWord(at: usize, byte: u32): usize {
  const end = at + 4 + <usize>(byte === 0x66);
  // A plain 0 would be compiled without a branch, and the next member would have to wait for this test.
  if (load<u32>(end - 4) !== load<u32>(byte * 4, WORD_ENDS)) return giveUp(INVALID);
  return end;
}

/** `byte` is the value's first. `field` is 0 unless it is tracked, and `place` is that of its key. */
@inline function skipValue(at: usize, byte: u32, field: i32, place: usize, depthLeft: i32): usize {
  if (byte === QUOTE) return endOfString(at + 1);
  // `[` and `{` differ in one bit.
  if ((byte | 0x20) !== 0x7b) return byte <= 0x39 ? skipLikelyInteger(at) : skipWord(at, byte);
  if (depthLeft === 0) return giveUp(TOO_DEEP);
  if (byte === 0x7b) return skipObject(at, asParent(field), place, depthLeft - 1);
  return byteAt(at + 1) === 0x5d ? at + 2 : skipArray(at + 1, place, depthLeft - 1);
}

/** `parent` is the field whose members to track, should the value be an object. */
function skipOutermost(at: usize, parent: i32, place: usize, maxDepth: i32): usize {
  return byteAt(at) === 0x7b ? skipObject(at, parent, place, maxDepth - 1) : skipValue(at, byteAt(at), 0, place, maxDepth);
}

function giveUp(reason: i32): usize {
  verdict = reason;
  return 0;
}

function skipArray(at: usize, place: usize, depthLeft: i32): usize {
  if (byteAt(at) <= 0x20) at = skipSpace(at);
  if (byteAt(at) === 0x5d) return at + 1;
  while (true) {
    at = skipValue(at, byteAt(at), 0, place, depthLeft);
    if (!at) return 0;
    if (byteAt(at) <= 0x20) at = skipSpace(at);
    if (byteAt(at) !== 0x2c) return byteAt(at) === 0x5d ? at + 1 : 0;
    if (byteAt(++at) <= 0x20) at = skipSpace(at);
  }
}

/** A value's kind, by its first byte. */
const KIND_BY_BYTE = memory.data(256);
for (let byte = 0; byte < 256; byte++) store<u8>(KIND_BY_BYTE + byte, NUMBER);
store<u8>(KIND_BY_BYTE + QUOTE, STRING);
store<u8>(KIND_BY_BYTE + 0x7b, OBJECT);
store<u8>(KIND_BY_BYTE + 0x5b, ARRAY);
store<u8>(KIND_BY_BYTE + 0x6e, NULL);
store<u8>(KIND_BY_BYTE + 0x66, FALSE);
store<u8>(KIND_BY_BYTE + 0x74, TRUE);

@inline function note(field: i32, start: usize, end: usize): void {
  // A repeated key replaces all that was noted below the first.
  if (load<u8>(KINDS + field)) verdict = UNDECIDED;
  store<u8>(KINDS + field, load<u8>(byteAt(start), KIND_BY_BYTE));
  store<usize>(SPANS + field * 8, start);
  store<usize>(SPANS + field * 8, end, 4);
}

function hasBackslash(at: usize, end: usize): bool {
  while (at < end && byteAt(at) !== 0x5c) at++;
  return at < end;
}

/** Reads from a brace or a comma up to the next value, and makes that the guess. Returns false to give up. */
function learnKey(guess: Guess, start: usize, parent: i32, holder: usize): bool {
  swapWithFormer(guess);
  if (fits(guess, start, parent)) return true;
  const name = skipSpace(skipSpace(start) + 1) + 1;
  if (byteAt(name - 1) !== QUOTE) return false;
  const keyEnd = endOfString(name);
  if (!keyEnd) return false;
  const nameEnd = keyEnd - 1;
  const colon = skipSpace(keyEnd);
  if (byteAt(colon) !== 0x3a) return false;
  const field = parent === UNTRACKED ? 0 : findField(parent, name, nameEnd - name);
  // An escaped key may spell a tracked name.
  const isUndecided = parent !== UNTRACKED && hasBackslash(name, nameEnd);
  if (isUndecided) verdict = UNDECIDED;
  remember(guess, start, skipSpace(colon + 1), isUndecided ? NO_PARENT : parent, field, placeOf(holder, name, nameEnd));
  return true;
}

/** `at` is at the opening brace. */
function skipObject(at: usize, parent: i32, holder: usize, depthLeft: i32): usize {
  let guess = guessInside(holder);
  if (!fits(guess, at, parent)) {
    const next = skipSpace(at + 1);
    if (byteAt(next) === 0x7d) return next + 1;
    if (!learnKey(guess, at, parent, holder)) return 0;
  }
  while (true) {
    const field = guess.field;
    const place = guess.place;
    let start = at + guess.length;
    let byte = byteAt(start);
    if (byte <= 0x20) {
      start = skipSpace(start);
      byte = byteAt(start);
    }
    at = skipValue(start, byte, field, place, depthLeft);
    if (!at) return 0;
    if (field) note(field, start, at);
    guess = guessAfter(place);
    if (fits(guess, at, parent)) continue;
    let next = at;
    if (byteAt(next) <= 0x20) next = skipSpace(next);
    if (byteAt(next) !== 0x2c) return byteAt(next) === 0x7d ? next + 1 : 0;
    if (!learnKey(guess, at, parent, holder)) return 0;
  }
}

/**
 * Notes the tracked members of one item in a list that `scan` has accepted. `at` is past the `[` or a comma.
 * Returns where the next item starts; 0 if there was no item, and -1 if its keys have to be parsed.
 */
export function scanItem(at: usize, list: i32, maxDepth: i32): i32 {
  at = skipSpace(at);
  if (byteAt(at) === 0x5d) return 0;
  verdict = VALID;
  at = skipSpace(skipOutermost(at, list, placeOfList(list), maxDepth));
  if (verdict !== VALID) return -1;
  return <i32>at + <i32>(byteAt(at) === 0x2c);
}

@inline function beginText(): void {
  for (let at = 0; at < MAX_FIELDS; at += 16) v128.store(KINDS + at, i8x16.splat(0));
  verdict = VALID;
}

/**
 * Scans a line whose end is not known, and gives the address of the next. Gives 0 unless it is just one valid object.
 * The block must end in a zero byte.
 */
export function scanLine(start: usize, maxDepth: i32): usize {
  if (guessesMaySpanLines) forgetGuesses();
  guessesMaySpanLines = false;
  beginText();
  staysInLine = true;
  const end = byteAt(start) === 0x7b ? skipObject(start, 0, FIRST_PLACE, maxDepth - 1) : 0;
  staysInLine = false;
  const lineFeed = end + <usize>(byteAt(end) === 0x0d);
  if (!end || verdict !== VALID || byteAt(lineFeed) !== 0x0a) return 0;
  note(0, start, end);
  return lineFeed + 1;
}

/** Scans `[start, end)`. At least 128 bytes of memory must follow `end`. */
export function scan(start: usize, end: usize, maxDepth: i32): i32 {
  beginText();
  // No token holds a zero byte, so one at the end stops every loop without a bounds check.
  const displaced = byteAt(end);
  store<u8>(end, 0);
  start = skipSpace(start);
  const valueEnd = skipOutermost(start, 0, FIRST_PLACE, maxDepth);
  if (valueEnd && skipSpace(valueEnd) === end) note(0, start, valueEnd);
  else if (verdict !== TOO_DEEP) verdict = INVALID;
  store<u8>(end, displaced);
  return verdict;
}
