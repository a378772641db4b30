import fc from 'fast-check';
import { expect, it } from 'vitest';
import { findHashtags, hashtagsIn } from '../../../shared/text/hashtags.ts';
import { findLinks, linksIn } from '../../../shared/text/links.ts';
import { findMentions, mentionsIn } from '../../../shared/text/mentions.ts';
import { encodedStart, spanOf } from '../../../shared/text/span.ts';

// `npm run fuzz` raises these.
const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 5000);
const SEED = Number(process.env.FUZZ_SEED ?? 1);

const PARTS = [
  ...'##＃@@＠  \n\u3000aÉ1_.&Σ港ッ\ufe0f\u20e3',
  'e\u0301',
  '&amp;',
  'rt',
  '…',
  ')',
  'https://',
  'a.io/',
  'x'.repeat(15),
];

it(`finds in bytes what it finds in a string, and nothing beside them (seed ${SEED})`, () => {
  const texts = fc.string({ unit: fc.constantFrom(...PARTS), size: 'medium' });
  const property = fc.property(texts, (text) => {
    const { start, end } = encodedStart(`#@${text}b#c@d`);
    expect(hashtagsIn(spanOf(start + 2, end - 5))).toEqual(findHashtags(text));
    expect(mentionsIn(spanOf(start + 2, end - 5))).toEqual(findMentions(text));
    expect(linksIn(spanOf(start + 2, end - 5))).toEqual(findLinks(text));
  });
  fc.assert(property, { seed: SEED, numRuns: ROUNDS });
});

it('gives a list that its caller may change', () => {
  hashtagsIn(encodedStart('#tea')).pop();
  expect(hashtagsIn(encodedStart('#tea'))).toEqual(['tea']);
});
