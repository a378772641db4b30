// AssemblyScript. The plain post of the JSON record that was scanned last. The place of a cell is up to four of the
// scanner's fields, one to a byte, of which the first that has a value counts.
import * as Code from '../../shared/text/plain-codes';
import { MAX_FIELDS, parentOf } from '../fields';
import { ARRAY, KINDS, NULL, OBJECT, scanItem, scanLine, SPANS, STRING } from '../scanner';
import { decodeToUtf8 } from '../strings';
import { copy, copyText, isDigits, isUtf8, wholeNumber } from '../text';
import { beginPost, bitOf, CELLS, cellEnd, cellStart, copyId, copyName, endOfOwn, endPost, endWithOnlyLanguage, has, languageCode, leaveOut, nextByte, placeOfCell, PLAIN_ENDS, putSpan, RETWEET_START, roomOf } from './post';

const MAX_TEXT_BYTES = <usize>Code.MAX_TEXT_BYTES;
const NOT_PLAIN = -1;
const KINDS_OF_RECORD = memory.data(MAX_FIELDS + 16, 16);
const SHORT_STRING = memory.data(64, 16);

@inline function kindOf(field: i32): i32 {
  return load<u8>(KINDS + field);
}

/** Where the field's value starts and ends, without its quotation marks or brackets. */
@inline function startOf(field: i32): usize {
  return load<usize>(SPANS + field * 8) + 1;
}

@inline function endOf(field: i32): usize {
  return load<usize>(SPANS + field * 8, 4) - 1;
}

/** The cell's field if it is a string that no table would write for no value, or 0 if the record has none. */
function stringOf(cell: i32): i32 {
  for (let fields = <u32>placeOfCell(cell); fields; fields >>= 8) {
    const field = <i32>(fields & 0xff);
    if (kindOf(field) === STRING) {
      const first = load<u8>(startOf(field));
      const mayBeEmpty = first === 0x22 || first === 0x5c || first === 0x3c || (first | 0x20) === 0x6e;
      // An escape takes six bytes for a letter. Languages are short, and are never taken for no value.
      return mayBeEmpty && endOf(field) - startOf(field) <= 24 && cell !== Code.LANGUAGE_CELL && isShort(field) ? NOT_PLAIN : field;
    }
    if (kindOf(field) > NULL || kindOf(parentOf(field)) === ARRAY) return NOT_PLAIN;
  }
  return 0;
}

function isShort(field: i32): bool {
  return decodeToUtf8(startOf(field), endOf(field), SHORT_STRING) <= 4;
}

/** Says whether the record has the cell. */
function findCell(cell: i32): bool {
  const field = stringOf(cell);
  if (field > 0) putSpan(CELLS + cell * 8, startOf(field), endOf(field));
  return field > 0;
}

@inline function isShortInteger(field: i32): bool {
  return kindOf(field) > NULL && endOf(field) + 2 - startOf(field) <= 15 && isDigits(startOf(field) - 1, endOf(field) + 1);
}

/** The record's language if it is plain and none of those that are wanted, or else 0. */
function unwantedLanguage(): u32 {
  if (!placeOfCell(Code.WANTED_LANGUAGES) || !has(Code.LANGUAGE_CELL)) return 0;
  const code = languageCode(cellStart(Code.LANGUAGE_CELL), cellEnd(Code.LANGUAGE_CELL));
  for (let at = Code.WANTED_LANGUAGES; at < Code.PLACE_COUNT; at++) if (<u32>placeOfCell(at) === code) return 0;
  return code;
}

/** Says whether the field is a string, a short whole number, or surely without a value. */
function findOwn(cell: i32): bool {
  let field = placeOfCell(cell);
  const start = startOf(field);
  const end = endOf(field);
  if (kindOf(field) === STRING) {
    const length = end - start > <usize>Code.MAX_OWN_BYTES ? -1 : decodeToUtf8(start, end, roomOf(cell));
    putSpan(CELLS + cell * 8, roomOf(cell), roomOf(cell) + length);
    return length >= 0;
  }
  if (kindOf(field) > NULL) {
    putSpan(CELLS + cell * 8, start - 1, end + 1);
    return isShortInteger(field);
  }
  leaveOut(cell);
  while (field && kindOf(field) !== ARRAY) field = parentOf(field);
  return !field;
}

