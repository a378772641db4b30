import { isObject } from '../json/exact.ts';
import type { JsonObject } from './values.ts';

const INDEX = /^\d+$/;

function firstKeyOf(object: JsonObject): string {
  for (const key in object) return key;
  return '';
}

function rowsOf(names: readonly string[], count: number, cell: (row: number, column: number) => unknown): JsonObject[] {
  return Array.from({ length: count }, (_, row) => Object.fromEntries(names.map((name, at) => [name, cell(row, at)])));
}

/** The rows of a table that is saved as one JSON object, in the layouts of pandas' `to_json` and `to_dict`. */
export function dataFrameRows(record: JsonObject): JsonObject[] | undefined {
  const { columns, data } = record;
  if (Array.isArray(columns) && Array.isArray(data) && data.every(Array.isArray))
    return rowsOf(columns.map(String), data.length, (row, at) => data[row]![at]);

  const first = record[firstKeyOf(record)];
  if (typeof first !== 'object' || first === null) return undefined;
  const names = Object.keys(record);
  const values = Object.values(record);
  if (Array.isArray(first)) {
    const isColumn = (value: unknown) => Array.isArray(value) && value.length === first.length;
    const hasCells = (column: unknown) => typeof (column as unknown[])[0] === 'string';
    if (!values.every(isColumn) || !values.some(hasCells)) return undefined;
    return rowsOf(names, first.length, (row, at) => (values[at] as unknown[])[row]);
  }
  if (!values.every(isObject)) return undefined;
  if (INDEX.test(firstKeyOf(first as JsonObject))) {
    const index = Object.keys(first);
    return rowsOf(names, index.length, (row, at) => values[at]![index[row]!]);
  }
  // One object for each row, under its number or its id.
  const isRow = (name: string, at: number) =>
    INDEX.test(name) || (names.length > 1 && /\d|^-/.test(name) && firstKeyOf(values[at]!) === firstKeyOf(values[0]!));
  return names.every(isRow) ? values : undefined;
}
