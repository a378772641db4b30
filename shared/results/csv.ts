import { stringify } from 'csv-stringify/sync';
import type { Row } from '../jobs/job.ts';

/** The byte-order mark makes Excel read the file as UTF-8. */
export function csvHeader(columns: readonly string[]): string {
  return stringify([[...columns]], { bom: true });
}

/** Starts with a letter or digit, or is empty, and holds nothing that would be quoted. */
const PLAIN_CELL = /^(?:[\p{L}\p{N}][^",;\t\r\n]*)?$/u;

function csvRow(cells: (string | number | undefined)[]): string {
  // Most rows need no care, and the library is a third of the time that `--top all` takes.
  if (cells.every((cell) => typeof cell !== 'string' || PLAIN_CELL.test(cell))) return `${cells.join(',')}\n`;
  // A semicolon, tab or lone CR is quoted too: some spreadsheets would start a new cell there.
  return stringify([cells], { escape_formulas: true, quoted_match: /[;\t\r]/ });
}

/** A cell that a spreadsheet would run as a formula gets a leading `'`. Lists are joined by `;`. */
export function csvRows(columns: readonly string[], rows: readonly Row[]): string {
  const cellOf = (value: Row[string] | undefined) => (Array.isArray(value) ? value.join(';') : value);
  return rows.map((row) => csvRow(columns.map((column) => cellOf(row[column])))).join('');
}
