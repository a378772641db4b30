import { stringify } from 'csv-stringify/sync';
import type { Row } from '../jobs/job.ts';

/** The byte-order mark makes Excel read the file as UTF-8. */
export function csvHeader(columns: readonly string[]): string {
  return stringify([[...columns]], { bom: true });
}

/** Does not start a formula, and holds nothing that would be quoted. */
const PLAIN_CELL = /^(?![-=+@－＝＋＠])[^",;\t\r\n]*$/;

function csvCell(value: Row[string] | undefined): string {
  if (typeof value === 'number') return String(value);
  const text = Array.isArray(value) ? value.join(';') : String(value ?? '');
  // Most cells need no care, and the library is slow.
  if (PLAIN_CELL.test(text)) return text;
  // A semicolon, tab or lone CR is quoted too: some spreadsheets would start a new cell there.
  return stringify([[text]], { escape_formulas: true, quoted_match: /[;\t\r]/, eof: false });
}

/** A cell that a spreadsheet would run as a formula gets a leading `'`. Lists are joined by `;`. */
export function csvRows(columns: readonly string[], rows: readonly Row[]): string {
  let text = '';
  for (const row of rows) {
    for (let index = 0; index < columns.length; index++) text += (index > 0 ? ',' : '') + csvCell(row[columns[index]!]);
    text += '\n';
  }
  return text;
}
