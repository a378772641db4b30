import stringWidth from 'string-width';
import type { Row } from '../../shared/jobs/job.ts';
import { formatCount } from '../../shared/text/quantities.ts';
import { printable, styled } from './text.ts';

const GAP = '  ';
const MIN_COLUMN_WIDTH = 12;
const DEFAULT_LINE_WIDTH = 140;
/** Latin letters and common punctuation, one column each: no need to segment them. */
const NARROW = /^[ -~\u00a1-\u00ac\u00af-\u024f\u2010-\u2027]*$/;

function widthOf(text: string): number {
  return NARROW.test(text) ? text.length : stringWidth(text);
}

function truncated(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  if (NARROW.test(text)) return `${text.slice(0, width - 1)}…`;
  let kept = '';
  let room = width - 1;
  for (const { segment } of new Intl.Segmenter().segment(text)) {
    room -= widthOf(segment);
    if (room < 0) break;
    kept += segment;
  }
  return `${kept}…`;
}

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
