import { discard, peek } from '../bytes/chunks.ts';
import { type ContainerName, containerOf } from '../bytes/containers/registry.ts';
import { hasCrLineEnds } from '../bytes/decode.ts';
import { type Encoding, encodingOf, lineEncoding } from '../bytes/encoding.ts';
import type { StoredFile } from '../bytes/stored-file.ts';
import type { Format, Head } from '../formats/format.ts';
import type { ReadingOptions } from '../formats/options.ts';
import { otherBinaryKind } from './other-kinds.ts';
import { isParquet } from './parquet-file.ts';
import { HEAD_BYTES } from './peek.ts';
import { headOf, recognise } from './recognise.ts';
import { isSqlite } from './sqlite-file.ts';

/** What the planner learns of a file from its start. */
export interface Survey {
  file: StoredFile;
  /** The first bytes as they are stored. */
  head: Buffer;
  container?: ContainerName;
  /** What the file holds. Missing unless its text can be decoded from any line on. */
  plain?: { format: Format; head: Head; encoding: Encoding };
}

function plainOf(name: string, bytes: Buffer, options: ReadingOptions): Survey['plain'] {
  if (containerOf(bytes) || isParquet(bytes) || isSqlite(bytes)) return undefined;
  if (otherBinaryKind(name, bytes) || hasCrLineEnds(bytes)) return undefined;
  const encoding = encodingOf(bytes, options.encoding);
  // A range cannot see what the start of the file says about its encoding.
  if (encoding.basis === 'wide' || encoding.basis !== lineEncoding(options.encoding).basis) return undefined;
  const head = headOf(name, bytes, bytes.length < HEAD_BYTES, encoding);
  const format = recognise(head, bytes, options);
  return typeof format === 'string' ? undefined : { format, head, encoding };
}

/** What a bzip2 file holds. This costs the decoding of a block, so it is left out of the survey. */
export async function plainInBzip2(file: StoredFile, options: ReadingOptions): Promise<Survey['plain']> {
  const { decompress } = await import('../bytes/containers/bzip2/stream.ts');
  const stored = file.read(0, file.size);
  try {
    const { head, chunks } = await peek(decompress(stored), HEAD_BYTES);
    await discard(chunks);
    return plainOf(file.location, head, options);
  } finally {
    await discard(stored);
  }
}

/** Throws if the file is in no known format. */
export async function surveyFile(file: StoredFile, options: ReadingOptions): Promise<Survey> {
  const head = await file.bytes(0, HEAD_BYTES);
  // A Word file is a zip, and still no archive.
  const container = otherBinaryKind(file.location, head) ? undefined : containerOf(head);
  const plain = plainOf(file.location, head, options);
  return { file, head, container, plain };
}
