import type { ColumnType, ExportColumn, ExportRow } from './columns.ts';
import type { ExportFormat } from './format.ts';

const FORMULA_START = /^'*[=+\-@＝＋－＠\t\r]/;
/** A reply or a negative id. Both are common, and neither can act without a call or a link to another program. */
const HARMLESS = /^(?:-\d+$|@(?!.*(?:[\p{L}\p{N}.]\(|\|.*!)))/su;

/** Text that a spreadsheet would run gets a leading `'`. So does text that looks guarded, so the guard can be undone. */
function quoted(text: string): string {
  const guard = FORMULA_START.test(text) && !HARMLESS.test(text) ? "'" : '';
  return `"${guard}${text.replaceAll('"', '""')}"`;
}

/** A Bluesky tag may hold what separates the items of a list, or what marks one. Such a list is written as JSON. */
function listText(items: readonly string[]): string {
  const isPlain = items.every((item) => !/[\s,;|[(]/.test(item) || /^https?:\S+$/.test(item));
  return isPlain && !FORMULA_START.test(items[0]!) ? items.join(' ') : JSON.stringify(items);
}

function cell(value: ExportRow[number], type: ColumnType): string {
  if (value === undefined) return '';
  if (typeof value === 'string') return quoted(value);
  if (typeof value === 'object') return value.length > 0 ? quoted(listText(value)) : '';
  return type === 'instant' ? new Date(Number(value)).toISOString() : String(value);
}

export function csv(columns: readonly ExportColumn[]): ExportFormat {
  const line = (row: ExportRow) => `${row.map((value, index) => cell(value, columns[index]!.type)).join(',')}\n`;
  return {
    columns,
    // The byte-order mark makes Excel read the file as UTF-8.
    head: `\ufeff${columns.map(({ name }) => (/^[\w.]+$/.test(name) ? name : quoted(name))).join(',')}\n`,
    encode: (rows) => ({ bytes: Buffer.from(rows.map(line).join('')) }),
  };
}
