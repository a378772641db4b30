import type { Post } from '../records.ts';
import { KeyBuilder, SEPARATOR } from '../tally/key.ts';
import type { Tally } from '../tally/tally.ts';
import { cleanWords, comparable } from '../text/words.ts';
import type { Job } from './job.ts';

export type BigramRow = { language: string; first: string; second: string; count: number };

const encoded = new KeyBuilder();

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
 * Works on bytes, to make no string per word. The buffer starts as (group, text); each word is moved
 * down behind the group, so that the buffer's start is always the key of the latest pair.
 */
function countPairs(tally: Tally, text: string, group: string): void {
  const firstStart = encoded.set([group]).length + 1;
  const { bytes, data, length } = encoded.set([group, `${comparable(text)} `]);
  let wordStart = firstStart;
  let keyEnd = firstStart;
  for (let at = firstStart; at < length; ) {
    const spaceLength = whiteSpaceLength(bytes, at);
    if (spaceLength === 0) {
      bytes[keyEnd++] = bytes[at++]!;
      continue;
    }
    at += spaceLength;
    if (keyEnd === wordStart) continue;
    if (wordStart > firstStart) {
      tally.addEncoded(data, 0, keyEnd, 1);
      const wordEnd = keyEnd;
      for (keyEnd = firstStart; wordStart < wordEnd; ) bytes[keyEnd++] = bytes[wordStart++]!;
    }
    bytes[keyEnd++] = SEPARATOR;
    wordStart = keyEnd;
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
