import { crc32, gzipSync } from 'node:zlib';
import { parquetMetadata } from 'hyparquet';
import { ByteWriter } from 'hyparquet-writer/src/bytewriter.js';
import { writeMetadata } from 'hyparquet-writer/src/metadata.js';
import { serializeTCompactProtocol } from 'hyparquet-writer/src/thrift.js';
import { describe, expect, it } from 'vitest';
import { MAX_HELD_PARQUET_BYTES, MAX_PARQUET_FOOTER_BYTES, MAX_RECORD_BYTES } from '../../../shared/bytes/limits.ts';
import { InputError } from '../../../shared/errors.ts';
import { readInRanges } from '../../input/in-ranges.ts';
import { read } from '../../input/reading.ts';
import { seededRandom } from '../../support/random.ts';
import { byDuckDb, byHyparquet } from './written.ts';

// `npm run fuzz` raises these.
const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 2000) / 20;
const SEED = Number(process.env.FUZZ_SEED ?? 1);

const GOOD = byHyparquet({ text: ['one', 'two'] }, { codec: 'UNCOMPRESSED' });
const [DATA_PAGE, DICTIONARY_PAGE] = [0, 2];
const [PLAIN, RLE, BY_DICTIONARY] = [0, 3, 8];

function written(write) {
  const writer = new ByteWriter();
  write(writer);
  return Buffer.from(writer.getBuffer());
}

const word = (number) => Buffer.from(Uint32Array.of(number).buffer);
const texts = (...all) => Buffer.concat(all.flatMap((text) => [word(text.length), Buffer.from(text)]));

/** The numbers of the header's fields are those of Parquet's Thrift definition. */
function page(
  body,
  { count = 2, type = DATA_PAGE, encoding = PLAIN, size = body.length, stored = body.length, crc } = {},
) {
  const kind =
    type === DATA_PAGE
      ? { field_5: { field_1: count, field_2: encoding, field_3: RLE, field_4: RLE } }
      : { field_7: { field_1: count, field_2: PLAIN } };
  const header = { field_1: type, field_2: size, field_3: stored, field_4: crc, ...kind };
  return Buffer.concat([written((writer) => serializeTCompactProtocol(writer, header)), body]);
}

/** A file of two rows and one required column of text, made of these pages. `change` may spoil its footer. */
function fileOf(pages, change = () => {}) {
  const body = Buffer.concat(pages);
  const metadata = parquetMetadata(GOOD);
  const [column] = metadata.row_groups[0].columns;
  metadata.schema[1].repetition_type = 'REQUIRED';
  Object.assign(column.meta_data, {
    dictionary_page_offset: undefined,
    data_page_offset: 4n,
    total_compressed_size: BigInt(body.length),
  });
  change(column.meta_data, column, metadata);
  const magic = Buffer.from('PAR1');
  return Buffer.concat([magic, body, written((writer) => writeMetadata(writer, metadata)), magic]);
}

const TWO = texts('one', 'two');
const dictionary = page(TWO, { type: DICTIONARY_PAGE });
/** Indexes of two bits, and a run of two of this one. */
const twice = (index) => page(Buffer.of(2, 4, index), { encoding: BY_DICTIONARY });
const withEnding = (ending) => Buffer.concat([GOOD.subarray(0, -ending.length), Buffer.from(ending)]);
const withFooterOf = (length) => Buffer.concat([word(length), Buffer.from('PAR1')]);
const codec = (name) => (chunk) => Object.assign(chunk, { codec: name });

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
    ['pages that need more than the limit', () => fileOf([page(TWO, { count: 2e9 })])],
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
    {name: 'n' || i} as user from range(20) t(i)`;
  const files = await Promise.all(
    ['uncompressed', 'snappy', 'zstd'].map((name) => byDuckDb(query, `compression ${name}`)),
  );
  for (let round = 0; round < ROUNDS; round++) {
    const file = Buffer.from(files[round % files.length]);
    file[8 + Math.floor(random() * (file.length - 16))] = random() * 256;
    await read(file).catch((error) => expect(error, `round ${round}: ${error.stack}`).toBeInstanceOf(InputError));
  }
});
