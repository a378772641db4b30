import fc from 'fast-check';
import { expect, test } from 'vitest';
import { JsonLinesWriter } from '../../shared/text/json-lines-writer.ts';
import { safeJson } from '../../shared/text/safe-json.ts';

function written(value) {
  const { bytes, length } = new JsonLinesWriter().value(value);
  return bytes.subarray(0, length);
}

test('writes every UTF-16 unit as safeJson does', () => {
  const text = Array.from({ length: 0x10000 }, (_, code) => String.fromCharCode(code)).join('');
  expect(written(text).equals(Buffer.from(safeJson(text)))).toBe(true);
});

test('writes any scalar as safeJson does', () => {
  const scalar = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.boolean(),
    fc.constant(undefined),
  );
  fc.assert(
    fc.property(scalar, (value) => String(written(value)) === safeJson(value ?? null)),
    { seed: 3, numRuns: 500 },
  );
});
