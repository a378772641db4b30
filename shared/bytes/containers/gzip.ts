import { createGunzip } from 'node:zlib';
import type { Chunks } from '../chunks.ts';
import { ByteReader } from './byte-reader.ts';
import { decompressNatively, NATIVE_OPTIONS } from './native.ts';

export async function* decompress(chunks: Chunks): Chunks {
  const reader = new ByteReader(chunks, 'gzip');
  // zlib goes on from one member to the next, but would take padding between them for the end.
  while (await reader.hasMoreAfterPadding()) yield* decompressNatively(reader, createGunzip(NATIVE_OPTIONS));
}
