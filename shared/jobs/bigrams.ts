import type { Post } from '../records.ts';
import { KeyBuilder, SEPARATOR } from '../tally/key.ts';
import type { Tally } from '../tally/tally.ts';
import { cleanWords, comparable } from '../text/words.ts';
import type { Job } from './job.ts';

export type BigramRow = { language: string; first: string; second: string; count: number };

const encoded = new KeyBuilder();
const groupKey = new KeyBuilder();

/** The length in bytes of the Unicode White_Space character at `at`, or 0. */
function whiteSpaceLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at]!;
  if (lead <= 0x20) return lead === 0x20 || (lead >= 0x09 && lead <= 0x0d) ? 1 : 0;
  if (lead < 0xc2) return 0;
  if (lead === 0xc2) return bytes[at + 1] === 0x85 || bytes[at + 1] === 0xa0 ? 2 : 0;
  if (lead < 0xe1 || lead > 0xe3) return 0;
  const code = ((lead & 0x0f) << 12) | ((bytes[at + 1]! & 0x3f) << 6) | (bytes[at + 2]! & 0x3f);
  if (code >= 0x2000 && code <= 0x200a) return 3;
  return code === 0x1680 || code === 0x2028 || code === 0x2029 || code === 0x202f || code === 0x205f || code === 0x3000
    ? 3
    : 0;
}

/**
 * Works on bytes, to make no string per word. Each key is made where its two words lie: the space between them
 * becomes a separator, and the group is written over the text before them, which has been counted.
 */
function countPairs(tally: Tally, text: string, group: string): void {
  const groupLength = groupKey.set([group, '']).length;
  const groupBytes = groupKey.bytes;
  const { bytes, data, length } = encoded.set([group, comparable(text), '']);
  // A space after the last word ends it like any other.
  bytes[length - 1] = 0x20;
  let firstStart = 0;
  let firstEnd = 0;
  for (let at = groupLength; at < length; ) {
    let start = at;
    while (whiteSpaceLength(bytes, at) === 0) at++;
    let end = at;
    at += whiteSpaceLength(bytes, at);
    if (end === start) continue;
    if (firstEnd > 0) {
      const gap = start - firstEnd - 1;
      if (gap > 0) bytes.copyWithin(start - gap, start, end);
      start -= gap;
      end -= gap;
      bytes[firstEnd] = SEPARATOR;
      const keyStart = firstStart - groupLength;
      for (let index = 0; index < groupLength; index++) bytes[keyStart + index] = groupBytes[index]!;
      tally.count(data, keyStart, end, 1);
    }
    firstStart = start;
    firstEnd = end;
  }
}

function countCleanPairs(tally: Tally, { text, language }: Post, group: string): void {
  let previous = '';
  for (const word of cleanWords(text, language)) {
    if (previous && word) tally.add([group, previous, word]);
    previous = word;
  }
}

export const bigrams: Job<Post, BigramRow> = {
  name: 'bigrams',
  title: 'Bigrams',
  description: 'the most used pairs of neighbouring words',
  shown: {
    place: 51,
    unit: 'uses',
    label: ({ first, second }) => `${first} ${second}`,
    caveat: ({ clean }) => !clean && 'Bigrams are raw: --clean leaves out stop words, links and mentions.',
  },
  columns: ['language', 'first', 'second', 'count'],
  groupColumn: 'language',
  canCountAccounts: true,
  reads: ['post'],
  counter({ includeRetweets, clean }) {
    return (tally, post, group) => {
      if (post.isRetweet && !includeRetweets) return;
      if (clean) countCleanPairs(tally, post, group);
      else countPairs(tally, post.text, group);
    };
  },
  whyEmpty: ({ includeRetweets }) =>
    includeRetweets
      ? 'no post has two words to pair'
      : 'no original post has two words to pair; --include-retweets counts retweets too',
  row: ({ key: [language = '', first = '', second = ''], count }) => ({ language, first, second, count }),
};
