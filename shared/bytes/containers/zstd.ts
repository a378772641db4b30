import type { Transform } from 'node:stream';
import zlib from 'node:zlib';
import { InputError } from '../../errors.ts';
import { MIB } from '../../text/quantities.ts';
import type { Chunks } from '../chunks.ts';
import { MAX_ZSTD_WINDOW_BYTES } from '../limits.ts';
import { ByteReader, damagedError, skipAll } from './byte-reader.ts';
import { decompressNatively, NATIVE_OPTIONS } from './native.ts';

const FRAME_MAGIC = 0xfd2fb528;
const SKIPPABLE_MAGIC = 0x184d2a5;
const RUN_BLOCK = 1;

/** Node has had it since 22.15. */
const { createZstdDecompress } = zlib as { createZstdDecompress?: (options: object) => Transform & zlib.Zlib };

/** RFC 8878, 3.1.1.1. */
async function frameHeader(reader: ByteReader): Promise<{ bytes: Buffer; hasChecksum: boolean }> {
  const first = await reader.take(1);
  const flags = first[0]!;
  const isSingleSegment = (flags & 0x20) !== 0;
  const sizeBytes = flags >> 6 ? 1 << (flags >> 6) : Number(isSingleSegment);
  if (flags & 3) throw new InputError('was compressed with a zstd dictionary; decompress it first');
  const rest = await reader.take(Number(!isSingleSegment) + sizeBytes);
  const windowBytes = isSingleSegment
    ? rest.readUIntLE(0, Math.min(sizeBytes, 6))
    : 2 ** (10 + (rest[0]! >> 3)) * (1 + (rest[0]! & 7) / 8);
  if (windowBytes > MAX_ZSTD_WINDOW_BYTES) {
    const limit = `${MAX_ZSTD_WINDOW_BYTES / MIB} MiB`;
    throw new InputError(`needs a zstd window past the limit of ${limit}; decompress it with zstd -d --long=31`);
  }
  return { bytes: Buffer.concat([first, rest]), hasChecksum: (flags & 4) !== 0 };
}

/** One frame, a block at a time. Neither decoder can be relied on to notice that a frame is cut off. */
async function* frameParts(reader: ByteReader, magic: Buffer): Chunks {
  const { bytes, hasChecksum } = await frameHeader(reader);
  yield Buffer.concat([magic, bytes]);
  for (let isLast = false; !isLast; ) {
    const header = await reader.take(3);
    const word = header.readUIntLE(0, 3);
    isLast = (word & 1) === 1;
    const length = ((word >> 1) & 3) === RUN_BLOCK ? 1 : word >> 3;
    yield Buffer.concat([header, await reader.take(length + (isLast && hasChecksum ? 4 : 0))]);
  }
}

async function* decompressInScript(parts: Chunks): Chunks {
  const { Decompress } = await import('fzstd');
  const output: Buffer[] = [];
  const decoder = new Decompress((bytes) => output.push(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)));
  const push = (part: Uint8Array, isLast: boolean) => {
    try {
      decoder.push(part, isLast);
    } catch (error) {
      throw damagedError('zstd', error);
    }
    return output.splice(0);
  };
  let previous: Buffer | undefined;
  for await (const part of parts) {
    if (previous) yield* push(previous, false);
    previous = part;
  }
  if (previous) yield* push(previous, true);
}

export async function* decompress(chunks: Chunks): Chunks {
  const reader = new ByteReader(chunks, 'zstd');
  while (await reader.hasMoreAfterPadding()) {
    const magic = await reader.take(4);
    if (magic.readUInt32LE() >>> 4 === SKIPPABLE_MAGIC) {
      await skipAll(reader.slice((await reader.take(4)).readUInt32LE()));
      continue;
    }
    if (magic.readUInt32LE() !== FRAME_MAGIC) throw damagedError('zstd');
    const parts = frameParts(reader, magic);
    yield* createZstdDecompress
      ? decompressNatively(new ByteReader(parts, 'zstd'), createZstdDecompress(NATIVE_OPTIONS))
      : decompressInScript(parts);
  }
}
