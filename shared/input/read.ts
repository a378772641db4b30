import { type Chunks, discard, peek } from '../bytes/chunks.ts';
import { containerOf } from '../bytes/containers/registry.ts';
import { hasCrLineEnds, Utf8Decoder } from '../bytes/decode.ts';
import { encodingOf, lineEncoding } from '../bytes/encoding.ts';
import { lineBlocksInRange } from '../bytes/line-range.ts';
import { InputError } from '../errors.ts';
import type { LineFormat } from '../formats/format.ts';
import type { ReadingOptions } from '../formats/options.ts';
import { formatNamed } from '../formats/registry.ts';
import type { Storage, StoredObject } from '../storage/storage.ts';
import { withFileName } from './faults.ts';
import { otherBinaryKind } from './other-kinds.ts';
import { HEAD_BYTES } from './peek.ts';
import { readLineBlocks } from './plain-file.ts';
import { headOf, recognise } from './recognise.ts';
import type { InputSink } from './sink.ts';
import { Unpacker } from './unpack.ts';

export type { InputSink } from './sink.ts';

export type PinnedObject = Pick<StoredObject, 'location' | 'etag' | 'size'>;

/**
 * Reads a file of any format from its first byte. The chunks may be borrowed.
 * `unpack.ts` takes off its containers, and `plain-file.ts` gives what is inside them to a format.
 */
export function readInput(name: string, chunks: Chunks, options: ReadingOptions, sink: InputSink): Promise<void> {
  return new Unpacker({ name, options, sink }).read(chunks);
}

/** The name of the object's format if the object can be cut into byte ranges. */
export async function splittableFormat(
  storage: Storage,
  { location, etag, size }: PinnedObject,
  options: ReadingOptions,
): Promise<string | undefined> {
  try {
    const { head, chunks } = await peek(storage.read(location, { end: HEAD_BYTES, etag }), HEAD_BYTES);
    await discard(chunks);
    if (containerOf(head) || otherBinaryKind(location, head) || hasCrLineEnds(head)) return undefined;
    const encoding = encodingOf(head, options.encoding);
    // A range cannot see what the start of the file says about its encoding.
    if (encoding.basis === 'wide' || encoding.basis !== lineEncoding(options.encoding).basis) return undefined;
    const format = recognise(headOf(location, head, size < HEAD_BYTES, encoding), head, options);
    return typeof format !== 'string' && 'readLines' in format ? format.name : undefined;
  } catch (error) {
    // The mapper that gets the whole object meets the same fault, and knows whether to skip it.
    if (error instanceof InputError && options.skipUnreadable) return undefined;
    throw error instanceof InputError ? withFileName(error, location) : error;
  }
}

/** Reads the lines that start in `[start, end)` of an object that `splittableFormat` accepted. */
export async function readInputRange(
  storage: Storage,
  object: PinnedObject,
  { format: formatName, start, end }: { format: string; start: number; end: number },
  options: ReadingOptions,
  sink: InputSink,
): Promise<void> {
  const format = formatNamed(formatName) as LineFormat;
  const name = object.location;
  if (!sink.begin(name, format.yields)) return;
  try {
    const blocks = lineBlocksInRange(storage, object, start, end, options.skipUnreadable);
    await readLineBlocks(format, blocks, new Utf8Decoder(lineEncoding(options.encoding)), { name, options, sink });
  } catch (error) {
    throw error instanceof InputError ? withFileName(error, name) : error;
  }
}
