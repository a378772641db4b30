// AssemblyScript. The plain posts of a table. The place of a cell is its position in a row, or the address of its
// column's spans. It is negative where the table has no such column.
import * as Code from '../../shared/text/plain-codes';
import { cellCount, firstByteOf, isRegular, scanRow, startOf, textEnd, textOf } from '../rows';
import { storeUtf8 } from '../strings';
import { byHighHalf, byLowHalf, copy, copyText, firstBytes, isUtf8, mayHoldEscapes, within } from '../text';
import { beginPost, bitOf, CELLS, cellEnd, cellStart, copyName, endOfOwn, endPost, leaveOut, nextByte, placeOfCell, putSpan, RETWEET_START, roomOf } from './post';

const MAX_TEXT_BYTES = <usize>Code.MAX_TEXT_BYTES;

/** For each byte, how much a cell that starts with it says that its row is no header. */
export const PLAIN_EVIDENCE = memory.data(512, 16);
const UNQUOTED = memory.data(Code.MAX_TEXT_BYTES + 64, 16);

// A byte has a class if the entries for both of its halves do. The first three classes are those of `Code.SIGNS`.
const AMPERSAND_OR_RETURN: u32 = 8 | 16;
/** A `<` or a backslash, either of which may start an escape. */
const ESCAPE: u32 = 32;
const BEYOND_ASCII: u32 = 128;
const BY_LOW_HALF = memory.data<u8>([130, 128, 128, 129, 128, 128, 136, 128, 128, 128, 128, 128, 160, 144, 128, 132]);
const BY_HIGH_HALF = memory.data<u8>([16, 0, 13, 32, 2, 32, 0, 0, 128, 128, 128, 128, 128, 128, 128, 128]);

/** Copies a text, and gives the classes of its bytes. */
@inline function copyAndClassify(at: usize, length: usize, to: usize): u32 {
  let seen = i8x16.splat(0);
  for (let done: usize = 0; done < length; done += 16) {
    const bytes = firstBytes(at + done, length - done);
    v128.store(to + done, bytes);
    seen = v128.or(seen, v128.and(byLowHalf(BY_LOW_HALF, bytes), byHighHalf(BY_HIGH_HALF, bytes)));
  }
  let classes = <u64>(i64x2.extract_lane(seen, 0) | i64x2.extract_lane(seen, 1));
  classes |= classes >> 32;
  classes |= classes >> 16;
  return <u32>(classes | (classes >> 8)) & 0xff;
}

/** Writes a text as `sortableId` does, after a character whose number is its length in UTF-16. Gives the end. */
function putAsId(start: usize, end: usize, to: usize): usize {
  let length: u32 = 0;
  for (let at = start; at < end; at += 16) {
    const bytes = v128.load(at);
    const own = (1 << min(<u32>(end - at), 16)) - 1;
    length += popcnt(~i8x16.bitmask(within(bytes, 0x80, 0xbf)) & own) + popcnt(i8x16.bitmask(within(bytes, 0xf0, 0xff)) & own);
  }
  return copy(start, end, storeUtf8(to, length));
}

/** Finds the original in a text like `RT @handle: text`, as `retweetedIn` does. Gives the end of what it adds, or 0. */
function putOriginal(post: usize, text: usize, end: usize, parts: i32): usize {
  const handle = text + 4;
  let colon = handle;
  while (colon < end && load<u8>(colon) > 0x20 && load<u8>(colon) !== 0x3a) colon++;
  const original = colon + 1 + usize(load<u8>(colon, 1) === 0x20);
  if (original >= end || load<u8>(colon) !== 0x3a || parts & bitOf(Code.ORIGINAL_ID)) return 0;
  const idEnd = copyName(handle, colon, end, true);
  putSpan(post + Code.ORIGINAL_USER_ID * 4, end, idEnd);
  putSpan(post + Code.AUTHOR_OF_TEXT * 4, end, idEnd);
  putSpan(post + Code.ORIGINAL_HANDLE * 4, handle, colon);
  putSpan(post + Code.ORIGINAL_TEXT * 4, original, end);
  if (!idEnd || !(parts & bitOf(Code.ORIGINAL_ID_OR_TEXT))) return idEnd;
  const to = putAsId(original, end, idEnd);
  putSpan(post + Code.ORIGINAL_ID_OR_TEXT * 4, idEnd, to);
  return to;
}

