import fc from 'fast-check';
import { expect, test } from 'vitest';
import { jsonString, jsonUtf8, safeJson } from '../../shared/text/safe-json.ts';
import { decoded, encodedStart, MAX_MOVED_BYTES, spanOf } from '../../shared/text/span.ts';
import { BLOCK } from '../../shared/text/workspace.ts';

test('the quick way writes every UTF-16 unit as safeJson does', () => {
  const units = Array.from({ length: 0x10000 }, (_, code) => String.fromCharCode(code));
  expect(units.filter((unit) => jsonString(unit) !== safeJson(unit))).toEqual([]);
});

test('the quick way writes any string as safeJson does', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'binary' }), (text) => jsonString(text) === safeJson(text)),
    { seed: 3, numRuns: 500 },
  );
});

const ofBytes = (text) => decoded(jsonUtf8(encodedStart(text)));

test('bytes are written as safeJson writes their string', () => {
  const characters = Array.from({ length: 0x3000 }, (_, code) => String.fromCharCode(code));
  expect(characters.filter((character) => ofBytes(character) !== safeJson(character))).toEqual([]);
  const unit = fc.constantFrom(...'"\\\n\0\x7f\x85\xa0é…\u2028\u2029🐦', 'a', 'thirteen more');
  fc.assert(
    fc.property(fc.string({ unit }), (text) => ofBytes(text) === safeJson(text)),
    { seed: 3, numRuns: 2000 },
  );
});

test('the longest text of escapes has room, and a longer one is refused', () => {
  const longest = '\0'.repeat(MAX_MOVED_BYTES);
  expect(ofBytes(longest)).toBe(safeJson(longest));
  expect(jsonUtf8(spanOf(BLOCK, BLOCK + MAX_MOVED_BYTES + 1))).toBeUndefined();
});

test.each(['\x85', '\u2028'])('bytes that end inside %j take nothing from behind their end', (character) => {
  const { start, end } = encodedStart(character);
  expect(decoded(jsonUtf8(spanOf(start, end - 1)))).toBe('"\ufffd"');
});
