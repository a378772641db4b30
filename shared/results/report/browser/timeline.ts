import type { ChartDataset, Plugin } from 'chart.js';
import { formatCount } from '../../../text/quantities.ts';
import type { Timeline, Timelines } from '../timeline.ts';
import { countAxis, framedChart, spacedTicks, themeColour } from './chart.ts';
import { card, grid, h, isolated, namedRow, note } from './dom.ts';
import { wideSection } from './section.ts';

const PEAK_MARK_PIXELS = 7;

function datasets({ columns, series, peak, unit }: Timeline): ChartDataset<'bar', number[]>[] {
  const shape = { categoryPercentage: 1, barPercentage: columns.length > 100 ? 0.9 : 0.8 };
  if (series.length > 0) {
    return series.map(({ label, counts }, slot) => ({
      ...shape,
      label,
      data: counts,
      backgroundColor: () => themeColour(`series-${slot}`),
    }));
  }
  return [
    {
      ...shape,
      label: unit,
      data: columns.map(({ count }) => count),
      // A single post beside a tall peak must still differ from none.
      minBarLength: 2,
      backgroundColor: ({ dataIndex }) => {
        if (columns[dataIndex]?.count === 0) return themeColour('rule');
        return themeColour(dataIndex === peak.column ? 'series-1' : 'series-0');
      },
    },
  ];
}

/** Points at the peak from above. */
function peakMark({ columns, peak }: Timeline): Plugin<'bar'> {
  return {
    id: 'peak',
    afterDatasetsDraw({ ctx, scales }) {
      if (!columns[peak.column]) return;
      const x = scales.x!.getPixelForValue(peak.column);
      const y = scales.y!.getPixelForValue(columns[peak.column]!.count) - 3;
      ctx.fillStyle = themeColour('warning');
      ctx.fill(new Path2D(`M${x} ${y} l${-PEAK_MARK_PIXELS / 1.5} ${-PEAK_MARK_PIXELS} h${PEAK_MARK_PIXELS / 0.75} z`));
    },
  };
}

function chartOf(timeline: Timeline): HTMLElement {
  const { columns } = timeline;
  const candidates = columns.flatMap(({ tick }, index) => (tick ? [index] : []));
  return framedChart<'bar', number[]>('columns', {
    type: 'bar',
    data: { labels: columns.map(({ name }) => name), datasets: datasets(timeline) },
    plugins: [peakMark(timeline)],
    options: {
      interaction: { mode: 'index', intersect: false },
      layout: { padding: { top: PEAK_MARK_PIXELS + 4, right: PEAK_MARK_PIXELS } },
      scales: {
        x: {
          stacked: true,
          afterBuildTicks: (scale) => {
            scale.ticks = spacedTicks(candidates, columns.length, scale.chart.width);
          },
          ticks: {
            color: () => themeColour('muted'),
            maxRotation: 0,
            autoSkip: false,
            callback: (value) => columns[Number(value)]?.tick,
          },
          grid: { drawOnChartArea: false, offset: false, tickLength: 5, color: () => themeColour('other') },
          border: { display: false },
        },
        y: { ...countAxis(), stacked: true },
      },
    },
  }).frame;
}

function numbers({ columns, series, unit, group }: Timeline): HTMLElement {
  const rows = columns.map(({ name, count }, index) =>
    namedRow(name, [count, ...series.map(({ counts }) => counts[index]!)].map(formatCount)),
  );
  const table = grid(['From', unit, ...series.map(({ label }) => label)], rows);
  const label = `The numbers of ${group?.title ?? 'the timeline'}`;
  const scroller = h('div', { class: 'scroller', tabindex: '0', role: 'group', 'aria-label': label }, table);
  return h('details', {}, h('summary', {}, 'Show as a table'), scroller);
}

function body(timeline: Timeline): (HTMLElement | false)[] {
  const { columns, series, notes } = timeline;
  const keys = series.map(({ label }, slot) => h('li', { class: `series-${slot}` }, isolated(label)));
  return [
    keys.length > 0 && h('ul', { class: 'legend' }, ...keys),
    ...(columns.length > 1 ? [chartOf(timeline), numbers(timeline)] : []),
    ...notes.map(note),
  ];
}

function groupCard(timeline: Timeline): HTMLElement {
  const { group, peak } = timeline;
  return card(h('h3', {}, isolated(group!.title)), group!.amount, note(peak.text), ...body(timeline));
}

export function timelineSection({ charts, notes }: Timelines): HTMLElement {
  const [first] = charts as [Timeline];
  if (first.group) {
    const cards = h('div', { class: 'cards' }, ...charts.map(groupCard));
    const scales = note(['Each chart has its own scale.', ...notes].join(' '));
    return wideSection({ id: 'timeline', title: first.title }, undefined, scales, cards);
  }
  return h(
    'section',
    { id: 'timeline', class: 'card', 'aria-label': 'Timeline' },
    h('header', {}, h('h2', {}, first.title), h('p', { class: 'peak' }, first.peak.text)),
    ...body(first),
  );
}
