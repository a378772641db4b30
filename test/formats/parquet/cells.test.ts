import { parquetReadObjects } from 'hyparquet';
import { expect, it } from 'vitest';
import { readFooter } from '../../../shared/formats/parquet/footer.ts';
import { batchesOf } from '../../../shared/formats/parquet/row-group.ts';
import { sampleRows } from '../../../shared/formats/parquet/sample.ts';
import { fromVariant } from '../../../shared/formats/parquet/variant.ts';
import { BLOCK, workspace } from '../../../shared/text/workspace.ts';
import { seededRandom } from '../../support/random.ts';
import { codec, fileOf, page, texts, typed, word } from './by-hand.ts';
import { byDuckDb, byHyparquet } from './written.ts';

const seekable = (bytes) => ({ size: bytes.length, bytes: async (start, end) => bytes.subarray(start, end) });

async function cellsIn(bytes) {
  const file = seekable(bytes);
  const { schema, groups } = await readFooter(file);
  const cells = [];
  for (const group of groups)
    for await (const batch of batchesOf(file, group, schema.children))
      for (batch.index = 0; batch.index < batch.length; batch.index++) cells.push(batch.cell(0));
  return cells;
}

async function byLibrary(bytes) {
  const rows = await parquetReadObjects({ file: new Uint8Array(bytes).buffer });
  return rows.map((row) => Object.values(row)[0]);
}

const random = seededRandom(1);
const bits = (count) =>
  BigInt.asIntN(count, (BigInt(Math.floor(random() * 2 ** 32)) << 32n) | BigInt(Math.floor(random() * 2 ** 32)));
const some = (valueAt) => Array.from({ length: 3000 }, (_, at) => (random() < 0.1 ? null : valueAt(at)));
const prose = (at) => `${'ab'.repeat(at % 50)} año ${Math.floor(at / 3)}`.slice(0, at % 131);

it('holds one page of a column at a time', async () => {
  const data = Array.from({ length: 30_000 }, (_, at) => String(at).padEnd(1000));
  expect(await cellsIn(byHyparquet({ data }, { pageSize: 100_000, rowGroupSize: data.length }))).toHaveLength(
    data.length,
  );
  expect(workspace.bytes.length - BLOCK).toBeLessThan(15e6);
});

it.each([
  ['BOOLEAN', ['PLAIN', 'RLE'], some((at) => at > 1000 || random() < 0.5)],
  ['INT32', ['PLAIN', 'RLE_DICTIONARY', 'DELTA_BINARY_PACKED', 'BYTE_STREAM_SPLIT'], some(() => Number(bits(30)))],
  ['INT64', ['PLAIN', 'DELTA_BINARY_PACKED', 'BYTE_STREAM_SPLIT'], some((at) => bits(1 + Math.floor(at / 48)))],
  ['FLOAT', ['PLAIN', 'BYTE_STREAM_SPLIT'], some(() => Math.fround(random()))],
  ['DOUBLE', ['PLAIN', 'RLE_DICTIONARY', 'BYTE_STREAM_SPLIT'], some(random)],
  ['STRING', ['PLAIN', 'RLE_DICTIONARY', 'DELTA_LENGTH_BYTE_ARRAY', 'DELTA_BYTE_ARRAY'], some(prose)],
  ['STRING', ['PLAIN', 'DELTA_BYTE_ARRAY'], [null, null]],
  ['FLOAT16', ['PLAIN'], [1.5, -(2 ** -24), 65_504, Number.NEGATIVE_INFINITY, Number.NaN]],
  ['UUID', ['PLAIN', 'BYTE_STREAM_SPLIT'], some((at) => `01234567-89ab-cdef-0123-${String(at).padStart(12, '0')}`)],
])('reads %s in %s', async (type, encodings, data) => {
  for (const encoding of encodings)
    expect(await cellsIn(byHyparquet({ a: { data, type, encoding } }, { pageSize: 5000 })), encoding).toEqual(data);
});

