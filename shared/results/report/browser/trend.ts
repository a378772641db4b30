import type { ChartDataset, PointStyle, ScriptableLineSegmentContext } from 'chart.js';
import { formatCount } from '../../../text/quantities.ts';
import { formatPercent, MAX_SERIES, type Trend } from '../figures.ts';
import { countAxis, framedChart, spacedTicks, themeColour } from './chart.ts';
import { fill, grid, h, isolated, namedRow } from './dom.ts';

type Points = { x: number; y: number | null; isCeiling?: boolean }[];

/** Shapes tell the lines apart where colours do not. The legend's are in the style sheet, in this order. */
const SHAPES: PointStyle[] = ['circle', 'rect', 'triangle', 'rectRot', 'circle', 'rect'];
const FIRST_HOLLOW_SHAPE = 4;
const MAX_MARKED_POINTS = 40;
const MAX_TOOLTIP_CHARACTERS = 28;

/** A label keeps its style for as long as it stays in the chart. */
function assignSlots(earlier: ReadonlyMap<string, number>, labels: readonly string[]): Map<string, number> {
  const taken = new Set(labels.map((label) => earlier.get(label)));
  const free = [...Array(MAX_SERIES).keys()].filter((slot) => !taken.has(slot));
  return new Map(labels.map((label) => [label, earlier.get(label) ?? free.shift()!]));
}

function line(trend: Trend, { label, counts }: Trend['series'][number], slot: number): ChartDataset<'line', Points> {
  const { timesMs, stepMs, ceilings } = trend;
  const data: Points = timesMs.flatMap((x, index) => [
    ...(x - (timesMs[index - 1] ?? x) > stepMs ? [{ x: x - stepMs, y: null }] : []),
    { x, y: counts[index] ?? ceilings?.[index] ?? null, isCeiling: counts[index] === null },
  ]);
  const isKnown = (index: number) => typeof data[index]?.y === 'number' && !data[index].isCeiling;
  const isGuessed = ({ p0DataIndex, p1DataIndex }: ScriptableLineSegmentContext) =>
    !isKnown(p0DataIndex) || !isKnown(p1DataIndex);
  // Among many points, marks would hide the line. One that no line reaches needs its mark.
  const radiusAt = (index: number) => {
    if (!isKnown(index)) return 0;
    if (timesMs.length <= MAX_MARKED_POINTS) return 3.5;
    return isKnown(index - 1) || isKnown(index + 1) ? 0 : 2;
  };
  const colour = () => themeColour(`series-${slot}`);
  const characters = [...label];
  return {
    label:
      characters.length > MAX_TOOLTIP_CHARACTERS ? `${characters.slice(0, MAX_TOOLTIP_CHARACTERS).join('')}…` : label,
    data,
    borderColor: colour,
    backgroundColor: slot < FIRST_HOLLOW_SHAPE ? colour : () => themeColour('card'),
    borderWidth: 2,
    segment: {
      borderDash: (segment) => (isGuessed(segment) ? [1, 3] : undefined),
      borderWidth: (segment) => (isGuessed(segment) ? 1 : undefined),
    },
    pointStyle: SHAPES[slot],
    pointRadius: data.map((_, index) => radiusAt(index)),
    pointHoverRadius: 5,
    clip: false,
  };
}

/** Periods say where they may be labelled. Other times are labelled only where they have data. */
function ticksOf({ timesMs, periods }: Trend, widthPixels: number): { value: number }[] {
  const candidates = periods ? timesMs.filter((_, index) => periods[index]!.tick) : timesMs;
  return spacedTicks(candidates, (timesMs.at(-1) ?? 0) - (timesMs[0] ?? 0), widthPixels);
}

function numberText({ isShare }: Trend, count: number, isCeiling = false): string {
  return (isCeiling ? 'at most ' : '') + (isShare ? formatPercent(count) : formatCount(count));
}

function numbers(trend: Trend, formatTime: (timeMs: number) => string): HTMLElement {
  const { timesMs, series, periods, gap = 'not ranked' } = trend;
  const cell = (count?: number | null) => (typeof count === 'number' ? numberText(trend, count) : gap);
  const cellsAt = (index: number) => series.map(({ counts }) => cell(counts[index]));
  const rows = timesMs.map((timeMs, index) => namedRow(formatTime(timeMs), cellsAt(index)));
  return grid([periods ? 'Period' : 'UTC', ...series.map(({ label }) => label)], rows);
}

/** Lines over time, with a legend and the same numbers as a table. */
export function trendChart(formatTime: (timeMs: number) => string): { element: HTMLElement; show(trend: Trend): void } {
  let shown: Trend = { timesMs: [], stepMs: 1, series: [] };
  let slots = new Map<string, number>();
  const written = (form: 'name' | 'tick', timeMs: number) =>
    shown.periods?.[shown.timesMs.indexOf(timeMs)]?.[form] ?? formatTime(timeMs);
  const yAxis = countAxis();
  const { frame, chart } = framedChart<'line', Points>('lines', {
    type: 'line',
    data: { datasets: [] },
    options: {
      interaction: { mode: 'nearest', axis: 'x', intersect: false },
      plugins: {
        tooltip: {
          usePointStyle: true,
          callbacks: {
            title: ([item]) => written('name', item?.parsed.x ?? 0),
            label: ({ dataset, parsed, raw }) =>
              `${dataset.label}: ${numberText(shown, parsed.y ?? 0, (raw as Points[number]).isCeiling)}`,
          },
        },
      },
      scales: {
        x: {
          type: 'linear',
          bounds: 'data',
          afterBuildTicks: (scale) => {
            scale.ticks = ticksOf(shown, scale.chart.width);
          },
          ticks: {
            color: () => themeColour('muted'),
            maxRotation: 0,
            callback: (value) => written('tick', Number(value)),
          },
          grid: { display: false },
          border: { display: false },
        },
        y: { ...yAxis, ticks: { ...yAxis.ticks, callback: (value) => numberText(shown, Number(value)) } },
      },
    },
  });
  const legend = h('ul', { class: 'legend shapes' });
  const table = h('div', { class: 'scroller', tabindex: '0', role: 'group', 'aria-label': 'The numbers of the chart' });
  return {
    element: h('div', { class: 'trend' }, legend, frame, h('details', {}, h('summary', {}, 'Show as a table'), table)),
    show(trend) {
      shown = trend;
      const labels = trend.series.map(({ label }) => label);
      slots = assignSlots(slots, labels);
      const key = (label: string) => h('li', { class: `series-${slots.get(label)}` }, isolated(label));
      fill(legend, ...labels.map(key));
      fill(
        table,
        numbers(trend, (timeMs) => written('name', timeMs)),
      );
      chart.data.datasets = trend.series.map((series) => line(trend, series, slots.get(series.label)!));
      Object.assign(chart.options.scales!.y!.ticks!, { precision: trend.isShare ? undefined : 0 });
      chart.update();
    },
  };
}
