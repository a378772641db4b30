import type { SkipCounts } from '../../shared/input/stats.ts';
import { skipsInWords } from '../../shared/results/report/wording.ts';
import type { StreamWindow } from '../../shared/stream/window.ts';
import { largest } from '../../shared/text/collections.ts';
import { formatDuration } from '../../shared/text/durations.ts';
import { formatCount, plural } from '../../shared/text/quantities.ts';
import { alertsIn, rankingsIn, type ShownAlert, unrankedNote } from '../live/rankings.ts';
import { clockOf, formatSpan } from '../live/times.ts';
import { renderTable } from '../terminal/ranking-table.ts';
import { printable, styled } from '../terminal/text.ts';
import { widthOf } from '../terminal/width.ts';

const GAP = 3;
const TABLE_WIDTH = 44;
const DEFAULT_LINE_WIDTH = 140;

/** Sets tables side by side, as many to a row as fit. */
function flow(tables: readonly string[], lineWidth: number): string[] {
  const rows: string[][] = [];
  let used = Infinity;
  for (const table of tables) {
    const lines = table.trimEnd().split('\n');
    const width = largest(lines.map(widthOf));
    if (used + width > lineWidth) {
      rows.push([]);
      used = 0;
    }
    const row = rows.at(-1)!;
    for (const [index, line] of lines.entries()) {
      const left = row[index] ?? '';
      row[index] = left + ' '.repeat(Math.max(0, used - widthOf(left))) + line;
    }
    used += width + GAP;
  }
  return rows.flat();
}

export function renderAlert({ label, count }: ShownAlert, { end }: StreamWindow): string {
  const text = `${printable(label)}: ${formatCount(count)} in the window to ${clockOf(Date.parse(end))}`;
  return `${styled('yellow', 'alert')} ${text}\n`;
}

export function renderWindow(window: StreamWindow, lineWidth = process.stdout.columns || DEFAULT_LINE_WIDTH): string {
  const { start, end, posts, hashtags, languages, slide } = window;
  const span = formatSpan(Date.parse(start), Date.parse(end));
  const slideTitle = `Languages, last ${formatDuration(Date.parse(end) - Date.parse(slide.start))}`;
  const tables = [
    renderTable('Hashtags', ['hashtag', 'count'], hashtags, TABLE_WIDTH),
    renderTable('Languages', ['name', 'count'], languages, TABLE_WIDTH),
    ...(slide.start === start ? [] : [renderTable(slideTitle, ['name', 'count'], slide.languages, TABLE_WIDTH)]),
    ...rankingsIn(window).map(({ title, unit, bars }) =>
      renderTable(
        title,
        ['name', unit],
        bars.map(({ label, count }) => ({ name: label, [unit]: count })),
        TABLE_WIDTH,
      ),
    ),
  ];
  const heading = styled('bold', `${span}, ${plural(posts, 'post')}`);
  const alerts = alertsIn(window).map((alert) => renderAlert(alert, window));
  return `${[heading, ...flow(tables, lineWidth), unrankedNote(window) ?? []].flat().join('\n')}\n${alerts.join('')}`;
}

export function renderWithoutAlerts(window: StreamWindow): string {
  return renderWindow({ ...window, alerts: [], risingAlerts: [] });
}

/** One line on what was counted and what was not. */
export function renderCounts(counts: {
  posts: number;
  late: number;
  outOfOrder?: number;
  unselected?: number;
  setAside?: number;
  skipped?: SkipCounts;
}): string {
  const { posts, late, outOfOrder, unselected, setAside, skipped } = counts;
  const parts = [
    plural(posts, 'post'),
    outOfOrder && `${formatCount(outOfOrder)} out of order, in their own windows`,
    late && `${formatCount(late)} late, in the totals only`,
    unselected && `${formatCount(unselected)} not selected`,
    setAside && `${plural(setAside, 'record')} set aside`,
    skipped && skipsInWords(skipped),
  ];
  return `${parts.filter(Boolean).join('; ')}\n`;
}
