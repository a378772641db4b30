import { formatCount } from '../../../text/quantities.ts';
import type { Bar } from '../figures.ts';
import { framedChart, themeColour } from './chart.ts';
import { fill, h, headerRow, isolated } from './dom.ts';

function row({ label, count, detail }: Bar): HTMLElement {
  const name = h('div', { class: 'label' }, isolated(label), detail && ' ', detail && h('small', {}, isolated(detail)));
  return h(
    'tr',
    {},
    h('th', { scope: 'row', title: detail ? `${label} (${detail})` : label }, name),
    h('td', {}, formatCount(count)),
  );
}

/**
 * A ranked bar chart: a table, with the bars drawn behind its rows. The words stay real text, which the
 * browser shapes in any script and a reader can find, copy or hear.
 */
export function ranking(caption: string, unit: string): { element: HTMLElement; show(bars: readonly Bar[]): void } {
  let shown: readonly Bar[] = [];
  const { frame, chart } = framedChart<'bar', number[]>('bars', {
    type: 'bar',
    data: {
      datasets: [
        {
          data: [],
          backgroundColor: ({ dataIndex }) => themeColour(shown[dataIndex]?.isWarning ? 'warning-bar' : 'bar'),
          borderRadius: 5,
          borderSkipped: false,
          categoryPercentage: 1,
          barPercentage: 0.86,
        },
      ],
    },
    options: {
      indexAxis: 'y',
      events: [],
      layout: { autoPadding: false },
      scales: { x: { display: false, min: 0, bounds: 'data' }, y: { display: false } },
    },
  });
  const body = h('tbody');
  const table = h('table', { 'aria-label': caption }, h('thead', { class: 'unseen' }, headerRow(['Name', unit])), body);
  const element = h('div', { class: 'ranking' }, frame, table);
  return {
    element,
    show(bars) {
      shown = bars;
      element.style.setProperty('--digits', `${Math.max(3, ...bars.map(({ count }) => formatCount(count).length))}ch`);
      fill(body, ...bars.map(row));
      chart.data.labels = bars.map((_, index) => index);
      chart.data.datasets[0]!.data = bars.map(({ count }) => count);
      chart.update();
    },
  };
}
