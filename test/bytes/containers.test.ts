import { readFileSync } from 'node:fs';
import { gzipSync, crc32 as zlibCrc32 } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { crc32 } from '../../shared/bytes/containers/crc.ts';
import { Expansion } from '../../shared/bytes/containers/expansion.ts';
import { containerOf } from '../../shared/bytes/containers/registry.ts';
import { read } from '../input/reading.ts';
import { BY_TOOL, MANY_BLOCKS, tar, zip } from './packing.ts';

const [FIRST, LAST] = ['1\tfirst light\n', '2\tlast ferry\n'];
const TEXTS = ['first light', 'last ferry'];
const TWO = { 'a.tsv': FIRST, 'b.tsv': LAST };
const MIB = 2 ** 20;

/** A gzip file whose header has these flags, and then these fields. */
function gzipWith(flags, fields) {
  const plain = gzipSync(FIRST + LAST);
  return Buffer.concat([plain.fill(flags, 3, 4).subarray(0, 10), Buffer.from(fields), plain.subarray(10)]);
}

const PACKED = {
  'gzip with a file name': gzipWith(8, 'posts.tsv\0'),
  'gzip with extra fields and a comment': gzipWith(4 | 16, '\x02\0abfrom the ferry\0'),
  gzip: gzipSync(FIRST + LAST),
  'gzip of two members': Buffer.concat([gzipSync(FIRST), gzipSync(LAST)]),
  'gzip with padding': Buffer.concat([gzipSync(FIRST), Buffer.alloc(9), gzipSync(LAST), Buffer.alloc(9)]),
  ...BY_TOOL,
  'gzip with a line break behind it': Buffer.concat([gzipSync(FIRST + LAST), Buffer.from('\n')]),
  'bzip2 with a line break behind it': Buffer.concat([BY_TOOL.bzip2, Buffer.from('\r\n')]),
  'zstd behind the last kind of skippable frame': Buffer.concat([
    Buffer.from('5f2a4d180100000007', 'hex'),
    BY_TOOL.zstd,
  ]),
  zip: zip(TWO),
  'stored zip': zip(TWO, { isStored: true }),
  'streamed zip': zip(TWO, { isStreamed: true }),
  'stored, streamed zip': zip(TWO, { isStored: true, isStreamed: true }),
  tar: await tar(TWO),
  'tar of compressed files': await tar({ '05/': '', '05/a.gz': gzipSync(FIRST), './05/b.zip': zip({ b: LAST }) }),
  'tar.gz': gzipSync(await tar({ 'a.bz2': BY_TOOL.bzip2 })),
};

describe.each(Object.entries(PACKED))('%s', (_, bytes) => {
  it('gives its posts, however its bytes arrive', async () => {
    for (const chunkBytes of [7, 65_536]) expect((await read(bytes, { chunkBytes })).texts).toEqual(TEXTS);
  });
});

describe('containers past the first chunk', () => {
  let seed = 1;
  const noise = () => {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed.toString(36);
  };
  const lines = Array.from({ length: 12_000 }, (_, at) => `${at}\t${noise()} ${noise()} ${noise()}\n`).join('');
  const files = { 'a.tsv': lines, 'photo.png': '\0'.repeat(200) + lines, 'b.tsv': LAST };

  it.each([
    ['gzip', async () => Buffer.concat([gzipSync(lines), gzipSync(LAST)])],
    ['zip', async () => zip(files)],
    ['streamed zip', async () => zip(files, { isStreamed: true })],
    ['stored, streamed zip', async () => zip(files, { isStreamed: true, isStored: true })],
    ['tar', () => tar(files)],
  ])('%s is read to its last post', async (_, packed) => {
    const { texts, skips } = await read(await packed(), { chunkBytes: 4099 });
    expect([texts.length, texts.at(-1), skips]).toEqual([12_001, 'last ferry', []]);
  });

  it('gzip inside zip is read through many chunks of output', async () => {
    const { texts } = await read(zip({ 'a.gz': gzipSync(lines.repeat(10), { level: 0 }), 'b.tsv': LAST }));
    expect(texts.join('\n')).toBe(`${lines.replace(/^\d+\t/gm, '').repeat(10)}last ferry`);
  });

  it("the folded checksum is zlib's at every length", () => {
    const bytes = Buffer.from(lines.repeat(2));
    for (const around of [0, 32_768, 262_144, 262_144 + 32_768, 524_288])
      for (let length = Math.max(0, around - 17); length <= around + 17; length++)
        for (const before of [0, 0xdeadbeef])
          expect(crc32(bytes.subarray(0, length), before)).toBe(zlibCrc32(bytes.subarray(0, length), before));
  });

  it.each(['bzip2', 'zstd'])('%s goes on through blocks and streams', async (name) => {
    const { texts } = await read(Buffer.concat([MANY_BLOCKS[name], BY_TOOL[name]]));
    expect([texts.length, texts.at(-1)]).toEqual([20_002, 'last ferry']);
  });
});

