import type { ReadingOptions } from '../../input/options.ts';
import { isObject } from '../../json/exact.ts';
import { type Fields, field, Kind, ROOT } from '../../json/fields.ts';
import { findColumns } from '../tables/columns.ts';
import { RowReader } from '../tables/rows.ts';
import type { Dialect } from './dialect.ts';
import { idOf, objectOf } from './values.ts';

const ROW = field('row');

function cellsOf(fields: Fields): [name: string, cell: string][] {
  const record = objectOf(fields.value(fields.kind(ROW) === Kind.object ? ROW : ROOT));
  const cellOf = (value: unknown) => (typeof value === 'object' ? idOf(value) : String(value));
  // One level down too, so that `user.id` is a column.
  return Object.entries(record).flatMap(([name, value]): [string, string][] =>
    isObject(value) && idOf(value) === ''
      ? Object.entries(value).map(([inner, cell]) => [`${name}.${inner}`, cellOf(cell)])
      : [[name, cellOf(value)]],
  );
}

function hasTextColumn(fields: Fields, options: ReadingOptions): boolean {
  return (
    findColumns(
      cellsOf(fields).map(([name]) => name),
      options,
    ).text !== undefined
  );
}

/** A table's row as JSON: under `row`, as `--keep-original` writes it, or any object once a text column is named. */
export const tableRow: Dialect = {
  name: 'row',
  matches: (fields, options) =>
    (options.textColumn !== undefined || fields.kind(ROW) === Kind.object) && hasTextColumn(fields, options),
  read(fields, offset, sink, options) {
    const cells = cellsOf(fields);
    const rows = new RowReader(
      cells.map(([name]) => name),
      'a row in JSON',
      sink,
      options,
    );
    rows.read(
      cells.map(([, cell]) => cell),
      offset,
    );
  },
};
