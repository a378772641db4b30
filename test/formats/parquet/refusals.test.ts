import { crc32, gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { MAX_HELD_PARQUET_BYTES, MAX_PARQUET_FOOTER_BYTES, MAX_RECORD_BYTES } from '../../../shared/bytes/limits.ts';
import { InputError } from '../../../shared/errors.ts';
import { readInRanges } from '../../input/in-ranges.ts';
import { read } from '../../input/reading.ts';
import { seededRandom } from '../../support/random.ts';
import { BY_DICTIONARY, codec, DICTIONARY_PAGE, fileOf, GOOD, page, texts, typed, word } from './by-hand.ts';
import { byDuckDb, byHyparquet } from './written.ts';

// `npm run fuzz` raises these.
const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 2000) / 20;
const SEED = Number(process.env.FUZZ_SEED ?? 1);

const TWO = texts('one', 'two');
const dictionary = page(TWO, { type: DICTIONARY_PAGE });
/** Indexes of two bits, and a run of two of this one. */
const twice = (index) => page(Buffer.of(2, 4, index), { encoding: BY_DICTIONARY });
const withEnding = (ending) => Buffer.concat([GOOD.subarray(0, -ending.length), Buffer.from(ending)]);
const withFooterOf = (length) => Buffer.concat([word(length), Buffer.from('PAR1')]);
const packed = (name, size, ...bytes) => fileOf([page(Buffer.from(bytes), { size })], codec(name));
const snappy = (...bytes) => packed('SNAPPY', 8, 8, ...bytes);
const lz4 = (...bytes) => packed('LZ4_RAW', 8, ...bytes);
const encoded = (encoding, element, ...bytes) => fileOf([page(Buffer.from(bytes), { encoding })], typed(element));
/** Two numbers as differences, in blocks of 8 with one part. */
const deltas = (first, second) => [
  8,
  1,
  2,
  first * 2,
  second < first ? (first - second) * 2 - 1 : (second - first) * 2,
  0,
];
const OPTIONAL = { repetition_type: 'OPTIONAL' };
const INT32 = { type: 'INT32' };
const FLOAT = { type: 'FLOAT' };

it('reads the files that these tests make, until they are spoiled', async () => {
  expect((await read(fileOf([page(TWO, { crc: crc32(TWO) | 0 })]))).texts).toEqual(['one', 'two']);
  expect((await read(fileOf([dictionary, twice(1)]))).texts).toEqual(['two', 'two']);
});

