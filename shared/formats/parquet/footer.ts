import { type ColumnMetaData, parquetMetadata, parquetSchema, type SchemaTree } from 'hyparquet';
import type { Chunks } from '../../bytes/chunks.ts';
import { MAX_PARQUET_FOOTER_BYTES } from '../../bytes/limits.ts';
import { InputError } from '../../errors.ts';
import { KIB, MIB } from '../../text/quantities.ts';
import { markTimesOfDay } from './durations.ts';
import { damagedError, decoding } from './faults.ts';

/** Most footers fit in this much, and then cost one request. */
const TAIL_BYTES = 256 * KIB;
/** The footer's length, and the four letters that end the file. */
const TRAILER_BYTES = 8;

export interface SeekableFile {
  size: number;
  /** Changes with the file's content. */
  etag?: string;
  /** Bytes `[start, end)`, which the caller may keep. */
  bytes(start: number, end: number): Promise<Buffer>;
  /** The same in borrowed chunks, which spares copies. */
  read?(start: number, end: number): Chunks;
}

export interface RowGroup {
  /** Where its first column starts in the file. */
  start: number;
  rowCount: number;
  /** By the dotted path of each leaf of the schema. */
  chunks: Map<string, ColumnMetaData>;
}

export interface Footer {
  schema: SchemaTree;
  /** Only those that hold rows. */
  groups: RowGroup[];
}

/** Some writers give 0 as the offset of a dictionary that is not there. */
export function chunkStart({ dictionary_page_offset, data_page_offset }: ColumnMetaData): number {
  return Number(dictionary_page_offset || data_page_offset);
}

async function footerBytes(file: SeekableFile): Promise<Buffer> {
  const tail = await file.bytes(Math.max(0, file.size - TAIL_BYTES), file.size);
  const ending = tail.toString('latin1', Math.max(0, tail.length - 4));
  if (ending === 'PARE') throw new InputError('is an encrypted Parquet file; decrypt it first');
  if (ending !== 'PAR1' || tail.length < TRAILER_BYTES)
    throw new InputError('is a Parquet file without its footer: it was cut off, or is still being written');
  const length = tail.readUInt32LE(tail.length - TRAILER_BYTES) + TRAILER_BYTES;
  if (length > file.size) throw damagedError('its footer is said to be longer than the file');
  if (length > MAX_PARQUET_FOOTER_BYTES)
    throw new InputError(
      `has a Parquet footer larger than the limit of ${MAX_PARQUET_FOOTER_BYTES / MIB} MiB; write it with larger row groups, or as several files`,
    );
  return length <= tail.length ? tail : file.bytes(file.size - length, file.size);
}

export async function readFooter(file: SeekableFile): Promise<Footer> {
  const bytes = await footerBytes(file);
  return decoding('its footer', () => {
    const metadata = parquetMetadata(bytes, { geoparquet: false });
    markTimesOfDay(metadata);
    const groups = metadata.row_groups.map(({ columns, num_rows }) => {
      if (columns.some(({ file_path }) => file_path))
        throw new InputError('is only an index of other Parquet files; give those instead');
      if (columns.some(({ crypto_metadata }) => crypto_metadata))
        throw new InputError('is a Parquet file with encrypted columns; decrypt it first');
      const chunks = columns.map(({ meta_data }) => meta_data!);
      return {
        start: chunks.reduce((first, chunk) => Math.min(first, chunkStart(chunk)), file.size - 1),
        rowCount: Number(num_rows),
        chunks: new Map(chunks.map((chunk) => [chunk.path_in_schema.join('.'), chunk])),
      };
    });
    return { schema: parquetSchema(metadata), groups: groups.filter(({ rowCount }) => rowCount > 0) };
  });
}
