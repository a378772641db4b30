import type { Head } from '../format.ts';
import { extensionOf, linesOf } from '../head.ts';
import type { ReadingOptions } from '../options.ts';
import { findColumns } from './columns.ts';

const MAX_TITLE_LINES = 20;
const MAX_NAME_LENGTH = 100;

export interface Header {
  delimiter: string;
  /** Whether a space follows each delimiter, as in a file typed by hand. */
  isSpaced: boolean;
  names: string[];
  /** All that comes before the header. */
  title: string;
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

function textBefore(line: string, text: string): string {
  const bounded = (part: string) => `\n${part.replaceAll('\r', '\n')}\n`;
  return text.slice(0, bounded(text).indexOf(bounded(line)));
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
  if (names.some((name) => name.length > MAX_NAME_LENGTH || /^[[{]|\t/.test(name))) return false;
  const columns = findColumns(names, options);
  if (columns.text === undefined) return false;
  const next = lines[at + 1];
  const fitsNext = next === undefined || next.includes('"') || roughCells(next, delimiter).length === names.length;
  const knownCount = Object.keys(columns).length;
  // Otherwise it is a line of prose that happens to say "text".
  const isLikeProse = at > 0 || (delimiter !== '\t' && lines[at]!.includes(`${delimiter} `));
  if (!isNamedTable && (!fitsNext || names.length === 1 || (knownCount === 1 && isLikeProse))) return false;
  // With little to go by it could be a row, unless only a title comes before it.
  const isTitle = (line: string) =>
    line.startsWith('#') || filledCount(roughCells(line, delimiter)) < Math.max(2, filledCount(names));
  return knownCount > 2 || (lines.slice(0, at).every(isTitle) && !/^\d+$/.test(names[0]!));
}

/** The first line, below any title, that names a text column. Of the delimiters, the one that gives most columns. */
export function findHeader(head: Head, delimiters: readonly string[], options: ReadingOptions): Header | undefined {
  const lines = linesOf(head).slice(0, MAX_TITLE_LINES + 2);
  const isNamedTable =
    ['csv', 'tsv'].includes(options.format ?? extensionOf(head.name)) || options.textColumn !== undefined;
  const found = lines.flatMap((line, at) =>
    delimiters
      .filter((delimiter) => isHeader(lines, at, delimiter, isNamedTable, options))
      .map((delimiter) => ({
        delimiter,
        isSpaced: delimiter !== '\t' && line.includes(`${delimiter} `),
        names: roughCells(line, delimiter),
        title: textBefore(line, head.text),
      }))
      .sort((a, b) => b.names.length - a.names.length),
  );
  // A title such as "Tweets" would pass for the header of one column.
  const ofOneColumn = found.filter(({ title }) => title.trim() === '');
  return found.find(({ names }) => filledCount(names) > 1) ?? ofOneColumn.at(extensionOf(head.name) === 'tsv' ? -1 : 0);
}
