import { ByteWriter, ParquetWriter } from 'hyparquet-writer';
import { LEAVES, schemaOf } from '../parquet-schema.ts';
import type { ExportColumn, ExportRow } from './columns.ts';
import type { ExportFormat } from './format.ts';

type Table = readonly ExportColumn[];
type RowGroup = ParquetWriter['row_groups'][number];
type Chunk = NonNullable<RowGroup['columns'][number]['meta_data']>;

/** One column of a block: its values, stored and plain bytes, the bytes of its dictionary, and its encodings. */
type ChunkNote = [values: number, stored: number, plain: number, dictionary: number, ...encodings: Chunk['encodings']];
type RowGroupNote = [rows: number, ...chunks: ChunkNote[]];

const MAGIC = 'PAR1';
/** The footer's length and the magic bytes. */
const FOOTER_END_BYTES = 8;
/** In Thrift, a list of up to 14 starts with one byte that holds its length. A longer one has its length after that. */
const MAX_SHORT_LIST = 14;
const LONG_LIST_OF_STRUCTS = 0xfc;

/** A writer whose buffer holds what follows the magic bytes. Statistics would make every block's note large. */
function startFile(table: Table) {
  const buffer = new ByteWriter();
  const file = new ParquetWriter({
    writer: buffer,
    schema: schemaOf(table),
    statistics: false,
    createdBy: 'tallybird',
  });
  return { file, written: () => buffer.getBytes().subarray(MAGIC.length) };
}

function noteOf({ num_rows, columns }: RowGroup): RowGroupNote {
  const chunks = columns.map(({ meta_data }): ChunkNote => {
    const chunk = meta_data!;
    const dictionary = chunk.data_page_offset - (chunk.dictionary_page_offset ?? chunk.data_page_offset);
    const [stored, plain] = [Number(chunk.total_compressed_size), Number(chunk.total_uncompressed_size)];
    return [Number(chunk.num_values), stored, plain, Number(dictionary), ...chunk.encodings];
  });
  return [Number(num_rows), ...chunks];
}

/** A block is one row group. Its pages hold no offsets, so it may lie anywhere in the file. */
function encode(table: Table, rows: readonly ExportRow[]) {
  const { file, written } = startFile(table);
  const stored = (value: ExportRow[number]) => (typeof value === 'number' ? BigInt(value) : (value ?? null));
  const columnData = table.map(({ name }, index) => ({
    name,
    data: rows.map((row) => stored(row[index])),
    offsetIndex: false,
  }));
  file.write({ columnData, rowGroupSize: rows.length });
  return { bytes: written(), note: noteOf(file.row_groups[0]!) };
}

/** Where the columns of every row group ended up. */
function* rowGroupsOf(table: Table, notes: readonly RowGroupNote[]): Generator<RowGroup> {
  const { codec } = startFile(table).file;
  let offset = BigInt(MAGIC.length);
  for (const [rows, ...chunks] of notes) {
    const columns = chunks.map(([values, stored, plain, dictionary, ...encodings], index) => {
      const { name, type } = table[index]!;
      const start = offset;
      offset += BigInt(stored);
      const meta_data: Chunk = {
        type: LEAVES[type].type,
        encodings,
        path_in_schema: type === 'texts' ? [name, 'list', 'element'] : [name],
        codec,
        num_values: BigInt(values),
        total_compressed_size: BigInt(stored),
        total_uncompressed_size: BigInt(plain),
        data_page_offset: start + BigInt(dictionary),
        dictionary_page_offset: dictionary > 0 ? start : undefined,
      };
      return { file_offset: start, meta_data };
    });
    const plainBytes = chunks.reduce((sum, [, , plain]) => sum + plain, 0);
    yield { columns, num_rows: BigInt(rows), total_byte_size: BigInt(plainBytes) };
  }
}

/**
 * The footer. As objects, the row groups of ten terabytes would not fit in a Lambda. So the library writes footers of
 * a few at a time, and their lists of row groups are joined.
 */
function tail(table: Table, given: readonly unknown[]): Uint8Array {
  const notes = given as RowGroupNote[];
  const num_rows = BigInt(notes.reduce((sum, [rows]) => sum + rows, 0));
  const footerOf = (row_groups: RowGroup[]) => {
    const { file, written } = startFile(table);
    Object.assign(file, { row_groups, num_rows }).finish();
    return written();
  };
  const rowGroups = rowGroupsOf(table, notes);
  if (notes.length <= MAX_SHORT_LIST) return footerOf([...rowGroups]);

  const empty = footerOf([]);
  const lists: Uint8Array[] = [];
  let listAt = 0;
  for (let done = 0; done < notes.length; done += MAX_SHORT_LIST) {
    const count = Math.min(MAX_SHORT_LIST, notes.length - done);
    const footer = footerOf(Array.from({ length: count }, () => rowGroups.next().value));
    listAt ||= footer.findIndex((byte, at) => byte !== empty[at]);
    lists.push(footer.slice(listAt + 1, listAt + 1 + footer.length - empty.length));
  }
  const joined = new ByteWriter();
  joined.appendBytes(empty.subarray(0, listAt));
  joined.appendUint8(LONG_LIST_OF_STRUCTS);
  joined.appendVarInt(notes.length);
  for (const bytes of [...lists, empty.subarray(listAt + 1, -FOOTER_END_BYTES)]) joined.appendBytes(bytes);
  joined.appendUint32(joined.offset);
  joined.appendBytes(Buffer.from(MAGIC));
  return joined.getBytes();
}

export function parquet(columns: Table): ExportFormat {
  return { columns, head: MAGIC, encode: (rows) => encode(columns, rows), tail: (notes) => tail(columns, notes) };
}
