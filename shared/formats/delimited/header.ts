import { knownColumnCount, PostTable } from '../columns/post-table.ts';
import { EXPORTERS } from '../exporters/registry.ts';
import type { Head } from '../format.ts';
import { extensionOf, linesOf } from '../head.ts';
import type { ReadingOptions } from '../options.ts';
import { userText } from '../user-text.ts';
import { leadingRows } from './cells.ts';

const MAX_TITLE_LINES = 20;
const MAX_NAME_LENGTH = 100;

export interface Header {
  delimiter: string;
  /** Whether a space follows each delimiter, as in a file typed by hand. */
  isSpaced: boolean;
  names: string[];
  /** All that comes before the header. */
  title: string;
  /** Set if the first line is a row. The names are then its exporter's, or the columns' numbers. */
  isHeaderless?: boolean;
}

/** Good enough for a header or a title. */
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
  const knownCount = knownColumnCount(names, options);
  if (knownCount === 0) return false;
  const next = lines[at + 1];
  const fitsNext = next === undefined || next.includes('"') || roughCells(next, delimiter).length === names.length;
  // Otherwise it is a line of prose that happens to say "text".
  const isLikeProse = at > 0 || (delimiter !== '\t' && lines[at]!.includes(`${delimiter} `));
  if (!isNamedTable && (!fitsNext || names.length === 1 || (knownCount === 1 && isLikeProse))) return false;
  // With little to go by it could be a row, unless only a title comes before it.
  const isTitle = (line: string) =>
    line.startsWith('#') || filledCount(roughCells(line, delimiter)) < Math.max(2, filledCount(names));
  return knownCount > 2 || (lines.slice(0, at).every(isTitle) && !/^\d+$/.test(names[0]!));
}

function isCalledTable({ name }: Head, options: ReadingOptions): boolean {
  return ['csv', 'tsv'].includes(options.format ?? extensionOf(name)) || options.textColumn !== undefined;
}

/** The first line, below any title, that names a text or two other fields. Of the delimiters, the one that gives most columns. */
function namingHeader(head: Head, delimiters: readonly string[], options: ReadingOptions): Header | undefined {
  const lines = linesOf(head).slice(0, MAX_TITLE_LINES + 2);
  const isNamedTable = isCalledTable(head, options);
  const ofOneColumn: Header[] = [];
  for (const [at, line] of lines.entries()) {
    const found = delimiters
      .filter((delimiter) => isHeader(lines, at, delimiter, isNamedTable, options))
      .map((delimiter) => ({
        delimiter,
        isSpaced: delimiter !== '\t' && line.includes(`${delimiter} `),
        names: roughCells(line, delimiter),
        title: textBefore(line, head.text),
      }))
      .sort((a, b) => b.names.length - a.names.length);
    // A title such as "Tweets" would pass for the header of one column.
    const ofSeveral = found.find(({ names }) => filledCount(names) > 1);
    if (ofSeveral) return ofSeveral;
    ofOneColumn.push(...found.filter(({ title }) => title.trim() === ''));
  }
  return ofOneColumn.at(extensionOf(head.name) === 'tsv' ? -1 : 0);
}

/** The rows of the head below the title, with the header if there is one. A row that the head cuts is left out. */
function rowsOf({ text, isWhole }: Head, header: Header): string[][] {
  const rows = leadingRows(text.slice(header.title.length) + (isWhole ? '\n\n' : ''), header);
  return rows.filter((cells) => cells.some((cell) => cell.trim() !== ''));
}

/** A header, and what the head shows below it. */
export interface FoundTable {
  header: Header;
  /** The rows by which the columns are judged. */
  sample: string[][];
  posts: PostTable;
  hasOtherHeader: boolean;
}

function tableUnder(header: Header, head: Head, options: ReadingOptions): FoundTable {
  const rows = rowsOf(head, header).slice(header.isHeaderless ? 0 : 1);
  const end = rows.findIndex((cells) => isOtherHeader(cells, header.names));
  const sample = (end < 0 ? rows : rows.slice(0, end)).filter((cells) => !isHeaderLike(cells, header.names));
  return { header, sample, posts: new PostTable(header.names, sample, options, head.name), hasOtherHeader: end >= 0 };
}

