// AssemblyScript. Gathers plain posts, as `shared/text/plain-posts.ts` describes them. Each test here and beside this
// file is true only for a value that `DescribedPost` gives as it is. Any other record is left to that class.
import * as Code from '../../shared/text/plain-codes';
import { copy, isDigits, repeatHash, within } from '../text';
import { usualTime } from '../times';

export const POST_BYTES: usize = Code.POST_WORDS * 4;
/** The start of the year 9999, from which on `timeOf` takes a time for a fault. */
const LATEST_MS: f64 = 253_370_764_800_000;
// Little-endian numbers: `nan`, which pandas writes in an empty cell, `und`, and `RT @`.
const NAN: u32 = 0x6e616e;
const UNDETERMINED: u32 = 0x646e75;
export const RETWEET_START: u32 = 0x40205452;

export const PLAIN_POSTS = memory.data(Code.MAX_POSTS * Code.POST_WORDS * 4, 64);
export const PLAIN_BYTES = memory.data(Code.MAX_BYTES, 64);
/** Three words: where the posts end, where their bytes do, and how many notices were among them. */
export const PLAIN_ENDS = memory.data<usize>([0, 0, 0]);
/** A word for each cell, which says where a record has it. */
export const PLAIN_PLACES = memory.data(Code.PLACE_COUNT * 4, 16);

/** Where the cells of the record in hand start and end. */
export const CELLS = memory.data(Code.CELL_COUNT * 8, 16);

const DECODED = memory.data((Code.CELL_COUNT - Code.OWN_CELLS) * (Code.MAX_OWN_BYTES + 64), 16);

/** Where the escapes of one of the `OWN_CELLS` may be undone. */
@inline export function roomOf(cell: i32): usize {
  return DECODED + (cell - Code.OWN_CELLS) * (Code.MAX_OWN_BYTES + 64);
}

@inline export function endOfOwn(): i32 {
  return placeOfCell(Code.END_OF_OWN);
}

@inline export function putSpan(at: usize, start: usize, end: usize): void {
  store<usize>(at, start);
  store<usize>(at, end, 4);
}

@inline export function partStart(post: usize, part: i32): usize {
  return load<usize>(post + part * 4);
}

@inline export function partEnd(post: usize, part: i32): usize {
  return load<usize>(post + part * 4, 4);
}

@inline export function endOfPosts(): usize {
  return load<usize>(PLAIN_ENDS);
}

@inline export function bitOf(part: i32): i32 {
  return 1 << part;
}

@inline export function placeOfCell(cell: i32): i32 {
  return load<i32>(PLAIN_PLACES + cell * 4);
}

/** For a cell that no record has, so that none lacks it. */
@inline export function leaveOut(cell: i32): void {
  store<i64>(CELLS + cell * 8, -1);
}

@inline export function has(cell: i32): bool {
  return load<i32>(CELLS + cell * 8) !== -1;
}

@inline export function cellStart(cell: i32): usize {
  return load<usize>(CELLS + cell * 8);
}

@inline export function cellEnd(cell: i32): usize {
  return load<usize>(CELLS + cell * 8, 4);
}

/**
 * Copies a name after its length, and gives the end, or 0. A plain name is in ASCII, has nothing to take off at its
 * ends, and is neither `[deleted]` nor an escape.
 */
@inline export function copyName(start: usize, end: usize, to: usize, inLowerCase: bool): usize {
  const length = end - start;
  const first = load<u8>(start);
  if (length - 1 >= <usize>Code.MAX_NAME_BYTES || first === 0x20 || first === 0x40 || first === 0x5b || load<u8>(end - 1) === 0x20) return 0;
  store<u8>(to, length);
  for (let done: usize = 0; done < length; done += 16) {
    const bytes = v128.load(start + done);
    const marks = v128.or(i8x16.eq(bytes, i8x16.splat(0x22)), i8x16.eq(bytes, i8x16.splat(0x5c)));
    const odd = ~i8x16.bitmask(v128.andnot(within(bytes, 0x20, 0x7e), marks)) & 0xffff;
    if (odd && done + ctz(odd) < length) return 0;
    v128.store(to + done, inLowerCase ? v128.or(bytes, v128.and(within(bytes, 0x41, 0x5a), i8x16.splat(0x20))) : bytes, 1);
  }
  return to + 1 + length;
}

/** The same for an id, which is digits, or a name that is too long to be `None` or `null`. */
@inline export function copyId(start: usize, end: usize, to: usize, inLowerCase: bool): usize {
  return (load<u8>(start) < 0x41 ? isDigits(start, end) : end - start > 4) ? copyName(start, end, to, inLowerCase) : 0;
}

