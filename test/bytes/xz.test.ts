import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { read } from '../input/reading.ts';
import { tar } from './packing.ts';
import { lacks, through } from './tools.ts';

const rows = (count) => Array.from({ length: count }, (_, at) => `${at}\tferry ${Math.sin(at)} is late\n`).join('');
const xz = (content, flags = '-1') => through(`xz ${flags}`, content);

describe.skipIf(lacks('xz'))('xz', () => {
  const SHA = '--check=sha256';
  it.each([
    '-0',
    '-9',
    '--check=crc32',
    '--check=none',
    '-T2 --block-size=9000',
    `-T1 ${SHA}`,
    `-T2 --block-size=90000 ${SHA}`,
  ])('%s is read', async (flags) => {
    const { texts, skips } = await read(xz(rows(20_000), flags), { chunkBytes: 50_000 });
    expect([texts.length, texts.at(-1), skips]).toEqual([20_000, `ferry ${Math.sin(19_999)} is late`, []]);
  });

  it.each([1, 7, 65_536])('gives every stream of a joined file, in chunks of %i', async (chunkBytes) => {
    const joined = Buffer.concat([
      xz(rows(1), SHA),
      Buffer.alloc(4),
      xz('', SHA),
      xz(rows(1), SHA),
      xz(rows(3)),
      Buffer.alloc(4),
      xz(rows(4)),
    ]);
    expect((await read(joined, { chunkBytes })).texts).toHaveLength(9);
  });

  it('is read inside another, and beside another', async () => {
    const nested = xz(await tar({ 'a.tsv.xz': xz(rows(30_000)), 'b.tsv.xz': xz(rows(2), '-9') }));
    const both = await Promise.all([read(nested), read(nested)]);
    expect(both.map(({ texts }) => texts.length)).toEqual([30_002, 30_002]);
  });

  it.each([
    ['cut', (bytes) => bytes.subarray(0, -5)],
    ['changed', (bytes) => bytes.fill(7, 200, 202)],
    ['of a wrong checksum', (bytes) => bytes.fill(7, bytes.length - 28, bytes.length - 26)],
    ['of a wrong index', (bytes) => bytes.fill(7, bytes.length - 15, bytes.length - 13)],
    ['followed by other bytes', (bytes) => Buffer.concat([bytes, Buffer.from('something else entirely')])],
  ])('that is %s is refused', async (_, spoil) => {
    for (const flags of ['-1', SHA])
      await expect(read(spoil(xz(rows(100), flags)))).rejects.toThrow('xz data is cut off or damaged');
  });

  it('with SHA-256 is read where it holds bytes that could not be packed', async () => {
    const archive = await tar({ 'a.tsv.gz': gzipSync(rows(30_000)), 'b.tsv': rows(2) });
    expect((await read(xz(archive, SHA))).texts).toHaveLength(30_002);
  });

  it('with a delta filter is refused with advice', async () => {
    await expect(read(xz(rows(2), '--delta --lzma2'))).rejects.toThrow('decompress it first');
  });
});
