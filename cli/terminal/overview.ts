import type { ValidRequest } from '../../shared/request.ts';
import { figureOf } from '../../shared/results/report/figures.ts';
import { largestGroups } from '../../shared/results/report/groups.ts';
import { busiestFirst, itemsOf, type Panel } from '../../shared/results/report/panels.ts';
import type { Ranking } from '../../shared/results/report/rankings.ts';
import { type Section, sectionsOf } from '../../shared/results/report/sections.ts';
import { largest } from '../../shared/text/collections.ts';
import { fitted, gridOf, INDENT, prose, sideBySide } from './layout.ts';
import { printable, styled } from './text.ts';
import { truncated, widthOf } from './width.ts';

const LEAST_BLOCK_WIDTH = 36;
const MAX_PERIODS = 8;
const MAX_GROUPS = 4;
const MAX_SOURCE_WIDTH = 20;
const GAP = '  ';

/** Draws some lines of a given width. One that is not wide shares its lines with its neighbours. */
interface Block {
  isWide: boolean;
  /** Blocks of different sections share a row only if neither is one of several groups. */
  kin?: Section;
  draw(width: number): string[];
}

function heading(titles: (string | undefined)[], unit: string, width: number): string {
  const title = printable(titles.filter(Boolean).join(': '));
  const shownUnit = truncated(printable(unit), Math.floor(width / 3));
  return styled('bold', fitted(title, width - widthOf(shownUnit) - 1)) + styled('dim', ` ${shownUnit}`);
}

/** A line for each row, with its count at the right. */
function panelBlock({ title, subtitle, unit }: Section, panel: Panel, maxRows: number): Block {
  const items = itemsOf(panel).slice(0, maxRows);
  const sources = items.map((item) => printable('source' in item ? item.source : item.label));
  const texts = items.map((item) => printable(('source' in item ? item.text : item.detail) ?? '').replace(/ +/g, ' '));
  const isWide = texts.some(Boolean);
  const counts = items.map((item) => GAP + figureOf(item));
  const countWidth = largest(counts.map(({ length }) => length));
  const draw = (width: number) => {
    const sourceWidth = largest(sources.map(widthOf));
    const room = 'quotes' in panel ? MAX_SOURCE_WIDTH : Math.floor(width / 2);
    const rows = counts.map((count, index) => {
      const words = isWide
        ? fitted(sources[index]!, Math.min(sourceWidth, room)) + GAP + texts[index]
        : sources[index]!;
      return fitted(INDENT + words, width - countWidth) + count.padStart(countWidth);
    });
    return [
      heading([title, subtitle, panel.title], unit, width),
      ...(rows.length > 0 ? rows : [fitted(`${INDENT}(none)`, width)]),
    ];
  };
  return { isWide, draw };
}

/** As many of a period's leaders as fit whole, or else the start of the first. */
function leaders(panel: Panel, width: number): string {
  const [first = '', ...rest] = itemsOf(panel).map((item) => {
    const count = figureOf(item);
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
  const leading = unit === 'score' ? 'most distinct' : 'busiest';
  const which = shown.length < panels.length ? `the ${shown.length} ${leading} ${periodUnit}s` : undefined;
  const nameWidth = largest(shown.map(({ title = '' }) => title.length));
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
    if (row && !block.isWide && !row[0]!.isWide && row[0]!.kin === block.kin && row.length < perRow) row.push(block);
    else rows.push([block]);
  }
  const drawn = (row: Block[]) => row.map((block) => block.draw(blockWidth));
  return rows.map((row) => (row[0]!.isWide ? row[0]!.draw(width) : sideBySide(drawn(row), blockWidth)));
}

/** Many rankings in few lines: the first `maxRows` of each. Gives paragraphs of lines. */
export function overview(rankings: Ranking[], request: ValidRequest, maxRows: number, width: number): string[][] {
  const shown = rankings.map((ranking) => largestGroups(ranking, request, MAX_GROUPS));
  const sections = shown.flatMap(({ ranking }) => sectionsOf(ranking, request));
  const blocks = sections.flatMap((section) => {
    if (section.periodUnit) return [periodsBlock(section, MAX_PERIODS)];
    const kin = request.group === undefined ? undefined : section;
    return section.panels.map((panel) => ({ ...panelBlock(section, panel, maxRows), kin }));
  });
  const titlesByRemark = new Map<string, string[]>();
  for (const { ranking, notes } of shown) {
    const { rows, title, whyEmpty = 'nothing was counted' } = ranking;
    for (const remark of rows.length === 0 ? [`none, as ${whyEmpty}.`] : notes)
      titlesByRemark.set(remark, [...(titlesByRemark.get(remark) ?? []), title]);
  }
  const notes = [
    ...[...titlesByRemark].map(([remark, titles]) => `${titles.join(', ')}: ${remark}`),
    ...new Set(sections.flatMap(({ caveats }) => caveats)),
  ];
  return [...arranged(blocks, width), prose(notes, width)];
}