describe('a Parquet file is refused by name', () => {
  it.each([
    ['cut off, or is still being written', () => GOOD.subarray(0, -10)],
    ['is an encrypted Parquet file', () => withEnding('PARE')],
    ['said to be longer than the file', () => withEnding(withFooterOf(1e6))],
    [
      'footer larger than the limit of 24 MiB',
      () => Buffer.concat([GOOD, Buffer.alloc(MAX_PARQUET_FOOTER_BYTES), withFooterOf(MAX_PARQUET_FOOTER_BYTES)]),
    ],
    [
      'only an index of other Parquet files',
      () => fileOf([page(TWO)], (_, column) => Object.assign(column, { file_path: 'b.parquet' })),
    ],
    ['compressed with LZO; write it with snappy, gzip or zstd', () => fileOf([page(TWO)], codec('LZO'))],
    ['lacks the column "text"', () => fileOf([page(TWO)], (_, __, { row_groups }) => row_groups[0].columns.pop())],
    [
      'lies outside the file',
      () => fileOf([page(TWO)], (chunk) => Object.assign(chunk, { total_compressed_size: 9999n })),
    ],
    ['fewer rows than its row group', () => fileOf([page(texts('one'), { count: 1 })])],
    ['more rows than its row group', () => fileOf([page(texts('one', 'two', 'three'), { count: 3 })])],
    ['a page of an impossible size', () => fileOf([page(TWO, { stored: 9999 })])],
    ['a page without a valid header', () => fileOf([Buffer.alloc(40, 0x15)])],
    ['fails its checksum', () => fileOf([page(texts('one', 'twO'), { crc: crc32(TWO) | 0 })])],
    ['a text runs past the end of its page', () => fileOf([page(TWO.subarray(0, -1))])],
    ['has two dictionaries', () => fileOf([dictionary, dictionary, twice(1)])],
    ['its dictionary is missing', () => fileOf([twice(1)])],
    ['its dictionary is too short', () => fileOf([dictionary, twice(2)])],
    [
      'not the length that its header gives',
      () => fileOf([page(Buffer.of(1, 0, 0), { size: TWO.length })], codec('SNAPPY')),
    ],
    [
      'cannot be decoded (Cannot create a Buffer larger',
      () => fileOf([page(gzipSync(Buffer.alloc(1e6)), { size: 14 })], codec('GZIP')),
    ],
    [
      'a text longer than the limit of 64 MiB',
      () => fileOf([page(texts('a', Buffer.alloc(MAX_RECORD_BYTES + 1, 'a')))]),
    ],
    ['need more than the limit of 400 MiB of memory', () => fileOf([page(TWO, { size: 2e9 })], codec('ZSTD'))],
    ['pages that need more than the limit', () => fileOf([page(TWO, { count: 2e9, type: DICTIONARY_PAGE })])],
    ['has no valid type', () => fileOf([page(TWO)], (chunk) => Object.assign(chunk, INT32))],
    ['has no valid type', () => encoded(0, { type: 'FIXED_LEN_BYTE_ARRAY' })],
    ['a page of an impossible size', () => fileOf([page(TWO, { count: -1 })])],
    ['not the length that its header gives', () => fileOf([page(TWO, { size: TWO.length + 1 })])],
    // Too few bytes, too many, a copy from before the start, one from nowhere, and a literal that is cut off.
    ['not valid Snappy', () => snappy(0, 0)],
    ['not valid Snappy', () => snappy(0, 0, 17, 1)],
    ['not valid Snappy', () => snappy(0, 0, 13, 2)],
    ['not valid Snappy', () => snappy(0, 0, 13, 16)],
    ['not valid Snappy', () => snappy(0, 0, 13, 0)],
    ['not valid Snappy', () => snappy(28, 0, 0)],
    ['not valid Snappy', () => snappy(252, 255, 255, 255, 127)],
    ['not valid LZ4', () => lz4(0x10, 0)],
    ['not valid LZ4', () => lz4(0x13, 0, 2, 0)],
    ['not valid LZ4', () => lz4(0x13, 0, 0, 0)],
    ['not valid LZ4', () => lz4(0x80, 0, 0)],
    ['too few values', () => encoded(0, INT32, ...Buffer.alloc(7))],
    ['too few values', () => fileOf([dictionary, page(Buffer.of(2, 2, 1), { encoding: BY_DICTIONARY })])],
    ['too few values', () => fileOf([dictionary, page(Buffer.of(8, 3, 1), { encoding: BY_DICTIONARY })])],
    ['too few values', () => fileOf([dictionary, page(Buffer.of(33, 4, 0, 0, 0, 0, 0), { encoding: BY_DICTIONARY })])],
    [
      'its dictionary is too short',
      () => fileOf([dictionary, page(Buffer.of(2, 3, 0b1000), { encoding: BY_DICTIONARY })]),
    ],
    ['a level is deeper than its schema', () => encoded(0, OPTIONAL, ...word(2), 4, 2)],
    ['an encoding that was given up', () => fileOf([page(TWO, { levels: 4 })], typed(OPTIONAL))],
    ['the encoding 5 is not known for BYTE_ARRAY', () => encoded(5, {}, ...deltas(1, 2))],
    // A wrong count, no parts, a width of 65 bits, and bits that are missing.
    ['differences between its numbers', () => encoded(5, INT32, 8, 1, 3, 0, 0, 0)],
    ['differences between its numbers', () => encoded(5, INT32, 8, 0, 2, 0, 0, 0)],
    ['differences between its numbers', () => encoded(5, INT32, 8, 1, 2, 0, 0, 65, ...Buffer.alloc(65))],
    ['differences between its numbers', () => encoded(5, INT32, 8, 1, 2, 0, 0, 9, 0)],
    ['a text runs past the end of its page', () => encoded(6, {}, ...deltas(1, 2), 97, 98)],
    ['shares more than the one before it has', () => encoded(7, {}, ...deltas(0, 2), ...deltas(1, 0), 97)],
    [
      'has not the length of its type',
      () => encoded(7, { type: 'FIXED_LEN_BYTE_ARRAY', type_length: 2 }, ...deltas(0, 1), ...deltas(1, 0), 97),
    ],
    ['ALP has no valid header', () => encoded(10, FLOAT, 0, 0, 3, ...word(3))],
    [
      'an exception of ALP is out of bounds',
      () => encoded(10, FLOAT, 0, 0, 3, ...word(2), ...word(4), 0, 0, 1, 0, ...word(0), 0, 2, 0, ...word(0)),
    ],
    [
      'a shape has the unknown type 8',
      () => fileOf([page(texts(Buffer.of(1, 8, 0, 0, 0), ''))], typed({ logical_type: { type: 'GEOMETRY' } })),
    ],
    [
      'its levels do not agree',
      // The first entry goes on with a row that never began.
      () =>
        fileOf(
          [page(Buffer.concat([word(2), Buffer.of(3, 1), word(2), Buffer.of(6, 1), TWO, texts('a')]), { count: 3 })],
          typed({ repetition_type: 'REPEATED' }),
        ),
    ],
  ])('%s', async (reason, make) => {
    const error = await read(make(), { name: 'a.parquet' }).catch((error) => error);
    expect([error instanceof InputError, error.message]).toEqual([true, expect.stringContaining(reason)]);
    expect(error.message).toMatch(/^a\.parquet: /);
  });

  it('if it comes through a pipe and is too large to hold', async () => {
    async function* large() {
      yield GOOD;
      yield* Array(64).fill(Buffer.alloc(MAX_HELD_PARQUET_BYTES / 64));
    }
    await expect(read(large())).rejects.toThrow('256 MiB that can be held in memory; give it as a file of its own');
  });

  it('if the lists of one row go on through page after page', async () => {
    const count = 600_000;
    const runOfOnes = Buffer.concat([word(4), Buffer.of(0x80, 0x9f, 0x49, 1)]);
    const part = page(Buffer.concat([runOfOnes, runOfOnes, Buffer.alloc(count * 4)]), { count });
    const file = fileOf([part, part, part], (_, __, { schema }) =>
      Object.assign(schema[1], { repetition_type: 'REPEATED' }),
    );
    await expect(read(file)).rejects.toThrow('a row with more than the limit of 1000000 values in the column "text"');
  });
});

