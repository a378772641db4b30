import { createGunzip, createInflateRaw } from 'node:zlib';
import type { Chunks } from '../chunks.ts';
import { ByteReader, damagedError } from './byte-reader.ts';
import { crc32 } from './crc.ts';
import { decompressNatively, NATIVE_OPTIONS } from './native.ts';

const HEADER_BYTES = 10;
const DEFLATE = 8;
/** The flag for a file name. The `gzip` program sets no other. */
const HAS_NAME = 8;

/** Takes a member's header if it is of the usual kind, and otherwise leaves it. */
async function takeUsualHeader(reader: ByteReader): Promise<boolean> {
  const start = await reader.next();
  if (!start) return false;
  const flags = start[3];
  const length = flags === HAS_NAME ? start.indexOf(0, HEADER_BYTES) + 1 : HEADER_BYTES;
  const isUsual = start[2] === DEFLATE && (flags === 0 || flags === HAS_NAME) && length > 0 && length <= start.length;
  reader.unread(start.subarray(isUsual ? length : 0));
  return isUsual;
}

/** Unpacking sets the pace, so the checksum is taken on this thread and not on zlib's. */
async function* checkedHere(reader: ByteReader): Chunks {
  let checksum = 0;
  let size = 0;
  for await (const chunk of decompressNatively(reader, createInflateRaw(NATIVE_OPTIONS))) {
    checksum = crc32(chunk, checksum);
    size += chunk.length;
    yield chunk;
  }
  const trailer = await reader.take(8);
  if (trailer.readUInt32LE() !== checksum || trailer.readUInt32LE(4) !== size % 2 ** 32) throw damagedError('gzip');
}

export async function* decompress(chunks: Chunks): Chunks {
  const reader = new ByteReader(chunks, 'gzip');
  // Most files are one member. The others can have one for each post, and those zlib gets through faster by itself.
  if (await takeUsualHeader(reader)) yield* checkedHere(reader);
  // zlib goes on from one member to the next, but would take padding between them for the end.
  while (await reader.hasMoreAfterPadding()) yield* decompressNatively(reader, createGunzip(NATIVE_OPTIONS));
}
