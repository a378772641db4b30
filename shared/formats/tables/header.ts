import type { ReadingOptions } from '../../input/options.ts';
import type { Head } from '../format.ts';
import { extensionOf, linesOf } from '../head.ts';
import { findColumns } from './columns.ts';

const MAX_TITLE_LINES = 20;
const MAX_NAME_LENGTH = 100;

export interface Header {
  delimiter: string;
  names: string[];
  /** The header's own line, without its end. */
  line: string;
}

/** Good enough for a header or a title, and runs before the CSV library is loaded. */
function roughCells(line: string, delimiter: string): string[] {
  const masked = line.replace(/"[^"]*"/g, (quoted) => quoted.replaceAll(delimiter, '\0'));
  return masked.split(delimiter).map((cell) =>
    cell
      .replaceAll('\0', delimiter)
      .trim()
      .replace(/^"(.*)"$/, '$1'),
  );
}

function filledCount(cells: readonly string[]): number {
  return cells.filter(Boolean).length;
}

function isHeader(
  lines: readonly string[],
  at: number,
  delimiter: string,
  isNamedTable: boolean,
  options: ReadingOptions,
): boolean {
  const names = roughCells(lines[at]!, delimiter);
  if (names.some((name) => name.length > MAX_NAME_LENGTH || /^[[{]/.test(name))) return false;
  const columns = findColumns(names, options);
  if (columns.text === undefined) return false;
  if (Object.keys(columns).length > 2) return true;
  // With so little to go by, it could be a row, or a line of prose, that happens to say "text".
  const isTitle = (line: string) =>
    line.startsWith('#') || filledCount(roughCells(line, delimiter)) < Math.max(2, filledCount(names));
  if (!lines.slice(0, at).every(isTitle) || /^\d+$/.test(names[0]!)) return false;
  if (isNamedTable || Object.keys(columns).length > 1) return true;
  return at === 0 && names.length > 1 && roughCells(lines[1] ?? '', delimiter).length === names.length;
}

/** The first line, below any title, that names a text column. Of the delimiters, the one that gives most columns. */
export function findHeader(head: Head, delimiters: readonly string[], options: ReadingOptions): Header | undefined {
  const lines = linesOf(head).slice(0, MAX_TITLE_LINES + 2);
  const isNamedTable =
    ['csv', 'tsv'].includes(options.format ?? extensionOf(head.name)) || options.textColumn !== undefined;
  const found = lines.flatMap((line, at) =>
    delimiters
      .filter((delimiter) => isHeader(lines, at, delimiter, isNamedTable, options))
      .map((delimiter) => ({ delimiter, names: roughCells(line, delimiter), line }))
      .sort((a, b) => b.names.length - a.names.length),
  );
  // A title such as "Tweets" would pass for the header of one column.
  return found.find(({ names }) => filledCount(names) > 1) ?? found.find(({ line }) => line === lines[0]);
}
