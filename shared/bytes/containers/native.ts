import { on } from 'node:events';
import type { Transform } from 'node:stream';
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import type { Zlib } from 'node:zlib';
import { codeOf } from '../../errors.ts';
import { isNeverFreed } from '../../storage/lent.ts';
import { MIB } from '../../text/quantities.ts';
import { type Chunks, copyBlock } from '../chunks.ts';
import { type ByteReader, damagedError } from './byte-reader.ts';

/** Each chunk is one trip to the thread pool. */
export const NATIVE_OPTIONS = { chunkSize: MIB };

let closedPort: MessagePort | undefined;

/** Frees memory at once, by sending it to nobody. Left to the collector, it costs a third as much as the unpacking. */
function free(memory: ArrayBuffer): void {
  if (!closedPort) {
    closedPort = new MessageChannel().port1;
    closedPort.close();
  }
  closedPort.postMessage(undefined, [memory]);
}

/** zlib fills the next chunk while this one is parsed. It takes fresh memory only once it has filled the last. */
async function* borrowedOutput(decompressor: Transform): Chunks {
  let memory: ArrayBuffer | undefined;
  for await (const [chunk] of on(decompressor, 'data', { close: ['end'], highWaterMark: 2 })) {
    if (memory && memory !== chunk.buffer) free(memory);
    memory = chunk.buffer;
    yield chunk;
  }
}

/** Runs one of Node's decompressors to the end of its stream, and leaves the reader just past that. The chunks are borrowed. */
export async function* decompressNatively(reader: ByteReader, decompressor: Transform & Zlib): Chunks {
  // zlib may still be reading when the caller gives up, and by then a borrowed chunk may have been freed.
  let input = Buffer.alloc(0);
  const copyOf = (chunk: Buffer) => {
    if (input.length < chunk.length) input = Buffer.allocUnsafe(chunk.length);
    copyBlock(chunk, input, 0);
    return input.subarray(0, chunk.length);
  };
  const feed = async () => {
    for (let fed = 0; !decompressor.destroyed; ) {
      const chunk = await reader.next();
      if (!chunk) return void decompressor.end();
      await new Promise((resolve) => decompressor.write(isNeverFreed(chunk) ? chunk : copyOf(chunk), resolve));
      fed += chunk.length;
      const unused = fed - decompressor.bytesWritten;
      if (unused > 0) return reader.unread(chunk.subarray(chunk.length - unused));
    }
  };
  const feeding = feed().catch((error) => decompressor.destroy(error));
  try {
    yield* borrowedOutput(decompressor);
    await feeding;
  } catch (error) {
    throw /^Z(?:STD)?_/.test(codeOf(error) ?? '') ? damagedError(reader.container, error) : error;
  } finally {
    decompressor.destroy();
  }
}
