import fc from 'fast-check';
import { expect, it } from 'vitest';
import { findHashtags, hashtagWords } from '../../../shared/text/hashtags.ts';
import { findLinks, linkWords } from '../../../shared/text/links.ts';
import { findMentions, mentionWords } from '../../../shared/text/mentions.ts';
import { encodedStart, spanOf } from '../../../shared/text/span.ts';
import { plainPostsIn, tableOf } from './plain.ts';

// `npm run fuzz` raises these.
const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 5000);
const SEED = Number(process.env.FUZZ_SEED ?? 1);

const PARTS = [
  ...'##＃@@＠  \n\u3000aZÉ1_.?*&Σ港ッ\ufe0f\u20e3',
  'e\u0301',
  '&amp;',
  'rt',
  '…',
  ')',
  'https://',
  'a.io/',
  'x'.repeat(15),
  ' #',
  ' @',
];

const texts = fc.string({ unit: fc.constantFrom(...PARTS), size: 'medium' });

const FINDERS = [
  [hashtagWords, findHashtags],
  [mentionWords, findMentions],
  [linkWords, findLinks],
];

it(`finds in bytes what it finds in a string, and nothing beside them (seed ${SEED})`, () => {
  const property = fc.property(texts, (text) => {
    const { start, end } = encodedStart(`#@${text}b#c@d`);
    for (const [words, find] of FINDERS) expect(words.in(spanOf(start + 2, end - 5))).toEqual(find(text));
  });
  fc.assert(property, { seed: SEED, numRuns: ROUNDS });
});

it(`finds the same in the texts of plain posts (seed ${SEED})`, async () => {
  const rows = fc.sample(texts, { seed: SEED, numRuns: ROUNDS }).map((text, at) => ({ id: `${at + 1}`, text }));
  // Each post is a group, so that no two faults can cancel out.
  const request = { textColumn: 'text', jobs: ['hashtags', 'mentions', 'links'], group: '.id' };
  expect(await plainPostsIn({ 't.csv': tableOf(['id', 'text'], rows) }, request)).toBeGreaterThan(ROUNDS / 3);
}, 600_000);

it('gives a list that its caller may change', () => {
  hashtagWords.in(encodedStart('#tea')).pop();
  expect(hashtagWords.in(encodedStart('#tea'))).toEqual(['tea']);
});
