import { type Timeline, timelineOf } from '../../shared/results/report/timeline.ts';
import type { Summary } from '../../shared/results/summary.ts';
import { INDENT, wrapped } from './layout.ts';
import { styled } from './text.ts';

const LEVELS = '▁▂▃▄▅▆▇█';
/** The lowest level is for a few posts, so none needs a sign of its own. */
const EMPTY = '·';
const MAX_COLUMN_WIDTH = 8;

/** Each tick's text below its column, as far as there is room. */
function axis({ columns }: Timeline, columnWidth: number, width: number): string {
  return columns.reduce((line, { tick }, index) => {
    const at = index * columnWidth;
    const hasRoom = tick && (line === '' || at >= line.length + 2) && at + tick.length <= width;
    return hasRoom ? line.padEnd(at) + tick : line;
  }, '');
}

/** The timeline in a few lines: its title, its shape, the dates and the peak. Empty if there is none. */
export function sparkline(summary: Summary, lineWidth: number): string[] {
  const width = lineWidth - INDENT.length;
  const timeline = timelineOf(summary, width);
  if (!timeline) return [];
  const { title, columns, peak, notes } = timeline;
  const columnWidth = Math.min(MAX_COLUMN_WIDTH, Math.floor(width / columns.length));
  const most = Math.max(...columns.map(({ count }) => count));
  const shape = columns.map(({ count }) =>
    (count === 0 ? EMPTY : LEVELS[Math.ceil((count / most) * LEVELS.length) - 1]!).repeat(columnWidth),
  );
  const drawing = columns.length > 1 ? [shape.join(''), styled('dim', axis(timeline, columnWidth, width))] : [];
  const words = [peak.text, ...notes].flatMap((sentence) => wrapped(sentence, width));
  return [styled('bold', title), ...[...drawing, ...words].map((line) => INDENT + line)];
}
