import { expect, it } from 'vitest';
import { readFooter } from '../../../shared/formats/parquet/footer.ts';
import { batchesOf } from '../../../shared/formats/parquet/row-group.ts';
import { MAX_MOVED_BYTES } from '../../../shared/text/span.ts';
import { workspace } from '../../../shared/text/workspace.ts';
import { byDuckDb } from './written.ts';

/** What `spans` and `times` give for each row of the first column, after every cell has been read. */
async function listed(bytes) {
  const file = { size: bytes.length, bytes: async (start, end) => bytes.subarray(start, end) };
  const { schema, groups } = await readFooter(file);
  const found = { texts: [], starts: [], times: [] };
  for await (const batch of batchesOf(file, groups[0], schema.children, ['constant'])) {
    const times = batch.times(0);
    for (let row = 0; times && row < batch.length; row++)
      found.times.push(workspace.data.getFloat64(times + row * 8, true));
    const spans = batch.spans(0);
    expect([batch.spans(schema.children.length), batch.times(schema.children.length)]).toEqual([undefined, undefined]);
    for (batch.index = 0; batch.index < batch.length; batch.index++)
      for (const at of schema.children.keys()) batch.utf8(at) ?? batch.cell(at);
    for (let row = 0; spans && row < batch.length; row++) {
      const [start, end] = workspace.words.subarray(spans / 4 + row * 2);
      found.starts.push(start);
      found.texts.push(start || end ? workspace.bytes.toString('utf8', start, end) : null);
    }
  }
  return found;
}

const ROWS = 10_000;
const each = (valueAt) => Array.from({ length: ROWS }, (_, at) => (at % 7 ? valueAt(at) : null));
const column = (value, settings) =>
  byDuckDb(`select if(i % 7 = 0, null, ${value}) as a, 'other ' || i as b from range(${ROWS}) t(i)`, settings);

it.each(['v1', 'v2'])('gives the texts of a batch as spans, in %s', async (version) => {
  const { texts } = await listed(await column(`if(i = 1, '', 'año ' || i)`, `parquet_version ${version}`));
  expect(texts).toEqual(each((at) => (at === 1 ? '' : `año ${at}`)));
});

it.each([`'1' || i % 2`, '10 + i % 2'])(
  'gives rows that share an entry of a dictionary one span: %s',
  async (value) => {
    const { texts, starts } = await listed(await column(value));
    expect(texts).toEqual(each((at) => `1${at % 2}`));
    expect(new Set(starts.slice(1, 7)).size).toBe(2);
  },
);

it.each([
  ['integer', 2n ** 31n - 1n],
  ['uinteger', 2n ** 32n - 1n],
  ['bigint', 2n ** 63n - 1n],
  ['ubigint', 2n ** 64n - 1n],
  ['decimal(18, 0)', 10n ** 18n - 1n],
])('gives the digits of a %s', async (type, greatest) => {
  const { texts } = await listed(await column(`(${greatest}::hugeint - i + 1)::${type}`));
  expect(texts).toEqual(each((at) => String(greatest - BigInt(at - 1))));
});

it('gives the digits of a number of any length', async () => {
  const powers = Array.from({ length: 20 }, (_, digits) => 10n ** BigInt(digits));
  const numbers = powers.flatMap((power) => [power - 1n, power, 12345678909876543210n / power]).map(String);
  expect((await listed(await byDuckDb(`select unnest([${numbers}])::ubigint`))).texts).toEqual(numbers);
});

it('gives no span for a negative number, or for a text that is too long to be moved', async () => {
  for (const type of ['integer', 'bigint'])
    expect((await listed(await byDuckDb(`select unnest([-1, 0])::${type}`))).texts).toEqual([null, '0']);
  const { texts } = await listed(await byDuckDb(`select repeat('a', ${MAX_MOVED_BYTES} + i) from range(2) t(i)`));
  expect(texts).toEqual(['a'.repeat(MAX_MOVED_BYTES), null]);
});

it.each(['timestamp', 'timestamp_ms', 'timestamp_ns', 'timestamptz'])('gives the times of a %s', async (type) => {
  const { texts, times } = await listed(await column(`epoch_ms((i - 5000) * 1001)::${type}`));
  expect([texts, times]).toEqual([[], each((at) => (at - 5000) * 1001).map((time) => time ?? Number.NaN)]);
});

it.each([ROWS, 9])('gives the times that are written in %i different texts', async (count) => {
  const written = `if(i = 1, 'soon', (timestamp '2024-03-01' + to_seconds(i % ${count}))::varchar)`;
  const times = each((at) => (at === 1 ? null : Date.UTC(2024, 2, 1, 0, 0, at % count)));
  expect((await listed(await column(written))).times).toEqual(times.map((time) => time ?? Number.NaN));
});

it('rounds a time down to its millisecond', async () => {
  expect((await listed(await byDuckDb('select make_timestamp(unnest([-1, 1999]))'))).times).toEqual([-1, 1]);
});

it.each(['1.5::double', '1.5::decimal(4, 1)', 'true', `['a']`, `{b: 'a'}`, `'{}'::json`])(
  'gives neither for %s',
  async (value) =>
    expect(await listed(await byDuckDb(`select ${value} as a`))).toEqual({ texts: [], starts: [], times: [] }),
);
