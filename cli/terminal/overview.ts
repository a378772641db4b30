import type { ValidRequest } from '../../shared/request.ts';
import { busiestFirst, itemsOf, type Panel } from '../../shared/results/report/panels.ts';
import type { Ranking } from '../../shared/results/report/rankings.ts';
import { type Section, sectionsOf } from '../../shared/results/report/sections.ts';
import { formatCount } from '../../shared/text/quantities.ts';
import { fitted, gridOf, INDENT, sideBySide, wrapped } from './layout.ts';
import { printable, styled } from './text.ts';
import { truncated, widthOf } from './width.ts';

const LEAST_BLOCK_WIDTH = 36;
const MAX_PERIODS = 8;
const MAX_SOURCE_WIDTH = 20;
const GAP = '  ';

/** Draws some lines of a given width. One that is not wide shares its lines with its neighbours. */
interface Block {
  isWide: boolean;
  draw(width: number): string[];
}

function heading(titles: (string | undefined)[], unit: string, width: number): string {
  const title = printable(titles.filter(Boolean).join(': '));
  return styled('bold', fitted(title, width - unit.length - 1)) + styled('dim', ` ${unit}`);
}

/** A line for each row, with its count at the right. */
function panelBlock({ title, unit }: Section, panel: Panel, maxRows: number): Block {
  const items = itemsOf(panel).slice(0, maxRows);
  const sources = items.map((item) => printable('source' in item ? item.source : item.label));
  const texts = items.map((item) => printable(('source' in item ? item.text : item.detail) ?? '').replace(/ +/g, ' '));
  const isWide = texts.some(Boolean);
  const counts = items.map(({ count }) => GAP + formatCount(count));
  const countWidth = counts.reduce((widest, { length }) => Math.max(widest, length), 0);
  const draw = (width: number) => {
    const sourceWidth = sources.reduce((widest, source) => Math.max(widest, widthOf(source)), 0);
    const room = 'quotes' in panel ? MAX_SOURCE_WIDTH : Math.floor(width / 2);
    const rows = counts.map((count, index) => {
      const words = isWide
        ? fitted(sources[index]!, Math.min(sourceWidth, room)) + GAP + texts[index]
        : sources[index]!;
      return fitted(INDENT + words, width - countWidth) + count.padStart(countWidth);
    });
    return [
      heading([title, panel.title], unit, width),
      ...(rows.length > 0 ? rows : [fitted(`${INDENT}(none)`, width)]),
    ];
  };
  return { isWide, draw };
}

/** As many of a period's leaders as fit whole, or else the start of the first. */
function leaders(panel: Panel, width: number): string {
  const [first = '', ...rest] = itemsOf(panel).map((item) => {
    const count = formatCount(item.count);
    const words = printable('source' in item ? `${item.source}: ${item.text}` : item.label);
    return `${truncated(words, width - count.length - 3)} (${count})`;
  });
  let line = first;
  for (const next of rest) {
    if (widthOf(line + GAP + next) > width) break;
    line += GAP + next;
  }
  return line;
}

/** A line for each period, or for each of the busiest. */
function periodsBlock({ title, subtitle, unit, panels, periodUnit }: Section, maxPeriods: number): Block {
  const busiest = new Set(busiestFirst(panels).slice(0, maxPeriods));
  const shown = panels.filter((panel) => busiest.has(panel));
  const which = shown.length < panels.length ? `the ${shown.length} busiest ${periodUnit}s` : undefined;
  const nameWidth = shown.reduce((widest, { title = '' }) => Math.max(widest, title.length), 0);
  const line = (panel: Panel, width: number) => {
    const name = INDENT + fitted(panel.title ?? '', nameWidth) + GAP;
    return truncated(name + leaders(panel, Math.max(1, width - name.length)), width);
  };
  return {
    isWide: true,
    draw: (width) => [heading([title, subtitle, which], unit, width), ...shown.map((panel) => line(panel, width))],
  };
}

/** Narrow blocks fill rows in their order. A wide block ends the row. */
function arranged(blocks: readonly Block[], width: number): string[][] {
  const { perRow, blockWidth } = gridOf(width, LEAST_BLOCK_WIDTH);
  const rows: Block[][] = [];
  for (const block of blocks) {
    const row = rows.at(-1);
    if (row && !block.isWide && !row[0]!.isWide && row.length < perRow) row.push(block);
    else rows.push([block]);
  }
  const drawn = (row: Block[]) => row.map((block) => block.draw(blockWidth));
  return rows.map((row) => (row[0]!.isWide ? row[0]!.draw(width) : sideBySide(drawn(row), blockWidth)));
}

/** Many rankings in few lines: the first `maxRows` of each. Gives paragraphs of lines. */
export function overview(rankings: Ranking[], request: ValidRequest, maxRows: number, width: number): string[][] {
  const sections = rankings.filter(({ rows }) => rows.length > 0).flatMap((ranking) => sectionsOf(ranking, request));
  const blocks = sections.flatMap((section) =>
    section.periodUnit
      ? [periodsBlock(section, MAX_PERIODS)]
      : section.panels.map((panel) => panelBlock(section, panel, maxRows)),
  );
  const titlesByReason = new Map<string, string[]>();
  for (const { rows, title, whyEmpty = 'nothing was counted' } of rankings)
    if (rows.length === 0) titlesByReason.set(whyEmpty, [...(titlesByReason.get(whyEmpty) ?? []), title]);
  const notes = [
    ...[...titlesByReason].map(([reason, titles]) => `${titles.join(', ')}: none, as ${reason}.`),
    ...new Set(sections.flatMap(({ caveat }) => caveat ?? [])),
  ];
  return [...arranged(blocks, width), notes.flatMap((note) => wrapped(printable(note), width))];
}