it('lists the columns where none is the text, or where a named one is missing', async () => {
  const file = byHyparquet({ price: [1, 2] });
  expect((await read(file)).passedOver).toEqual([expect.stringMatching(/no column that holds text, only .*price/)]);
  await expect(read(GOOD, { idColumn: 'key' })).rejects.toThrow(/has no column "key", only .*text/);
});

it('leaves a file whole where a fault may cost the rest of it', async () => {
  expect((await readInRanges(GOOD, 2, { skipUnreadable: true })).ranges).toBeUndefined();
});

it(`gives rows or an error of the input, whichever bytes are damaged (seed ${SEED})`, {
  timeout: 10_000 + ROUNDS * 500,
}, async () => {
  const random = seededRandom(SEED);
  const query = `select i + 1 as id, 'text #' || i as text, ['en', 'es'][i % 2 + 1] as lang, ['a', 'b'] as hashtags,
    {name: 'n' || i} as user, {a: [i], b: 'x'}::variant as extra, make_timestamp(i) as created_at from range(20) t(i)`;
  const files = await Promise.all(
    ['uncompressed', 'snappy', 'zstd', 'lz4_raw', 'uncompressed, parquet_version v2'].map((name) =>
      byDuckDb(query, `compression ${name}`),
    ),
  );
  for (let round = 0; round < ROUNDS; round++) {
    const file = Buffer.from(files[round % files.length]);
    file[8 + Math.floor(random() * (file.length - 16))] = random() * 256;
    await read(file).catch((error) => expect(error, `round ${round}: ${error.stack}`).toBeInstanceOf(InputError));
  }
});
