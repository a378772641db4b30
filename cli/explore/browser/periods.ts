import { Chart } from 'chart.js';
import { h } from '../../../shared/results/report/browser/dom.ts';
import type { Column } from '../../../shared/results/report/timeline.ts';
import type { ExploredView } from '../view.ts';
import { go, replaced } from './address.ts';
import { form, labelled } from './controls.ts';

/** A finger that moves less has only asked for a column's number. */
const LEAST_DRAG_PIXELS = 5;

type Choose = (oneEnd: number, otherEnd: number) => void;

function selectByDragging(canvas: HTMLCanvasElement, columnCount: number, choose: Choose): void {
  const band = h('div', { class: 'band', hidden: '' });
  canvas.after(band);
  const axis = () => Chart.getChart(canvas)!.scales.x!;
  const columnAt = (x: number) => Math.max(0, Math.min(columnCount - 1, axis().getValueForPixel(x)!));
  let startX: number | undefined;
  const stop = () => {
    startX = undefined;
    band.hidden = true;
  };
  canvas.addEventListener('pointerdown', ({ button, offsetX, pointerId }) => {
    if (button !== 0) return;
    startX = offsetX;
    canvas.setPointerCapture(pointerId);
  });
  canvas.addEventListener('pointermove', ({ offsetX }) => {
    if (startX === undefined || (band.hidden && Math.abs(offsetX - startX) < LEAST_DRAG_PIXELS)) return;
    const ends = [columnAt(startX), columnAt(offsetX)];
    const columnPixels = axis().width / columnCount;
    band.hidden = false;
    band.style.left = `${axis().left + Math.min(...ends) * columnPixels}px`;
    band.style.width = `${(Math.max(...ends) - Math.min(...ends) + 1) * columnPixels}px`;
  });
  canvas.addEventListener('pointerup', ({ offsetX }) => {
    if (startX !== undefined && !band.hidden) choose(columnAt(startX), columnAt(offsetX));
    stop();
  });
  canvas.addEventListener('pointercancel', stop);
}

/** Lets the reader select a period in the timeline's section, by dragging or by keyboard. */
export function offerPeriods(section: HTMLElement, columns: readonly Column[], periods: ExploredView['periods']): void {
  if (columns.length < 2) return;
  const choose: Choose = (...ends) =>
    go(replaced({ from: periods[Math.min(...ends)]!.from, to: periods[Math.max(...ends)]!.to }));
  for (const canvas of section.querySelectorAll('canvas')) selectByDragging(canvas, columns.length, choose);
  const list = () => h('select', {}, ...columns.map(({ name }) => h('option', {}, name)));
  const [first, last] = [list(), list()];
  last.selectedIndex = columns.length - 1;
  const submit = () => choose(first.selectedIndex, last.selectedIndex);
  section.append(
    h(
      'details',
      {},
      h('summary', {}, 'Drag over the chart to select a period, or choose it here'),
      form('Select period', submit, labelled('First column', first), labelled('Last column', last)),
    ),
  );
}
