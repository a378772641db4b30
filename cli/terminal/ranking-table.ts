import type { Row } from '../../shared/jobs/job.ts';
import { formatCount } from '../../shared/text/quantities.ts';
import { printable, styled } from './text.ts';
import { truncated, widthOf } from './width.ts';

const GAP = '  ';
const MIN_COLUMN_WIDTH = 12;
const DEFAULT_LINE_WIDTH = 140;

function cellText(value: Row[string] | undefined): string {
  if (typeof value === 'number') return formatCount(value);
  return printable(Array.isArray(value) ? value.join(', ') : (value ?? ''));
}

/** Aligned columns under a title. Only `text` and other long words are cut to fit the line, never ids or counts. */
export function renderTable(
  title: string,
  columns: readonly string[],
  rows: readonly Row[],
  lineWidth = process.stdout.columns || DEFAULT_LINE_WIDTH,
): string {
  const heading = styled('bold', printable(title));
  if (rows.length === 0) return `${heading}\n${GAP}(none)\n`;
  const lines = [[...columns], ...rows.map((row) => columns.map((column) => cellText(row[column])))];
  const isNumeric = columns.map((column) => typeof rows[0]?.[column] === 'number');
  const widths = columns.map((_, index) =>
    lines.reduce((widest, line) => Math.max(widest, widthOf(line[index] ?? '')), 0),
  );
  const cuttable = columns.flatMap((column, index) => (isNumeric[index] || column.endsWith('Id') ? [] : [index]));
  for (let excess = widths.reduce((sum, width) => sum + width + GAP.length, -lineWidth); excess > 0; excess--) {
    const widest = cuttable.reduce((a, b) => (widths[b]! > (widths[a] ?? 0) ? b : a), -1);
    if ((widths[widest] ?? 0) <= MIN_COLUMN_WIDTH) break;
    widths[widest]!--;
  }
  const [header = '', ...body] = lines.map((line) =>
    line
      .map((cell, index) => {
        const text = truncated(cell, widths[index]!);
        const padding = ' '.repeat(Math.max(0, widths[index]! - widthOf(text)));
        return GAP + (isNumeric[index] ? padding + text : text + padding);
      })
      .join('')
      .trimEnd(),
  );
  return `${[heading, styled('dim', header), ...body].join('\n')}\n`;
}