it.each([
  `(i - 5)::decimal(9, 2)`,
  `(i - 5)::decimal(30, 4)`,
  `4294967295::uinteger - i::uinteger`,
  `'1969-12-01'::date + i::integer`,
  `make_timestamp(i * 777 - 9999)`,
  `('e' || i % 2)::enum('e0', 'e1')`,
  `[if(j = 1, null, range(j)) for j in range(i % 5)]`,
  `map(['k' || j for j in range(i % 3)], [{b: range(j), c: 'c' || i} for j in range(i % 3)])`,
  `{b: if(i % 3 = 0, null, {c: [{d: j, e: 'e' || j} for j in range(i % 4)]}), f: i}`,
  `['point(1 2)', 'linestring z(1 2 3, 4 5 6)', 'multipolygon(((0 0, 1 0, 0 1, 0 0)))', 'multipoint zm(1 2 3 4)',
    'geometrycollection m(point m(1 2 3), multilinestring m((1 2 3, 4 5 6)))'][i % 5 + 1]::geometry`,
])('reads as hyparquet does: %s', async (value) => {
  for (const version of ['v1', 'v2']) {
    const settings = `parquet_version ${version}, geoparquet_version 'none'`;
    const file = await byDuckDb(`select if(i % 7 = 0, null, ${value}) as a from range(2500) t(i)`, settings);
    expect(await cellsIn(file)).toEqual(await byLibrary(file));
  }
});

