import type { Row } from '../../shared/jobs/job.ts';
import { formatDecimal } from '../../shared/results/report/figures.ts';
import { largest } from '../../shared/text/collections.ts';
import { fitted, INDENT, lineWidth } from './layout.ts';
import { printable, styled } from './text.ts';
import { truncated, widthOf } from './width.ts';

/** An id is left out rather than have words cut to less than this. */
const READABLE_WIDTH = 30;
const LEAST_WIDTH = 4;
const INSTANT = /^\d{4}-\d\d-\d\dT[\d:.]+Z$/;

interface Column {
  name: string;
  /** The header, and then the rows. */
  cells: string[];
  kind: 'number' | 'id' | 'words';
  width: number;
}

/** As many decimals as the job rounded to, or one if it did not round. */
function decimalsOf(numbers: readonly number[]): number {
  return [0, 1, 2, 3, 4].find((digits) => numbers.every((number) => Number(number.toFixed(digits)) === number)) ?? 1;
}

function columnOf(name: string, rows: readonly Row[], isKey: boolean): Column {
  const values = rows.map((row) => row[name] ?? '');
  const numbers = values.filter((value) => typeof value === 'number');
  const decimals = decimalsOf(numbers);
  const cellText = (value: Row[string]) =>
    typeof value === 'number' ? formatDecimal(value, decimals) : printable([value].flat().join(', '));
  const cells = [printable(name), ...values.map(cellText)];
  const width = largest(cells.map(widthOf));
  // Without a handle, the id is all that names the user.
  const isId = name.endsWith('Id') && (name !== 'userId' || rows.every(({ handle }) => handle));
  // Times are treated as ids are, unless they are what is ranked.
  const isTime = !isKey && values.some((value) => INSTANT.test(String(value)));
  return { name, cells, width, kind: numbers.length > 0 ? 'number' : isId || isTime ? 'id' : 'words' };
}

/** Words are cut, the widest first. Numbers and ids never are, but an id may be left out, the user's first. */
function fittedColumns(all: readonly Column[], width: number): Column[] {
  const excessOf = (columns: readonly Column[], wordsWidth: number) =>
    columns.reduce(
      (sum, { kind, width }) => sum + INDENT.length + (kind === 'words' ? Math.min(width, wordsWidth) : width),
      -width,
    );
  let columns = [...all];
  const ids = all.filter(({ kind }) => kind === 'id');
  for (const id of ids.reverse().sort((a, b) => Number(b.name === 'userId') - Number(a.name === 'userId')))
    if (excessOf(columns, READABLE_WIDTH) > 0) columns = columns.filter((column) => column !== id);
  let wordsWidth = width;
  while (wordsWidth > LEAST_WIDTH && excessOf(columns, wordsWidth) > 0) wordsWidth--;
  return columns.map((column) =>
    column.kind === 'words' ? { ...column, width: Math.min(column.width, wordsWidth) } : column,
  );
}

/** Aligned columns under a title, none of whose lines is wider than `width`. */
export function tableLines(title: string, names: readonly string[], rows: readonly Row[], width: number): string[] {
  const heading = styled('bold', truncated(printable(title), width));
  if (rows.length === 0) return [heading, `${INDENT}(none)`];
  const columns = fittedColumns(
    names.map((name, index) => columnOf(name, rows, index === 0)),
    width,
  );
  const line = (index: number) =>
    columns
      .map(({ cells, kind, width }) =>
        kind === 'number' ? cells[index]!.padStart(width) : fitted(cells[index]!, width),
      )
      .reduce((start, cell) => start + INDENT + cell, '')
      .trimEnd();
  return [heading, styled('dim', line(0)), ...rows.map((_, index) => line(index + 1))];
}

export function renderTable(
  title: string,
  names: readonly string[],
  rows: readonly Row[],
  width = lineWidth(),
): string {
  return `${tableLines(title, names, rows, width).join('\n')}\n`;
}
