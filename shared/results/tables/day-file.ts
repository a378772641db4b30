import { ByteWriter, ParquetWriter, type SchemaElement } from 'hyparquet-writer';
import type { ColumnType, Row } from '../../jobs/job.ts';
import type { TableColumn } from './schema.ts';

const TEXT = { type: 'BYTE_ARRAY', converted_type: 'UTF8' } as const;
const unlessEmpty = (convert: (value: Row[string]) => unknown) => (value: Row[string]) =>
  value === '' ? null : convert(value);

const TYPES: Record<ColumnType, { element: Partial<SchemaElement>; stored(value: Row[string]): unknown }> = {
  text: { element: TEXT, stored: String },
  integer: { element: { type: 'INT64' }, stored: unlessEmpty((value) => BigInt(Math.trunc(Number(value)))) },
  real: { element: { type: 'DOUBLE' }, stored: unlessEmpty(Number) },
  instant: {
    element: {
      type: 'INT64',
      converted_type: 'TIMESTAMP_MILLIS',
      logical_type: { type: 'TIMESTAMP', isAdjustedToUTC: true, unit: 'MILLIS' },
    },
    stored: unlessEmpty((value) => BigInt(Date.parse(String(value)))),
  },
  texts: { element: { converted_type: 'LIST', num_children: 1 }, stored: (value) => value },
};
const LIST_ITEMS: SchemaElement[] = [
  { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
  { name: 'element', repetition_type: 'OPTIONAL', ...TEXT },
];

function schemaOf(columns: readonly TableColumn[]): SchemaElement[] {
  const elements = columns.flatMap(({ name, type }): SchemaElement[] => [
    { name, repetition_type: 'OPTIONAL', ...TYPES[type].element },
    ...(type === 'texts' ? LIST_ITEMS : []),
  ]);
  return [{ name: 'root', num_children: columns.length }, ...elements];
}

/** One day of one table, as Parquet in memory. */
export class DayFile {
  /** Those that are not yet in a row group. */
  rows: Row[] = [];
  private readonly bytes = new ByteWriter();
  private readonly parquet: ParquetWriter;

  constructor(private readonly columns: readonly TableColumn[]) {
    this.parquet = new ParquetWriter({ writer: this.bytes, schema: schemaOf(columns), createdBy: 'tallybird' });
  }

  /** Rows take many times the memory of their encoding. */
  async encodeRows(): Promise<void> {
    const { rows } = this;
    if (rows.length === 0) return;
    this.rows = [];
    const columnData = this.columns.map(({ name, source, type }) => ({
      name,
      data: rows.map((row) => (row[source] === undefined ? null : TYPES[type].stored(row[source]))),
    }));
    await this.parquet.write({ columnData, rowGroupSize: rows.length });
  }

  async finish(): Promise<Uint8Array> {
    await this.encodeRows();
    await this.parquet.finish();
    return this.bytes.getBytes();
  }
}
