import type { Transform } from 'node:stream';
import type { Zlib } from 'node:zlib';
import { codeOf } from '../../errors.ts';
import { MIB } from '../../text/quantities.ts';
import type { Chunks } from '../chunks.ts';
import { type ByteReader, damagedError } from './byte-reader.ts';

/** Each chunk is one trip to the thread pool. With room for more, zlib fills the next while this one is parsed. */
export const NATIVE_OPTIONS = { chunkSize: MIB, readableHighWaterMark: 2 * MIB };

/** Runs one of Node's decompressors to the end of its stream, and leaves the reader just past that. */
export async function* decompressNatively(reader: ByteReader, decompressor: Transform & Zlib): Chunks {
  const feed = async () => {
    for (let fed = 0; !decompressor.destroyed; ) {
      const chunk = await reader.next();
      if (!chunk) return void decompressor.end();
      await new Promise((resolve) => decompressor.write(chunk, resolve));
      fed += chunk.length;
      const unused = fed - decompressor.bytesWritten;
      if (unused > 0) return reader.unread(chunk.subarray(chunk.length - unused));
    }
  };
  const feeding = feed().catch((error) => decompressor.destroy(error));
  try {
    yield* decompressor;
    await feeding;
  } catch (error) {
    throw /^Z(?:STD)?_/.test(codeOf(error) ?? '') ? damagedError(reader.container, error) : error;
  }
}
