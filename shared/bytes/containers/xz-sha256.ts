// The decoder knows no SHA-256. So each block goes to it as a stream without a check, and is hashed here.
// The format is described at https://tukaani.org/xz/xz-file-format.txt
import { createHash } from 'node:crypto';
import { crc32 } from 'node:zlib';
import type { Chunks } from '../chunks.ts';
import { type ByteReader, damagedError } from './byte-reader.ts';

const MAGIC = Buffer.from('\xfd7zXZ\0', 'latin1');
const [NO_CHECK, SHA_256] = [0, 10];
const SHA_256_BYTES = 32;
export const STREAM_HEADER_BYTES = 12;

/** A block's stored bytes without their padding, and its unpacked ones. */
type Sizes = [stored: number, unpacked: number];

function word(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(value);
  return bytes;
}

function varint(value: number): number[] {
  return value < 0x80 ? [value] : [0x80 + (value % 0x80), ...varint(Math.floor(value / 0x80))];
}

function headerOf(check: number): Buffer {
  const flags = Buffer.of(0, check);
  return Buffer.concat([MAGIC, flags, word(crc32(flags))]);
}

/** The index and the footer. */
function endOf(check: number, blocks: readonly Sizes[]): Buffer {
  const records = Buffer.from([0, blocks.length, ...blocks.flat()].flatMap(varint));
  const index = Buffer.concat([records, Buffer.alloc(-records.length & 3)]);
  const footer = Buffer.concat([word(index.length / 4), Buffer.of(0, check)]);
  return Buffer.concat([index, word(crc32(index)), word(crc32(footer)), footer, Buffer.from('YZ')]);
}

/** Each chunk of LZMA2 states both its sizes, so a block's end is found without unpacking it. */
async function* blockAsStream(reader: ByteReader, header: Buffer, sizes: Sizes): Chunks {
  yield Buffer.concat([headerOf(NO_CHECK), header]);
  for (;;) {
    const control = await reader.take(1);
    const kind = control[0]!;
    sizes[0]++;
    yield control;
    if (kind === 0) break;
    const isPacked = kind >= 0x80;
    const fields = await reader.take(kind >= 0xc0 ? 5 : isPacked ? 4 : 2);
    const length = fields.readUInt16BE(isPacked ? 2 : 0) + 1;
    sizes[0] += fields.length + length;
    sizes[1] += isPacked ? (kind & 0x1f) * 0x10000 + fields.readUInt16BE(0) + 1 : length;
    yield Buffer.concat([fields, await reader.take(length)]);
  }
  yield Buffer.concat([await reader.take(-sizes[0] & 3), endOf(NO_CHECK, [sizes])]);
}

export function hasSha256(header: Buffer): boolean {
  return header.equals(headerOf(SHA_256));
}

/** Unpacks one stream, from the end of its header on. */
export async function* streamWithSha256(reader: ByteReader, decode: (stream: Chunks) => Chunks): Chunks {
  const blocks: Sizes[] = [];
  // A block starts with the length of its header, and the index with a zero.
  for (let first = await reader.take(1); first[0] !== 0; first = await reader.take(1)) {
    const header = Buffer.concat([first, await reader.take(first[0]! * 4 + 3)]);
    const sizes: Sizes = [header.length, 0];
    const hash = createHash('sha256');
    for await (const bytes of decode(blockAsStream(reader, header, sizes))) {
      hash.update(bytes);
      yield bytes;
    }
    if (!hash.digest().equals(await reader.take(SHA_256_BYTES))) throw damagedError('xz');
    blocks.push([sizes[0] + SHA_256_BYTES, sizes[1]]);
  }
  const end = endOf(SHA_256, blocks).subarray(1);
  if (!end.equals(await reader.take(end.length))) throw damagedError('xz');
}
