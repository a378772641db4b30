// AssemblyScript. Lists the values that plain posts have in one field, for `shared/jobs/fields/plain.ts`. A post that
// needs more rules than these is called odd, and is left to the caller.
import * as Code from '../../shared/text/plain-codes';
import { copy, isUtf8, lowerAscii, nextWordWithSign, usualSignedWord, WORD_END } from '../text';
import { endOfOwn, endOfPosts, partEnd, partStart, PLAIN_POSTS, POST_BYTES, putSpan } from './post';

const OWN_COUNT = Code.CELL_COUNT - Code.OWN_CELLS;

/** The values, as a `Column` has them. No two of them come from less than three bytes, but for one of each own cell. */
export const PLAIN_LISTED = memory.data((Code.MAX_BYTES / 3 + Code.MAX_POSTS * OWN_COUNT) * 12, 16);
export const PLAIN_LISTED_BYTES = memory.data(Code.MAX_BYTES + Code.MAX_POSTS * OWN_COUNT * Code.MAX_PREFIX_BYTES, 16);
/** Two words for each odd post: its row, and the address in `PLAIN_LISTED` before which its values belong. */
export const PLAIN_ODD_POSTS = memory.data(Code.MAX_POSTS * 8, 16);
/** Three words: where each of those three ends. */
export const PLAIN_LISTED_ENDS = memory.data(12, 4);
/** What goes before the value of each own cell. */
export const PLAIN_PREFIXES = memory.data(OWN_COUNT * Code.MAX_PREFIX_BYTES + 16, 16);

let row = 0;
let shift: usize = 0;
let valuesEnd: usize = 0;
let bytesEnd: usize = 0;

/** The caller will put the bytes at `address` of its own memory. */
export function beginValues(firstRow: i32, address: usize): void {
  row = firstRow;
  shift = address - PLAIN_LISTED_BYTES;
  valuesEnd = PLAIN_LISTED;
  bytesEnd = PLAIN_LISTED_BYTES;
  putSpan(PLAIN_LISTED_ENDS, valuesEnd, bytesEnd);
  store<usize>(PLAIN_LISTED_ENDS, PLAIN_ODD_POSTS, 8);
}

/** Adds the bytes that were written from `bytesEnd` up to here. Gives false for an `end` of 0. */
@inline function addValue(end: usize): bool {
  store<i32>(valuesEnd, row);
  putSpan(valuesEnd + 4, bytesEnd + shift, end + shift);
  valuesEnd += 12;
  bytesEnd = end;
  return end !== 0;
}

/** Keeps the values that the post has added, or takes them back. */
@inline function endRow(isPlain: bool): void {
  if (!isPlain) {
    valuesEnd = load<usize>(PLAIN_LISTED_ENDS);
    bytesEnd = load<usize>(PLAIN_LISTED_ENDS, 4);
    const odd = load<usize>(PLAIN_LISTED_ENDS, 8);
    putSpan(odd, row, valuesEnd);
    store<usize>(PLAIN_LISTED_ENDS, odd + 8, 8);
  }
  putSpan(PLAIN_LISTED_ENDS, valuesEnd, bytesEnd);
  row++;
}

export function listBytes(part: i32, skippedBytes: usize, whenEmpty: i32): void {
  for (let post = PLAIN_POSTS; post < endOfPosts(); post += POST_BYTES) {
    const isEmpty = partEnd(post, part) === partStart(post, part);
    if (!isEmpty) addValue(copy(partStart(post, part) + skippedBytes, partEnd(post, part), bytesEnd));
    else if (whenEmpty === Code.EMPTY_VALUE) addValue(bytesEnd);
    endRow(!isEmpty || whenEmpty !== Code.LEFT_TO_CALLER);
  }
}

export function listLanguages(): void {
  for (let post = PLAIN_POSTS; post < endOfPosts(); post += POST_BYTES) {
    store<u32>(bytesEnd, load<u32>(post, Code.LANGUAGE * 4));
    endRow(addValue(bytesEnd + 2 + usize(load<u8>(bytesEnd, 2) !== 0)));
  }
}

@inline function isVisible(at: usize): bool {
  return <u32>load<u8>(at) - 0x21 < 0x5e;
}

/** `cells` has a bit for each own cell that is wanted. A value is plain if it is valid, and has nothing to trim. */
export function listOwnValues(cells: i32, whenEmpty: i32): void {
  for (let post = PLAIN_POSTS; post < endOfPosts(); post += POST_BYTES) {
    let isPlain = true;
    for (let own = 0; own < endOfOwn() - Code.OWN_CELLS; own++) {
      const start = partStart(post, Code.OWN_VALUES + 2 * own);
      const end = partEnd(post, Code.OWN_VALUES + 2 * own);
      if (!((cells >> own) & 1) || (start === end && whenEmpty === Code.NO_VALUE)) continue;
      if (start < end && !(isVisible(start) && isVisible(end - 1) && isUtf8(start, end))) isPlain = false;
      const prefix = PLAIN_PREFIXES + own * Code.MAX_PREFIX_BYTES;
      addValue(copy(start, end, copy(prefix + 1, prefix + 1 + load<u8>(prefix), bytesEnd)));
    }
    endRow(isPlain);
  }
}

@inline function addSignedWords(at: usize, end: usize, sign: u32): bool {
  for (at = nextWordWithSign(at, end, sign); at; at = nextWordWithSign(load<usize>(WORD_END), end, sign))
    if (!addValue(usualSignedWord(at, load<usize>(WORD_END), sign, bytesEnd))) return false;
  return true;
}

/** An item that starts with a letter has no sign to take off. No link is plain. */
@inline function addItems(at: usize, end: usize, part: i32): bool {
  for (; at < end; at += 2 + load<u16>(at))
    if (part === Code.LINKS || load<u8>(at, 2) <= 0x40 || !addValue(lowerAscii(at + 2, at + 2 + load<u16>(at), bytesEnd))) return false;
  return true;
}

/** The items of a list, or else the words of the text with the `sign`, which is `signBit` among the `SIGNS`. */
export function listSigned(part: i32, sign: u32, signBit: u32): void {
  for (let post = PLAIN_POSTS; post < endOfPosts(); post += POST_BYTES) {
    // The handle before a retweet's text is no mention.
    const text = part === Code.MENTIONS && partStart(post, Code.ORIGINAL_TEXT) ? Code.ORIGINAL_TEXT : Code.TEXT;
    if (load<u32>(post, Code.SIGNS * 4) & signBit) endRow(addSignedWords(partStart(post, text), partEnd(post, text), sign));
    else endRow(addItems(partStart(post, part), partEnd(post, part), part));
  }
}
