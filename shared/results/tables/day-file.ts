import { ByteWriter, ParquetWriter } from 'hyparquet-writer';
import type { ColumnType, Row } from '../../jobs/job.ts';
import { schemaOf } from '../parquet-schema.ts';
import type { TableColumn } from './schema.ts';

const unlessEmpty = (convert: (value: Row[string]) => unknown) => (value: Row[string]) =>
  value === '' ? null : convert(value);

const STORED: Record<ColumnType, (value: Row[string]) => unknown> = {
  text: String,
  integer: unlessEmpty((value) => BigInt(Math.trunc(Number(value)))),
  real: unlessEmpty(Number),
  instant: unlessEmpty((value) => BigInt(Date.parse(String(value)))),
  texts: (value) => value,
};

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
      data: rows.map((row) => (row[source] === undefined ? null : STORED[type](row[source]))),
    }));
    await this.parquet.write({ columnData, rowGroupSize: rows.length });
  }

  async finish(): Promise<Uint8Array> {
    await this.encodeRows();
    await this.parquet.finish();
    return this.bytes.getBytes();
  }
}