/** These write at `to`, and give the end, or 0 for what is not plain. */
function putString(field: i32, to: usize): usize {
  if (field <= 0 || endOf(field) - startOf(field) > MAX_TEXT_BYTES || !isUtf8(startOf(field), endOf(field))) return 0;
  const length = decodeToUtf8(startOf(field), endOf(field), to);
  return length > 0 ? to + length : 0;
}

function putText(cell: i32, to: usize): usize {
  const end = putString(stringOf(cell), to);
  return end ? copyText(to, end, to, false, true) : 0;
}

function putId(cell: i32, part: usize, to: usize): usize {
  const field = stringOf(cell);
  const end = field > 0 ? copyId(startOf(field), endOf(field), to, false) : 0;
  putSpan(part, to, end);
  return end;
}

function putList(cell: i32, part: usize, to: usize): usize {
  let fields = <u32>placeOfCell(cell);
  while (fields && kindOf(parentOf(fields & 0xff)) <= NULL) fields >>= 8;
  const field = <i32>(fields & 0xff);
  const list = parentOf(field);
  if (!field || kindOf(list) !== ARRAY || endOf(list) - startOf(list) > MAX_TEXT_BYTES) return 0;
  store<usize>(part, to);
  let at = startOf(list) < endOf(list) ? <i32>startOf(list) : 0;
  if (at) copy(KINDS, KINDS + MAX_FIELDS, KINDS_OF_RECORD);
  while (at && to) {
    at = scanItem(at, list, i32.MAX_VALUE);
    if (!at) break;
    const item = to + 2;
    to = at > 0 && kindOf(field) === STRING ? putString(field, item) : 0;
    store<u16>(item - 2, to - item);
    copy(KINDS_OF_RECORD, KINDS_OF_RECORD + MAX_FIELDS, KINDS);
  }
  store<usize>(part, to, 4);
  return to;
}

/** Writes the original's handle and text so that they are the retweet's text as well. */
function putOriginal(post: usize, to: usize, wantsText: bool): usize {
  const id = to;
  to = putId(Code.ORIGINAL_CELLS, post + Code.ORIGINAL_ID * 4, id);
  putSpan(post + Code.ORIGINAL_ID_OR_TEXT * 4, id, to);
  if (to) to = putId(Code.ORIGINAL_CELLS + 1, post + Code.ORIGINAL_USER_ID * 4, to);
  const field = stringOf(Code.ORIGINAL_CELLS + 2);
  const handleEnd = to && field > 0 ? copyName(startOf(field), endOf(field), to + 3, false) : 0;
  if (!handleEnd || !wantsText) return handleEnd;
  for (let at = to + 4; at < handleEnd; at++) if (load<u8>(at) === 0x20) return 0;
  store<u32>(to, RETWEET_START);
  // A colon and a space.
  store<u16>(handleEnd, 0x203a);
  const end = putText(Code.ORIGINAL_CELLS + 3, handleEnd + 2);
  putSpan(post + Code.ORIGINAL_HANDLE * 4, to + 4, handleEnd);
  putSpan(post + Code.ORIGINAL_TEXT * 4, handleEnd + 2, end);
  putSpan(post + Code.TEXT * 4, to, end);
  return end;
}

function putProfile(post: usize, to: usize): usize {
  const name = placeOfCell(Code.USER_NAME_CELL);
  const followers = placeOfCell(Code.FOLLOWERS_CELL);
  if (kindOf(name) !== STRING || endOf(name) - startOf(name) > <usize>Code.MAX_OWN_BYTES || !isShortInteger(followers)) return 0;
  const nameEnd = putString(name, to);
  if (!nameEnd) return 0;
  const end = copy(startOf(followers) - 1, endOf(followers) + 1, nameEnd);
  putSpan(post + Code.USER_NAME * 4, to, nameEnd);
  putSpan(post + Code.FOLLOWERS * 4, nameEnd, end);
  return end;
}

