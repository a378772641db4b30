import { type Chunks, discard } from '../bytes/chunks.ts';
import { MAX_HELD_PARQUET_BYTES } from '../bytes/limits.ts';
import { wholeFile } from '../bytes/whole-file.ts';
import { InputError } from '../errors.ts';
import type { SeekableFile } from '../formats/parquet/footer.ts';
import { MIB } from '../text/quantities.ts';
import type { Reading } from './sink.ts';

/** Up to this size, one request for the whole file is quicker than one for each column. */
const SMALL_FILE_BYTES = 8 * MIB;

/** `PARE` starts an encrypted file. Text that starts with these letters has no control character close behind. */
export function isParquet(head: Buffer): boolean {
  return (
    /^PAR[1E]/.test(head.toString('latin1', 0, 4)) && head.subarray(4, 8).some((byte) => byte < 9 || byte === 0x15)
  );
}

export async function openParquet(name: string, file: SeekableFile, options: Reading['options']) {
  return (await import('../formats/parquet/table.ts')).ParquetTable.open(name, file, options);
}

/** Reads the row groups that start in `[start, end)`. Returns why, if the file is left unread. */
export async function readRowGroups(file: SeekableFile, start: number, end: number, { name, options, sink }: Reading) {
  const table = await openParquet(name, file, options);
  const { refusal, hasText } = table.posts;
  if (refusal && !hasText) return `is a table that ${refusal}`;
  if (refusal) throw new InputError(refusal);
  if (sink.begin(name, 'post')) for await (const _ of table.read(start, end, sink)) await sink.drain();
  return undefined;
}

/** Parquet is read from its footer. So a file that comes from a pipe or an archive is held whole. */
export async function readParquet(chunks: Chunks, reading: Reading) {
  const { name, sink, file: stored } = reading;
  sink.opened?.(name, 'format', 'parquet');
  if (stored && stored.size > SMALL_FILE_BYTES) {
    await discard(chunks);
    return readRowGroups(stored, 0, stored.size, reading);
  }
  const held = await wholeFile(
    chunks,
    'give it as a file of its own, outside any archive or pipe',
    MAX_HELD_PARQUET_BYTES,
  );
  const bytes = async (start: number, end: number) => held.subarray(start, end);
  return readRowGroups({ size: held.length, bytes }, 0, held.length, reading);
}