/** The two or three small letters of a language, or 0. As in `normaliseLanguage`, `in` is `id` and `iw` is `he`. */
@inline export function languageCode(start: usize, end: usize): u32 {
  const length = end - start;
  const letters = <usize>ctz(~i8x16.bitmask(within(v128.load(start), 0x61, 0x7a)));
  const code = length - 2 < 2 && letters >= length ? load<u32>(start) & ((1 << (8 * <u32>length)) - 1) : 0;
  return code === NAN ? 0 : code === 0x6e69 ? 0x6469 : code === 0x7769 ? 0x6568 : code;
}

/** The address of an empty post, or 0 if there is no room. Its bytes may start at `nextByte`. */
@inline export function beginPost(): usize {
  const post = endOfPosts();
  if (post === PLAIN_POSTS + Code.MAX_POSTS * POST_BYTES || nextByte() - PLAIN_BYTES > <usize>(Code.MAX_BYTES - Code.MAX_POST_BYTES)) return 0;
  for (let at: usize = 0; at < POST_BYTES; at += 16) v128.store(post + at, i8x16.splat(0));
  return post;
}

@inline export function nextByte(): usize {
  return load<usize>(PLAIN_ENDS, 4);
}

@inline export function endWithOnlyLanguage(post: usize, language: u32): bool {
  store<u32>(post, language, Code.LANGUAGE * 4);
  store<usize>(PLAIN_ENDS, post + POST_BYTES);
  return true;
}

/** Gives the post its time, language, id, author and own values from `CELLS`, and keeps it if they are plain. `time` may be NaN. */
export function endPost(post: usize, to: usize, time: f64): bool {
  if (has(Code.TIME_CELL) && isNaN(time)) time = usualTime(cellStart(Code.TIME_CELL), cellEnd(Code.TIME_CELL));
  if (has(Code.TIME_CELL) && !(time > 0 && time < LATEST_MS)) return false;
  store<f64>(post, time, Code.TIME * 4);
  const language = has(Code.LANGUAGE_CELL) ? languageCode(cellStart(Code.LANGUAGE_CELL), cellEnd(Code.LANGUAGE_CELL)) : UNDETERMINED;
  if (!language) return false;
  store<u32>(post, language, Code.LANGUAGE * 4);

  const id = to;
  store<u8>(to++, 0);
  if (has(Code.ID_CELL)) to = copyId(cellStart(Code.ID_CELL), cellEnd(Code.ID_CELL), id, false);
  if (!to) return false;
  const handle = to++;
  putSpan(post + Code.ID * 4, id, handle);
  if (has(Code.HANDLE_CELL)) to = copyName(cellStart(Code.HANDLE_CELL), cellEnd(Code.HANDLE_CELL), handle, false);
  if (!to) return false;
  putSpan(post + Code.HANDLE * 4, handle + 1, to);

  // Where there is no id of the author, the handle in lower case stands for it.
  const folded = to;
  if (has(Code.USER_ID_CELL)) to = copyId(cellStart(Code.USER_ID_CELL), cellEnd(Code.USER_ID_CELL), folded, true);
  else if (has(Code.HANDLE_CELL)) to = copyName(cellStart(Code.HANDLE_CELL), cellEnd(Code.HANDLE_CELL), folded, true);
  if (!to) return false;
  const foldedEnd = to;
  if (has(Code.USER_ID_CELL)) to = copyName(cellStart(Code.USER_ID_CELL), cellEnd(Code.USER_ID_CELL), foldedEnd, false);
  if (foldedEnd > folded) {
    putSpan(post + Code.FOLDED_USER_ID * 4, folded, foldedEnd);
    putSpan(post + Code.USER_ID * 4, to > foldedEnd ? foldedEnd : folded, to);
  }

  for (let cell = Code.OWN_CELLS; cell < endOfOwn(); cell++) {
    if (cellEnd(cell) - cellStart(cell) > <usize>Code.MAX_OWN_BYTES) return false;
    const value = to;
    if (has(cell)) to = copy(cellStart(cell), cellEnd(cell), to);
    putSpan(post + (Code.OWN_VALUES + 2 * (cell - Code.OWN_CELLS)) * 4, value, to);
  }

  let hash: f64 = NaN;
  if (has(Code.ID_CELL) && foldedEnd > folded) hash = repeatHash(id + 1, handle, folded + 1, foldedEnd, false);
  else if (has(Code.ID_CELL)) hash = repeatHash(id + 1, handle, partStart(post, Code.TEXT), partEnd(post, Code.TEXT), true);
  store<f64>(post, hash, Code.REPEAT_HASH * 4);
  putSpan(PLAIN_ENDS, post + POST_BYTES, to);
  return true;
}