describe('a damaged container', () => {
  it.each(['gzip', 'bzip2', 'zstd'])('%s is refused wherever it is cut', async (name) => {
    for (let length = 8; length < PACKED[name].length; length++) {
      const reading = read(PACKED[name].subarray(0, length), { name: 'day' });
      await expect(reading).rejects.toThrow(`day: the ${name} data is cut off or damaged`);
    }
  });

  it.each(['zip', 'streamed zip', 'stored, streamed zip'])('%s is refused if cut before its index', async (name) => {
    for (let length = 4; length < PACKED[name].indexOf('PK\x01\x02') + 4; length++)
      await expect(read(PACKED[name].subarray(0, length))).rejects.toThrow('the zip data is cut off or damaged');
  });

  it.each([300, 512, 520, 1024, 1100, 1540])('tar is refused if cut at byte %i', async (length) => {
    await expect(read(PACKED.tar.subarray(0, length))).rejects.toThrow(/^input.*the tar data is cut off/);
  });

  it.each([
    ['gzip', 2],
    ['gzip', 15],
    ['gzip', PACKED.gzip.length - 8],
    ['gzip', PACKED.gzip.length - 4],
    ['bzip2', 45],
    ['stored zip', 40],
  ])('%s is refused with byte %i changed', async (name, at) => {
    const bytes = Buffer.from(PACKED[name]);
    bytes[at] ^= 1;
    await expect(read(bytes)).rejects.toThrow('cut off or damaged');
  });

  it('names the member at fault, and goes on to the next when asked to', async () => {
    const bytes = await tar({ 'a.gz': gzipSync(FIRST).subarray(0, 20), 'b.tsv': LAST });
    await expect(read(bytes, { name: 'day.tar' })).rejects.toThrow('day.tar/a.gz: the gzip data is cut off');
    expect(await read(bytes, { skipUnreadable: true })).toMatchObject({
      texts: ['last ferry'],
      passedOver: ['input/a.gz: the gzip data is cut off or damaged'],
    });
  });

  it.each([
    [zip(TWO, { flags: 1 }), 'is encrypted'],
    [zip(TWO, { method: 9 }), 'zip method 9'],
    [Buffer.from('04224d18000000', 'hex'), 'compressed with lz4'],
    [Buffer.from('28b52ffd04b0010000', 'hex'), 'zstd window past the limit'],
  ])('says what it cannot unpack', async (bytes, cause) => {
    await expect(read(bytes)).rejects.toThrow(cause);
  });
});

describe('members of an archive', () => {
  it('are passed over like the files of a folder', async () => {
    const files = { 'd/': '', '__MACOSX/._a': '\0', '.hidden': '\0', 'd/_SUCCESS': '', README: 'Read me.', a: FIRST };
    expect(await read(zip(files))).toMatchObject({
      begun: ['input/a'],
      passedOver: ['input/README: is documentation'],
    });
  });

  it('are named only a few at a time', async () => {
    const pictures = Object.fromEntries(Array.from({ length: 30 }, (_, at) => [`${at}.jpg`, '\0\0']));
    const { passedOver } = await read(zip(pictures));
    expect(passedOver).toHaveLength(6);
    expect(passedOver.at(-1)).toBe('input: holds 25 more files of other kinds');
  });
});

describe('limits', () => {
  it('refuses containers nested too deep', async () => {
    const nested = (depth) => (depth === 0 ? FIRST : gzipSync(nested(depth - 1)));
    expect((await read(nested(5))).texts).toEqual(['first light']);
    await expect(read(nested(6))).rejects.toThrow('limit of 5 levels');
  });

  it('refuses a bomb, also in a member that nothing reads', async () => {
    const filler = gzipSync(Buffer.alloc(8 * MIB));
    const header = (await tar({ 'a.png': Buffer.alloc(0) })).subarray(0, 512);
    header.write('77777777777', 124);
    header.write('        ', 148);
    header.write(
      `${header
        .reduce((sum, byte) => sum + byte)
        .toString(8)
        .padStart(6, '0')}\0`,
      148,
    );
    const bomb = gzipSync(Buffer.concat([gzipSync(header), ...Array(200).fill(filler)]));
    await expect(read(bomb)).rejects.toThrow('expands past the limit of 1,000 times its size');
  });

  it('lets a large file expand by any usual ratio', async () => {
    const expansion = new Expansion();
    const mebibytes = (count) => Array(count).fill(Buffer.alloc(MIB));
    for await (const _ of expansion.stored(mebibytes(1)));
    for await (const _ of expansion.unpacked(mebibytes(1000), 0));
    expect(expansion.isPastLimit).toBe(false);
  });
});

it('names a container by its first bytes', () => {
  const names = ['gzip', 'bzip2', 'zstd', 'zip', 'tar'];
  expect(names.map((name) => containerOf(PACKED[name]))).toEqual(names);
  expect(containerOf(Buffer.from('BZh9 is only text'))).toBeUndefined();
});

it('reads a bzip2 block that Hadoop has randomised', async () => {
  const { posts, skips } = await read(readFileSync('test/bytes/samples/hadoop-randomised.jsonl.bz2'));
  expect([posts.length, skips]).toEqual([50, []]);
});
