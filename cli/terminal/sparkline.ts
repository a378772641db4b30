import type { ValidRequest } from '../../shared/request.ts';
import type { ShownSummary } from '../../shared/results/report/leading-rows.ts';
import type { Ranking } from '../../shared/results/report/rankings.ts';
import { sharesOf, type Tracked } from '../../shared/results/report/shares.ts';
import { type Timeline, timelinesOf } from '../../shared/results/report/timeline.ts';
import { fitted, heading, INDENT, prose } from './layout.ts';
import { styled } from './text.ts';

const LEVELS = '▁▂▃▄▅▆▇█';
/** The lowest level is for a few posts, so these need signs of their own. */
const [NONE, BELOW_ZERO, GAP] = ['·', '-', ' '];
const MAX_COLUMN_WIDTH = 8;
const MAX_GROUPS = 6;
const LINE_NAME_WIDTH = 7;

type Ticks = readonly { tick?: string }[];

function columnWidthOf({ length }: readonly unknown[], width: number): number {
  return Math.min(MAX_COLUMN_WIDTH, Math.floor(width / length));
}

function shape(values: readonly (number | null)[], width: number): string {
  const most = Math.max(...values.map(Number));
  const signOf = (value: number | null) => {
    if (value === null) return GAP;
    if (value <= 0) return value === 0 ? NONE : BELOW_ZERO;
    return LEVELS[Math.ceil((value / most) * LEVELS.length) - 1]!;
  };
  return values.map((value) => signOf(value).repeat(columnWidthOf(values, width))).join('');
}

/** Each tick's text below its column, as far as there is room. */
function axis(columns: Ticks, width: number): string {
  const line = columns.reduce((line, { tick }, index) => {
    const at = index * columnWidthOf(columns, width);
    const hasRoom = tick && (line === '' || at >= line.length + 2) && at + tick.length <= width;
    return hasRoom ? line.padEnd(at) + tick : line;
  }, '');
  return styled('dim', line);
}

/** The timeline in a few lines: its title, its shape, the dates and the peak. Groups share the dates. */
export function timelineLines(summary: ShownSummary, lineWidth: number): string[][] {
  const width = lineWidth - INDENT.length;
  const timelines = timelinesOf(summary, width, MAX_GROUPS);
  if (!timelines) return [];
  const { charts, notes } = timelines;
  const [{ title, columns, group }] = charts as [Timeline];
  const drawn = (line: string) => (columns.length > 1 ? [INDENT + line] : []);
  const shapeOf = ({ columns }: Timeline) => {
    const counts = columns.map(({ count }) => count);
    return drawn(shape(counts, width));
  };
  const lines = charts.flatMap((chart) => {
    const words = [chart.peak.text, ...chart.notes];
    if (!chart.group) return [...shapeOf(chart), ...drawn(axis(columns, width)), ...prose(words, lineWidth, INDENT)];
    const about = `${chart.group.title}: ${chart.group.amount}. ${words.join(' ')}`;
    return [...prose([about], lineWidth, INDENT), ...shapeOf(chart)];
  });
  const ofGroups = [
    ...drawn(axis(columns, width)),
    ...prose(['Each line has its own scale.', ...notes], lineWidth, INDENT),
  ];
  return [[...heading(title, lineWidth), ...lines, ...(group ? ofGroups : [])]];
}

function trackedLines({ lines, terms, notes }: Tracked, width: number, lineWidth: number): string[] {
  const drawn = (lines?.counts.timesMs.length ?? 0) > 1 ? lines : undefined;
  const named = (name: string, line: string) => (INDENT + INDENT + fitted(name, LINE_NAME_WIDTH) + line).trimEnd();
  const ofTerms = terms.flatMap(({ label, total, peaks }, index) => [
    ...prose([`${label}: ${total}`], lineWidth, INDENT),
    ...(drawn
      ? [
          named('share', shape(drawn.shares.series[index]!.counts, width)),
          named('posts', shape(drawn.counts.series[index]!.counts, width)),
          named('', axis(drawn.counts.periods!, width)),
          ...prose(peaks, lineWidth, INDENT + INDENT),
        ]
      : []),
  ]);
  return [...ofTerms, ...prose(notes, lineWidth, INDENT)];
}

/** Two lines for each tracked term: its share of the posts, and their number. */
export function shareLines(rankings: readonly Ranking[], request: ValidRequest, lineWidth: number): string[][] {
  const width = lineWidth - 2 * INDENT.length - LINE_NAME_WIDTH;
  return sharesOf(rankings, request, width, MAX_GROUPS).flatMap(({ title, step, parts, notes }) => [
    ...parts.map((part) => [
      ...heading([step ? `${title} per ${step}` : title, part.title].filter(Boolean).join(': '), lineWidth),
      ...trackedLines(part, width, lineWidth),
    ]),
    prose(
      [...(step ? ['Each line has its own scale. A dot is none, and a gap is a time without posts.'] : []), ...notes],
      lineWidth,
    ),
  ]);
}
