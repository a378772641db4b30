import fc from 'fast-check';
import { expect, it } from 'vitest';
import { MAX_TEXT_CHARACTERS } from '../../../shared/bytes/limits.ts';
import { hashtagsIn } from '../../../shared/formats/columns/hashtags.ts';
import { decodeTwitterText } from '../../../shared/formats/posts/values.ts';
import { findHashtags } from '../../../shared/text/hashtags.ts';
import { encodedStart, spanOf } from '../../../shared/text/span.ts';
import { BLOCK, workspace } from '../../../shared/text/workspace.ts';

// `npm run fuzz` raises these.
const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 5000);
const SEED = Number(process.env.FUZZ_SEED ?? 1);

const PARTS = [
  ...'##＃  \n\u3000aÉ1_.&Σ港ッ\ufe0f\u20e3',
  'e\u0301',
  '&amp;',
  '&lt;',
  'https://',
  'a.io/',
  'x'.repeat(15),
];

it(`finds in bytes what findHashtags finds in a string, and nothing beside them (seed ${SEED})`, () => {
  const texts = fc.string({ unit: fc.constantFrom(...PARTS), size: 'medium' });
  const property = fc.property(texts, fc.boolean(), (text, hasEntities) => {
    const { start, end } = encodedStart(`#a${text}b#c`);
    const expected = findHashtags(hasEntities ? decodeTwitterText(text) : text);
    expect(hashtagsIn(spanOf(start + 2, end - 3), hasEntities)).toEqual(expected);
  });
  fc.assert(property, { seed: SEED, numRuns: ROUNDS });
});

it('gives a list that its caller may change', () => {
  hashtagsIn(encodedStart('#tea'), false).pop();
  expect(hashtagsIn(encodedStart('#tea'), false)).toEqual(['tea']);
});

it('leaves a text of too many hashtags to be refused as a string', () => {
  const end = BLOCK + MAX_TEXT_CHARACTERS + 1;
  workspace.makeRoom(end - BLOCK);
  workspace.bytes.fill('#a ', BLOCK, end);
  expect(hashtagsIn(spanOf(BLOCK, end), false)).toBeUndefined();
});
