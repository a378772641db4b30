import { expect, test } from 'vitest';
import { MAX_ROWS, MAX_WINDOWS, withWindow } from '../../../cli/live/history.ts';
import { liveView } from '../../../cli/live/view.ts';
import { formatClock } from '../../../shared/results/report/figures.ts';
import { windowAt } from './windows.ts';

const viewOf = (windows) => liveView(windows.reduce(withWindow, []));

test('shows the newest window, and replaces one that comes again', () => {
  const view = viewOf([windowAt(1, { owls: 5 }), windowAt(0, { owls: 1 }), windowAt(0, { owls: 2 })]);
  expect(view.period).toBe('2024-05-11, 19:00:10 to 19:00:40 UTC');
  expect(view.tiles.map(({ value }) => value)).toEqual(['300', '10', '5', '0']);
  expect(view.trend).toMatchObject({ stepMs: 10_000, series: [{ label: '#owls', counts: [2, 5] }] });
});

test('keeps a bounded history and says what it cut', () => {
  const many = Object.fromEntries(Array.from({ length: 1000 }, (_, index) => [`tag${index}`, 1000 - index]));
  const view = viewOf(Array.from({ length: 200 }, (_, index) => windowAt(index, many, { alerts: many })));
  expect(view.trend.timesMs).toHaveLength(MAX_WINDOWS);
  expect(view.hashtags).toHaveLength(MAX_ROWS);
  expect(view.tiles.at(-1).value).toBe('1,000');
  expect(view.notes).toEqual({ hashtags: 'The first 25 of 1,000.', alerts: 'Only 25 alerts are listed here.' });
});

test('does not draw a zero for a hashtag that may only have missed the top', () => {
  const view = viewOf([windowAt(0, { a: 9, b: 8 }), windowAt(1, { a: 9 }), windowAt(2, { owls: 7, a: 1 })]);
  expect(view.trend.series[0]).toEqual({ label: '#owls', counts: [null, 0, 7] });
});

test('lists an alert once for each unbroken run of windows', () => {
  const counts = [100, 140, 110, 20, 105];
  const view = viewOf(counts.map((owls, index) => windowAt(index, { owls }, { alerts: owls < 100 ? {} : { owls } })));
  expect(view.alerts.map((a) => [a.peak, formatClock(a.firstMs), formatClock(a.lastMs), a.isActive])).toEqual([
    [105, '19:01:10', '19:01:10', true],
    [140, '19:00:30', '19:00:50', false],
  ]);
  expect(view.hashtags).toMatchObject([{ label: '#owls', isWarning: true }]);
});

test('does not carry an alert across windows without posts', () => {
  const { alerts } = viewOf([0, 2].map((index) => windowAt(index, { owls: 100 }, { alerts: { owls: 100 } })));
  expect(alerts.map(({ firstMs }) => formatClock(firstMs))).toEqual(['19:00:50', '19:00:30']);
});
