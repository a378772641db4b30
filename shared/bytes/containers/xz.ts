import library from 'xz-decompress';
import { InputError } from '../../errors.ts';
import type { Chunks } from '../chunks.ts';
import { ByteReader, damagedError } from './byte-reader.ts';
import { hasSha256, STREAM_HEADER_BYTES, streamWithSha256 } from './xz-sha256.ts';

const { XzReadableStream } = library;

/** How XZ Embedded says that sound data is beyond it: an unknown checksum or filter, or too large a dictionary. */
const UNSUPPORTED = /error code [2346]$/;

// The library lets one stream at a time use its decoder, so an xz file inside another would wait for ever. In place of
// its lock, each stream gets a decoder of its own. These members are private, which is why its version is pinned.
const internals = XzReadableStream as unknown as { _contextMutex: unknown; _getModuleInstance(): Promise<void> };
internals._contextMutex = { acquire: () => internals._getModuleInstance(), release() {} };

async function* decode(chunks: Chunks): Chunks {
  const reader = new ByteReader(chunks, 'xz');
  const pull = async (controller: ReadableStreamDefaultController<Uint8Array>) => {
    const chunk = await reader.next();
    return chunk ? controller.enqueue(chunk) : controller.close();
  };
  try {
    // The chunks are borrowed, so none is read ahead.
    for await (const bytes of new XzReadableStream(new ReadableStream({ pull }, { highWaterMark: 0 })))
      if (bytes.length > 0) yield Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  } catch (cause) {
    if (!(cause instanceof Error && cause.message.startsWith('get_next_output'))) throw cause;
    if (!UNSUPPORTED.test(cause.message)) throw damagedError('xz', cause);
    throw new InputError('is compressed with settings of xz that cannot be read; decompress it first', { cause });
  }
}

async function* restOf(header: Buffer, reader: ByteReader): Chunks {
  for (let chunk: Buffer | undefined = header; chunk; chunk = await reader.next()) yield chunk;
}

export async function* decompress(chunks: Chunks): Chunks {
  const reader = new ByteReader(chunks, 'xz');
  do {
    const header = await reader.take(STREAM_HEADER_BYTES);
    yield* hasSha256(header) ? streamWithSha256(reader, decode) : decode(restOf(header, reader));
  } while (await reader.hasMoreAfterPadding());
}
