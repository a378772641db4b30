import { findColumns } from '../delimited/columns.ts';
import { RowReader } from '../delimited/rows.ts';
import { isObject } from '../json/exact.ts';
import { type Fields, field, Kind, ROOT } from '../json/fields.ts';
import type { Dialect } from './dialect.ts';
import { idOf, objectOf, onOneLine } from './values.ts';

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

/** A table's row as JSON: under `row`, as `--keep-original` writes it, or any object once a text column is named. */
export const tableRow: Dialect = {
  name: 'row',
  matches(fields, options) {
    if (!options.textColumn && fields.kind(ROW) !== Kind.object) return false;
    const names = cellsOf(fields).map(([name]) => name);
    return findColumns(names, options).text !== undefined;
  },
  read(fields, offset, sink, options) {
    const entries = cellsOf(fields);
    const rows = new RowReader(
      entries.map(([name]) => name),
      sink,
      options,
    );
    if (rows.missingColumn) sink.skip('incomplete', offset, `no "${rows.missingColumn}"`);
    else
      rows.read(
        entries.map(([, cell]) => cell),
        offset,
        () => onOneLine(fields.source()),
      );
  },
};