it('reads lists over many pages', async () => {
  const data = some((at) => Array.from({ length: at % 9 }, (_, item) => prose(at + item)));
  const schema = [
    { name: 'root', num_children: 1 },
    { name: 'a', repetition_type: 'OPTIONAL', converted_type: 'LIST', num_children: 1 },
    { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
    { name: 'element', repetition_type: 'OPTIONAL', type: 'BYTE_ARRAY', converted_type: 'UTF8' },
  ];
  expect(await cellsIn(byHyparquet({ a: data }, { schema, pageSize: 700 }))).toEqual(data);
});

it('reads a row whose list goes on in the next page', async () => {
  const part = (levels, ...items) =>
    page(Buffer.concat([word(2), Buffer.of(3, levels), word(2), Buffer.of(4, 1), texts(...items)]));
  const file = fileOf([part(0b10, 'a', 'b'), part(0b01, 'c', 'd')], typed({ repetition_type: 'REPEATED' }));
  expect(await cellsIn(file)).toEqual([['a', 'b', 'c'], ['d']]);
});

it('reads variants, whether or not they are shredded', async () => {
  const mixed = `{a: -1::tinyint, b: 300::smallint, c: 2::bigint, d: 1.5::double, e: 1.5::float, f: -1.25, g: [true, false, null],
    h: '2024-03-01'::date, i: '2024-03-01 10:00'::timestamp_ns, j: repeat('é', 40), k: range(300)::integer[], l: 'ab'::blob,
    m: '01234567-89ab-cdef-0123-456789abcdef'::uuid, n: 12345678901234567890123::decimal(30, 0)}::variant`;
  const query = `select unnest([${mixed}, {a: 'x'}::variant, {z: [{y: 1}]}::variant, 'text'::variant, null]) as v`;
  const first = {
    ...{ a: -1, b: 300, c: 2n, d: 1.5, e: 1.5, f: -1.25, g: [true, false, null], h: new Date('2024-03-01') },
    ...{ i: new Date('2024-03-01T10:00Z'), j: 'é'.repeat(40), k: [...Array(300).keys()], l: Uint8Array.of(97, 98) },
    ...{ m: '01234567-89ab-cdef-0123-456789abcdef', n: '12345678901234567890123' },
  };
  for (const type of ['boolean', 'varchar', 'struct(a varchar, g boolean[], z struct(y integer)[])'])
    expect(await cellsIn(await byDuckDb(query, `shredding {v: '${type}'}`))).toEqual([
      first,
      { a: 'x' },
      { z: [{ y: 1 }] },
      'text',
      null,
    ]);
});

it.each([
  ['is cut off', [0b1001, 97]],
  ['the unknown type 63', [0xfc]],
  ['has no valid names', [2, 1, 0, 0, 1, 0]],
  ['overlap', [...Array(8).fill([3, 2, 0, 0, 0]).flat(), 0]],
])('refuses a variant: %s', (reason, value) => {
  expect(() => fromVariant({ metadata: Uint8Array.of(1, 0, 0), value: Uint8Array.from(value) })).toThrow(reason);
});

it.each([
  ['FLOAT', [251, 255, 255, 255], Float32Array.of(Math.PI)],
  ['DOUBLE', [251, ...Array(7).fill(255)], Float64Array.of(Math.PI)],
])('reads a %s in ALP as hyparquet does', async (type, least, exception) => {
  const vector = [3, 1, 1, 0, ...least, 11, 0x34, 0x9a, 0x05, 0, 0, ...new Uint8Array(exception.buffer)];
  const file = fileOf(
    [page(Buffer.from([0, 0, 3, ...word(2), ...word(4), ...vector]), { encoding: 10 })],
    typed({ type }),
  );
  expect(await cellsIn(file)).toEqual([exception[0], expect.closeTo(1.74)]);
  expect(await cellsIn(file)).toEqual(await byLibrary(file));
});

it('reads values of a fixed length that share their first bytes', async () => {
  const [prefixLengths, restLengths] = [
    [8, 1, 2, 0, 2, 0],
    [8, 1, 2, 4, 1, 0],
  ];
  const body = Buffer.from([...prefixLengths, ...restLengths, 7, 8, 9]);
  const file = fileOf([page(body, { encoding: 7 })], typed({ type: 'FIXED_LEN_BYTE_ARRAY', type_length: 2 }));
  expect(await cellsIn(file)).toEqual([Uint8Array.of(7, 8), Uint8Array.of(7, 9)]);
});

it('reads the timestamps of 12 bytes that Spark writes', async () => {
  const stamp = (nanoseconds, day) => Buffer.concat([word(nanoseconds), word(0), word(day)]);
  const file = fileOf(
    [page(Buffer.concat([stamp(2_999_999, 2_440_587), stamp(0, 2_460_371)]))],
    typed({ type: 'INT96' }),
  );
  const times = [new Date('1969-12-31T00:00:00.002Z'), new Date('2024-03-01')];
  expect(await cellsIn(file)).toEqual(times);
  const { schema, groups } = await readFooter(seekable(file));
  for await (const batch of batchesOf(seekable(file), groups[0], schema.children))
    expect([...new Float64Array(workspace.bytes.buffer, batch.times(0), 2)]).toEqual(times.map(Number));
});

it.each(['snappy', 'lz4_raw'])('unpacks short, long and overlapping repeats in %s', async (name) => {
  const query = `select repeat(md5(i::varchar)[:i % 33], i % 23) || md5((i % 900)::varchar) || i as a from range(5000) t(i)`;
  const file = await byDuckDb(query, `compression ${name}`);
  expect(await cellsIn(file)).toEqual(await byLibrary(await byDuckDb(query, 'compression uncompressed')));
});

it.each([
  ['SNAPPY', [14, 24, ...texts('one'), 27, ...word(7)]],
  ['LZ4', [0x73, ...texts('one'), 7, 0, 0]],
  [
    'LZ4',
    [
      ...Array(2)
        .fill([0, 0, 0, 7, 0, 0, 0, 8, 0x70, ...texts('one')])
        .flat(),
    ],
  ],
])('unpacks the rarer forms of %s', async (name, bytes) => {
  expect(await cellsIn(fileOf([page(Buffer.from(bytes), { size: 14 })], codec(name)))).toEqual(['one', 'one']);
});

it.each([100, 3000])('samples the first rows of a large page, with texts of %d bytes', async (length) => {
  const bytes = await byDuckDb(`select rpad(i::varchar, ${length}, 'x') as a from range(5000) t(i)`);
  const sample = await sampleRows(seekable(bytes), await readFooter(seekable(bytes)));
  expect(sample).toEqual(Array.from({ length: 200 }, (_, at) => [String(at).padEnd(length, 'x')]));
});
