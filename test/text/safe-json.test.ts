import fc from 'fast-check';
import { expect, test } from 'vitest';
import { jsonString, safeJson } from '../../shared/text/safe-json.ts';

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
