import {
  BarController,
  BarElement,
  CategoryScale,
  Chart,
  type ChartConfiguration,
  LinearScale,
  LineController,
  LineElement,
  PointElement,
  Tooltip,
} from 'chart.js';
import { h } from './dom.ts';

const TICK_WIDTH_PIXELS = 85;

Chart.register(
  BarController,
  BarElement,
  CategoryScale,
  LinearScale,
  LineController,
  LineElement,
  PointElement,
  Tooltip,
);
Chart.defaults.animation = false;
Chart.defaults.maintainAspectRatio = false;
Chart.defaults.locale = 'en';
Chart.defaults.font.family = getComputedStyle(document.body).fontFamily;

/** A canvas cannot follow the style sheet, so it asks for each colour whenever it is drawn. */
export function themeColour(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}

function redrawAll(): void {
  for (const chart of Object.values(Chart.instances)) {
    chart.resize();
    chart.update();
  }
}

matchMedia('(prefers-color-scheme: dark)').addEventListener('change', redrawAll);
matchMedia('print').addEventListener('change', redrawAll);

/** A chart that fills its `frame` once that is in the page. Screen readers get a table instead. */
export function framedChart<Type extends 'bar' | 'line', Data>(
  className: string,
  configuration: ChartConfiguration<Type, Data>,
): { frame: HTMLElement; chart: Chart<Type, Data> } {
  const canvas = h('canvas');
  const frame = h('div', { class: className, 'aria-hidden': 'true' }, canvas);
  return { frame, chart: new Chart(canvas, configuration) };
}

/** The vertical axis of a chart over time. */
export function countAxis() {
  return {
    beginAtZero: true,
    ticks: { color: () => themeColour('muted'), precision: 0, maxTicksLimit: 6, padding: 8 },
    grid: { color: () => themeColour('rule'), drawTicks: false },
    border: { display: false },
  };
}

/** As many of these ascending values as have room for a label, on an axis that is `span` long. */
export function spacedTicks(values: readonly number[], span: number, widthPixels: number): { value: number }[] {
  const leastGap = (span * TICK_WIDTH_PIXELS) / widthPixels;
  const ticks: { value: number }[] = [];
  for (const value of values) if (value - (ticks.at(-1)?.value ?? -Infinity) >= leastGap) ticks.push({ value });
  return ticks;
}

/** Frees the charts in an element that is about to be emptied. */
export function destroyCharts(within: Element): void {
  for (const canvas of within.querySelectorAll('canvas')) Chart.getChart(canvas)?.destroy();
}
