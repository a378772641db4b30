// AssemblyScript. Selects plain posts and sums them up, for `RecordSelector`.
import * as Code from '../../shared/text/plain-codes';
import { wholeNumber } from '../text';
import { endOfPosts, partEnd, partStart, PLAIN_ENDS, PLAIN_POSTS, POST_BYTES } from './post';

/** Holds what a function here is given as a list, or gives as one. */
export const PLAIN_NOTES = memory.data((Code.MAX_POSTS + 4) * 8, 16);

@inline function languageOf(post: usize): u32 {
  return load<u32>(post, Code.LANGUAGE * 4);
}

/** Notes two words for each language: its code and its posts. Gives how many there are. */
export function countLanguages(): usize {
  let end = PLAIN_NOTES;
  for (let post = PLAIN_POSTS; post < endOfPosts(); post += POST_BYTES) {
    store<u64>(end, languageOf(post));
    let at = PLAIN_NOTES;
    while (load<u32>(at) !== languageOf(post)) at += 8;
    store<u32>(at, load<u32>(at, 4) + 1, 4);
    end = max(end, at + 8);
  }
  return (end - PLAIN_NOTES) / 8;
}

/** Moves a post up to those that were kept before it, and gives their new end. */
@inline function keep(post: usize, kept: usize): usize {
  for (let at: usize = 0; at < POST_BYTES; at += 16) v128.store(kept + at, v128.load(post + at));
  return kept + POST_BYTES;
}

/** Keeps the posts whose language is among the first `count` words of the notes. */
export function keepLanguages(count: usize): void {
  let kept = PLAIN_POSTS;
  for (let post = PLAIN_POSTS; post < endOfPosts(); post += POST_BYTES) {
    let index: usize = 0;
    while (index < count && load<u32>(PLAIN_NOTES + index * 4) !== languageOf(post)) index++;
    if (index < count) kept = keep(post, kept);
  }
  store<usize>(PLAIN_ENDS, kept);
}

/** Keeps the posts whose part is a number from `least` to `most`. Does nothing, and says so, if one has another value. */
export function keepNumbers(part: i32, least: f64, most: f64): bool {
  for (let post = PLAIN_POSTS, note = PLAIN_NOTES; post < endOfPosts(); post += POST_BYTES, note += 8) {
    store<f64>(note, wholeNumber(partStart(post, part), partEnd(post, part)));
    if (isNaN(load<f64>(note)) && partEnd(post, part) > partStart(post, part)) return false;
  }
  let kept = PLAIN_POSTS;
  for (let post = PLAIN_POSTS, note = PLAIN_NOTES; post < endOfPosts(); post += POST_BYTES, note += 8)
    if (load<f64>(note) >= least && load<f64>(note) <= most) kept = keep(post, kept);
  store<usize>(PLAIN_ENDS, kept);
  return true;
}

/**
 * Notes doubles: the first time, the last, the retweets, the posts without an author, and then the hash of each post
 * that has one. Gives how many there are.
 */
export function summarise(): usize {
  let first: f64 = Infinity;
  let last: f64 = -Infinity;
  let retweets = 0;
  let withoutAuthor = 0;
  let end = PLAIN_NOTES + 32;
  for (let post = PLAIN_POSTS; post < endOfPosts(); post += POST_BYTES) {
    const time = load<f64>(post, Code.TIME * 4);
    if (time < first) first = time;
    if (time > last) last = time;
    retweets += i32(partStart(post, Code.ORIGINAL_USER_ID) !== 0);
    withoutAuthor += i32(partStart(post, Code.USER_ID) === 0);
    store<f64>(end, load<f64>(post, Code.REPEAT_HASH * 4));
    if (!isNaN(load<f64>(end))) end += 8;
  }
  store<f64>(PLAIN_NOTES, first);
  store<f64>(PLAIN_NOTES, last, 8);
  store<f64>(PLAIN_NOTES, retweets, 16);
  store<f64>(PLAIN_NOTES, withoutAuthor, 24);
  return (end - PLAIN_NOTES) / 8;
}