/** NaN if the record has no such cell, and less than 0 if that is not plain. */
function timeMs(): f64 {
  const field = stringOf(Code.TIME_MS_CELL);
  if (!field) return NaN;
  const time = field < 0 ? NaN : wholeNumber(startOf(field), endOf(field));
  return isNaN(time) ? -1 : time;
}

/** Adds the record's post, unless it is not plain or there is no room. Of the texts and lists it has the `parts` that are wanted. */
function takeRecord(parts: i32): bool {
  const post = beginPost();
  if (!post || !findCell(Code.TEXT_CELL) || !findCell(Code.ID_CELL) || !findCell(Code.USER_ID_CELL)) return false;
  if (!stringOf(Code.LANGUAGE_CELL)) leaveOut(Code.LANGUAGE_CELL);
  else if (!findCell(Code.LANGUAGE_CELL)) return false;
  // Every post is asked whether it has the own fields, so that a mistyped name is noticed.
  const unwanted = endOfOwn() === Code.OWN_CELLS ? unwantedLanguage() : 0;
  if (unwanted) return endWithOnlyLanguage(post, unwanted);

  const time = timeMs();
  if (stringOf(Code.IDENTITY_CELL) || !findCell(Code.HANDLE_CELL) || !findCell(Code.TIME_CELL)) return false;
  for (let cell = Code.OWN_CELLS; cell < endOfOwn(); cell++) if (!findOwn(cell)) return false;

  let to = nextByte();
  const isRetweet = kindOf(placeOfCell(Code.ORIGINAL_CELL)) === OBJECT;
  if (isRetweet) to = putOriginal(post, to, (parts & (bitOf(Code.TEXT) | bitOf(Code.ORIGINAL_HANDLE) | bitOf(Code.ORIGINAL_TEXT))) !== 0);
  else if (parts & (bitOf(Code.TEXT) | bitOf(Code.OWN_TEXT))) {
    const text = to;
    to = putText(Code.TEXT_CELL, text);
    putSpan(post + Code.TEXT * 4, text, to);
    putSpan(post + Code.OWN_TEXT * 4, text, to);
  }
  for (let list = 0; list < 3 && to; list++) {
    const part = Code.HASHTAGS + 2 * list;
    if (parts & bitOf(part)) to = putList((isRetweet ? Code.ORIGINAL_CELLS + 4 : Code.LIST_CELLS) + list, post + part * 4, to);
  }
  if (to && parts & bitOf(Code.USER_NAME)) to = putProfile(post, to);
  return to !== 0 && endPost(post, to, time);
}

/** Many lines of an archive of Twitter's stream say only that a tweet was deleted. */
function takeNotice(parts: i32): bool {
  const hasAuthor = kindOf(parentOf(placeOfCell(Code.USER_ID_CELL) & 0xff)) === OBJECT;
  if (!(parts & bitOf(Code.NOTICES)) || hasAuthor || kindOf(placeOfCell(Code.NOTICE_CELL)) !== OBJECT) return false;
  store<u32>(PLAIN_ENDS, load<u32>(PLAIN_ENDS, 8) + 1, 8);
  return true;
}

/**
 * Takes the lines of a block from `at` on, and gives the address of the first that it cannot take.
 * If that is a valid object, its fields are left noted. With negative `parts`, it takes none.
 */
export function takePlainLines(at: usize, end: usize, maxDepth: i32, parts: i32): usize {
  store<u8>(end, 0);
  for (let next = scanLine(at, maxDepth); next && parts >= 0 && (takeNotice(parts) || takeRecord(parts)); next = scanLine(at, maxDepth)) at = next;
  return at;
}
