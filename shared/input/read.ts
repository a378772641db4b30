import { pipeline, Readable } from 'node:stream';
import { codeOf, InputError } from '../errors.ts';
import type { Format, Head, LineFormat, RecordSink } from '../formats/format.ts';
import { FORMATS } from '../formats/table.ts';
import type { RecordKind } from '../records.ts';
import type { Storage, StoredObject } from '../storage/storage.ts';
import { KIB } from '../text/quantities.ts';
import { type Chunks, discard, owned, peek } from './chunks.ts';
import { lineBlocksInRange } from './line-range.ts';
import { type LineBlock, lineBlocks } from './lines.ts';
import type { ReadingOptions } from './options.ts';

const HEAD_BYTES = 64 * KIB;

export type PinnedObject = Pick<StoredObject, 'location' | 'etag' | 'size'>;

/** What a reader of whole files needs from its caller, beyond a place for records. */
export interface InputSink extends RecordSink {
  /** Called as each file or archive member is recognised. False passes it over unread. */
  begin(name: string, kind: RecordKind): boolean;
  /** Names a file or member that is left unread, as `name: why`. A run that reads nothing else fails with it. */
  passOver(reason: string): void;
  warn(message: string): void;
  /** Awaited between blocks of input, so that the caller can write out what it holds. */
  drain(): Promise<void>;
}

/** Makes sure that a fault of the input names its file. */
async function naming<T>(name: string, work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    if (codeOf(error)?.startsWith('Z_'))
      throw new InputError(`${name}: the gzip data is cut off or damaged`, { cause: error });
    if (error instanceof InputError && !error.message.startsWith(name))
      throw new InputError(`${name}: ${error.message}`, { cause: error });
    throw error;
  }
}

function isGzip(head: Buffer): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

function recognise(head: Head): Format | undefined {
  return FORMATS.find((format) => format.recognises(head));
}

async function readBlocks(
  format: LineFormat,
  blocks: AsyncIterable<LineBlock>,
  options: ReadingOptions,
  sink: InputSink,
): Promise<void> {
  for await (const block of blocks) {
    format.readLines(block, sink, options);
    await sink.drain();
  }
}

async function* draining(chunks: Chunks, sink: InputSink): Chunks {
  for await (const chunk of chunks) {
    yield chunk;
    await sink.drain();
  }
}

async function readWhole(name: string, source: Chunks, options: ReadingOptions, sink: InputSink): Promise<void> {
  const { head: bytes, isWhole, chunks } = await peek(source, HEAD_BYTES);
  try {
    if (isGzip(bytes)) {
      const { createGunzip } = await import('node:zlib');
      const plain = pipeline(Readable.from(owned(chunks)), createGunzip({ chunkSize: 256 * KIB }), () => {});
      return await readWhole(name, plain, options, sink);
    }
    const head = { name, text: bytes.toString(), isWhole };
    if (isWhole && head.text.trim() === '') return;
    const format = recognise(head);
    if (!format) throw new InputError('is in no known format');
    if (!sink.begin(name, format.yields)) return;
    if ('readLines' in format) await readBlocks(format, lineBlocks(chunks), options, sink);
    else await format.read(draining(owned(chunks), sink), sink, options, head);
  } finally {
    await discard(chunks);
  }
}

/** Reads a file of any format from its first byte. The chunks may be borrowed. */
export function readInput(name: string, chunks: Chunks, options: ReadingOptions, sink: InputSink): Promise<void> {
  return naming(name, readWhole(name, chunks, options, sink));
}

/** The name of the object's format if the object can be cut into byte ranges. */
export async function splittableFormat(
  storage: Storage,
  object: PinnedObject,
  _options: ReadingOptions,
): Promise<string | undefined> {
  const { head, chunks } = await peek(
    storage.read(object.location, { end: HEAD_BYTES, etag: object.etag }),
    HEAD_BYTES,
  );
  await discard(chunks);
  const format = isGzip(head)
    ? undefined
    : recognise({ name: object.location, text: head.toString(), isWhole: object.size < HEAD_BYTES });
  return format && 'readLines' in format ? format.name : undefined;
}

/** Reads the lines that start in `[start, end)` of an object that `splittableFormat` accepted. */
export async function readInputRange(
  storage: Storage,
  object: PinnedObject,
  { format: formatName, start, end }: { format: string; start: number; end: number },
  options: ReadingOptions,
  sink: InputSink,
): Promise<void> {
  const format = FORMATS.find(({ name }) => name === formatName) as LineFormat;
  if (!sink.begin(object.location, format.yields)) return;
  await naming(object.location, readBlocks(format, lineBlocksInRange(storage, object, start, end), options, sink));
}
