import { type Bar, figureOf } from '../figures.ts';
import { fill, h, headerRow, isolated } from './dom.ts';

function row(bar: Bar, most: number): HTMLElement {
  const { label, count, detail, isWarning, links } = bar;
  const name = h(
    'div',
    { class: 'label' },
    links ? h('a', { href: links.only, class: 'only' }, isolated(label)) : isolated(label),
    detail && ' ',
    detail && h('small', {}, isolated(detail)),
    links?.without &&
      h('a', { href: links.without, class: 'without', title: 'Leave out', 'aria-label': `Leave out ${label}` }),
  );
  const cell = h('th', { scope: 'row', class: isWarning && 'warning' }, name);
  cell.style.setProperty('--length', `${count > 0 ? (100 * count) / most : 0}%`);
  return h('tr', {}, cell, h('td', {}, figureOf(bar)));
}

/**
 * A ranked bar chart: a table, with the bars drawn behind its rows. The words stay real text, which the
 * browser shapes in any script and a reader can find, copy or hear.
 */
export function ranking(caption: string, unit: string): { element: HTMLElement; show(bars: readonly Bar[]): void } {
  const body = h('tbody');
  const head = h('thead', { class: 'unseen' }, headerRow(['Name', unit]));
  return {
    element: h('table', { class: 'ranking', 'aria-label': caption }, head, body),
    show(bars) {
      const most = Math.max(...bars.map(({ count }) => count));
      fill(body, ...bars.map((bar) => row(bar, most)));
    },
  };
}