export function comparable(cell: string): string {
  return cell.replaceAll('"', '').trim();
}

/** Most of a header's cells are names of the first, each once. Two are needed, or a post that says "text" would be one. */
function isHeaderLike(cells: readonly string[], names: readonly string[]): boolean {
  const shared = new Set(cells.map((cell) => cell.trim()).filter((cell) => cell && names.includes(cell)));
  return shared.size > 1 && shared.size * 2 > cells.length;
}

/** Whether a row is the header of a second table that was appended, with other columns or another order. */
export function isOtherHeader(cells: readonly string[], names: readonly string[]): boolean {
  const differs = (cell: string, at: number) => comparable(cell) !== comparable(names[at] ?? '');
  return isHeaderLike(cells, names) && (cells.some(differs) || cells.length <= names.findLastIndex(Boolean));
}

/** A name has few words, and is no number where the cells below it are numbers. */
function isRowOfNames(cells: readonly string[], below: readonly string[] = []): boolean {
  const isNumber = (cell = '') => /^-?\d[\d\s.,:/+TZe-]*$/.test(cell);
  // pandas numbers the columns of a table that has no names.
  if (cells.filter(Boolean).every((cell, at) => cell === String(at))) return true;
  const wordCount = (cell = '') => cell.split(' ').length;
  const isProse = (cell: string, at: number) => wordCount(cell) > 3 && wordCount(below[at]) > 3 && !/[?:]$/.test(cell);
  if (cells.some((cell, at) => isNumber(cell) && isNumber(below[at]))) return false;
  return below.some(isNumber) || !cells.some(isProse);
}

/** The first line as a header or as a row, cut at the delimiter that gives the most rows of one width. */
function firstLineHeader(head: Head, delimiters: readonly string[]): Header | undefined {
  const [line] = linesOf(head);
  if (line === undefined) return undefined;
  const [best] = delimiters
    .map((delimiter) => {
      const header = {
        delimiter,
        isSpaced: false,
        names: roughCells(line, delimiter),
        title: textBefore(line, head.text),
      };
      const rows = rowsOf(head, header);
      const width = rows[0]?.length ?? 0;
      return {
        header,
        rows,
        fit: width > 1 ? rows.filter(({ length }) => length === width).length / rows.length : 0.5,
      };
    })
    .sort((a, b) => b.fit - a.fit);
  const [first, second] = best?.rows ?? [];
  if (!best || !first) return undefined;
  const known = EXPORTERS.find(({ headerless }) => headerless?.names.length === first.length && headerless.fits(first));
  if (!known && isRowOfNames(first, second)) return { ...best.header, names: first.map((name) => name.trim()) };
  const names = known?.headerless?.names ?? first.map((_, at) => String(at + 1));
  return { ...best.header, names: [...names], isHeaderless: true };
}

/** A table that holds posts. Only a file that is called a table may have a header without telling names. */
export function findTable(head: Head, delimiters: readonly string[], options: ReadingOptions): FoundTable | undefined {
  const named = namingHeader(head, delimiters, options);
  const underNames = named && tableUnder(named, head, options);
  // A column that is called `post` or `tweets` may hold flags or counts.
  if (underNames?.posts.hasText) return underNames;
  const header = firstLineHeader(head, delimiters);
  if (!header || (named && header.title !== named.title)) return undefined;
  const mayGuess = isCalledTable(head, options) && !userText.recognises(head, options);
  if (!mayGuess && !(header.isHeaderless && header.names[0] !== '1')) return undefined;
  const found = tableUnder(header, head, options);
  return found.posts.hasText ? found : undefined;
}

/** Why a file in which `findTable` finds none holds no posts, to follow its name. */
export function whyNoPosts(head: Head, delimiters: readonly string[], options: ReadingOptions): string {
  const header = namingHeader(head, delimiters, options) ?? firstLineHeader(head, delimiters);
  return (header && tableUnder(header, head, options).posts.refusal) ?? 'has no header that names a text column';
}
