import { stringify } from 'csv-stringify/sync';
import type { Row } from '../jobs/job.ts';

/** The byte-order mark makes Excel read the file as UTF-8. */
export function csvHeader(columns: readonly string[]): string {
  return stringify([[...columns]], { bom: true });
}

/** A cell that a spreadsheet would run as a formula gets a leading `'`. Lists are joined by `;`. */
export function csvRows(columns: readonly string[], rows: readonly Row[]): string {
  const cells = rows.map((row) =>
    columns.map((column) => (Array.isArray(row[column]) ? row[column].join(';') : row[column])),
  );
  // A semicolon, tab or lone CR is quoted too: some spreadsheets would start a new cell there.
  return stringify(cells, { escape_formulas: true, quoted_match: /[;\t\r]/ });
}
