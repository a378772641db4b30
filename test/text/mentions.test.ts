import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findMentions } from '../../shared/text/mentions.ts';

test.each([
  ['@Ferry and .@harbour_1, (＠Pier) @ferry', ['ferry', 'harbour_1', 'pier', 'ferry']],
  ['RT@ferry 港@pierへ', ['ferry', 'pier']],
  ['@ferry.Thanks @night-boat.bsky.social', ['ferry', 'night-boat.bsky.social']],
  ['@A@example.org. (@the.owl@quay-1.example)', ['a@example.org', 'the.owl@quay-1.example']],
  ['desk@example.org @a@example @http://x https://example.org/@ferry @cafés @ 5', []],
])('%s mentions %j', (text, handles) => {
  expect(findMentions(text)).toEqual(handles);
});

test('finds the same word by word as in the whole text', () => {
  const parts = fc.constantFrom(...'@@@  \naZ1_.:,/!-é"', 'rt', '://', '.bsky.social', 'x'.repeat(16), '\u0301');
  // A wide sign makes the rules run over the whole text.
  const property = fc.property(fc.string({ unit: parts }), (text) => {
    expect(findMentions(text)).toEqual(findMentions(`${text} ＠`));
  });
  fc.assert(property, { seed: 3, numRuns: 5000 });
});