/** Adds the post of `CELLS`, unless it is not plain or there is no room. */
function takePost(time: f64, hasEntities: bool, parts: i32): bool {
  const post = beginPost();
  const source = cellStart(Code.TEXT_CELL);
  const length = cellEnd(Code.TEXT_CELL) - source;
  if (!post || !source || length > MAX_TEXT_BYTES) return false;
  const text = nextByte();
  const classes = copyAndClassify(source, length, text);
  if (classes & BEYOND_ASCII && !isUtf8(source, source + length)) return false;
  if (classes & (BEYOND_ASCII | ESCAPE) && mayHoldEscapes(source, source + length)) return false;
  let end = classes & AMPERSAND_OR_RETURN ? copyText(source, source + length, text, true, hasEntities) : text + length;
  putSpan(post + Code.TEXT * 4, text, end);
  // The wide forms of both signs are beyond ASCII.
  store<u32>(post, classes & BEYOND_ASCII ? classes | Code.HAS_HASH | Code.HAS_AT_SIGN : classes, Code.SIGNS * 4);
  if (end >= text + 4 && load<u32>(text) === RETWEET_START) end = putOriginal(post, text, end, parts);
  else putSpan(post + Code.OWN_TEXT * 4, text, end);
  return end !== 0 && endPost(post, end, time);
}

@inline function looksLikeData(width: i32): bool {
  let sum = 0;
  for (let column = 0; column < width && sum < width; column++) sum += load<u16>(PLAIN_EVIDENCE + firstByteOf(column) * 2);
  return sum >= width;
}

/** Takes the rows of a delimited text from `at` on, and gives the address of the first that it cannot take. */
export function takePlainRows(at: usize, end: usize, width: i32, maySpanLines: bool, hasEntities: bool, parts: i32): usize {
  while (at < end) {
    const next = scanRow(at, end, false);
    if (!next || cellCount() !== width || !isRegular(maySpanLines) || !looksLikeData(width)) break;
    for (let cell = 0; cell < endOfOwn(); cell++) {
      const column = placeOfCell(cell);
      leaveOut(cell);
      if (column < 0) continue;
      if (startOf(column + 1) - startOf(column) > <usize>(cell < Code.OWN_CELLS ? Code.MAX_TEXT_BYTES : Code.MAX_OWN_BYTES)) return at;
      // An id, a name or a time that has escapes is not plain.
      const start = textOf(column, cell < Code.TEXT_CELL ? 0 : cell === Code.TEXT_CELL ? UNQUOTED : roomOf(cell));
      putSpan(CELLS + cell * 8, start, textEnd);
    }
    if (!takePost(NaN, hasEntities, parts)) break;
    at = next;
  }
  return at;
}

/** The same for rows `[row, end)` of columns. The place of the time has doubles and no spans. */
export function takePlainCells(row: i32, end: i32, hasEntities: bool, parts: i32): i32 {
  const hasTimes = placeOfCell(Code.TIME_CELL) >= 0;
  for (; row < end; row++) {
    for (let cell = 0; cell < endOfOwn(); cell++) {
      if (placeOfCell(cell) < 0) leaveOut(cell);
      else store<u64>(CELLS + cell * 8, load<u64>(placeOfCell(cell) + row * 8));
      // Such a cell is not always empty.
      if (cell >= Code.OWN_CELLS && !cellStart(cell)) return row;
    }
    const time = hasTimes ? load<f64>(CELLS + Code.TIME_CELL * 8) : NaN;
    if (hasTimes) putSpan(CELLS + Code.TIME_CELL * 8, 0, 0);
    if ((hasTimes && isNaN(time)) || !takePost(time, hasEntities, parts)) break;
  }
  return row;
}
