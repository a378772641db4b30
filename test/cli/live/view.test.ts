import { expect, test } from 'vitest';
import { History, MAX_KEPT_WINDOWS, MAX_ROWS, MAX_WINDOWS } from '../../../cli/live/history.ts';
import { clockOf, timeFormatFor } from '../../../cli/live/times.ts';
import { liveView } from '../../../cli/live/view.ts';
import { windowAt, wordsBy } from './windows.ts';

function viewOf(windows, number?) {
  const history = new History();
  for (const window of windows) history.add(window);
  return liveView(history, number);
}

test('shows the newest window, and replaces one that comes again', () => {
  const view = viewOf([windowAt(1, { owls: 5 }), windowAt(0, { owls: 1 }), windowAt(0, { owls: 2 })]);
  expect(view.period).toBe('2024-05-11 19:00:10 to 19:00:40 UTC');
  expect(view.tiles.map(({ value }) => value)).toEqual(['300', '10', '#owls', '0']);
  expect(view.trend).toMatchObject({ stepMs: 10_000, series: [{ label: '#owls', counts: [2, 5] }] });
});

test('a window of a day is named by its dates and measured in days and hours', () => {
  const [start, end] = ['2024-05-11T19:00:00.000Z', '2024-05-12T19:00:00.000Z'];
  const { period, tiles } = viewOf([windowAt(0, { owls: 1200 }, { start, end })]);
  expect(period).toBe('2024-05-11 19:00:00 to 2024-05-12 19:00:00 UTC');
  expect(tiles.slice(0, 3)).toMatchObject([
    { value: '300', detail: 'in 1 day' },
    { label: 'Posts an hour', value: '13' },
    { label: 'Top hashtag', value: '#owls', detail: '1,200 uses in this window' },
  ]);
});

test.each([
  [3_600_000, 5, '00:00:00'],
  [3_600_000, 25, '05-11 00:00'],
  [86_400_000, 2, '2024-05-11'],
])('windows that slide by %i ms, %i of them, are labelled like %s', (slideMs, length, label) => {
  const timesMs = Array.from({ length }, (_, index) => Date.UTC(2024, 4, 11) + index * slideMs);
  expect(timeFormatFor(timesMs, slideMs)(timesMs[0])).toBe(label);
});

test('an earlier window is shown with the trend that led to it, as far back as windows are kept', () => {
  const windows = Array.from({ length: MAX_KEPT_WINDOWS + 5 }, (_, index) => windowAt(index, { owls: index }));
  expect(viewOf(windows, 7)).toMatchObject({
    place: { shown: 7, first: 5, last: MAX_KEPT_WINDOWS + 4 },
    trend: { series: [{ counts: [5, 6, 7] }] },
  });
  expect(viewOf(windows, 0).hashtags).toMatchObject([{ count: 5 }]);
});

test('keeps a bounded history and says what it cut', () => {
  const many = Object.fromEntries(Array.from({ length: 1000 }, (_, index) => [`tag${index}`, 1000 - index]));
  const view = viewOf(Array.from({ length: 200 }, (_, index) => windowAt(index, many, { alerts: many })));
  expect(view.trend.timesMs).toHaveLength(MAX_WINDOWS);
  expect(view.hashtags).toHaveLength(MAX_ROWS);
  expect(view.tiles.at(-1).value).toBe('1,000');
  expect(view.notes).toEqual({ hashtags: 'The first 25 of 1,000.', alerts: 'Only 25 alerts are listed here.' });
});

test('says that it shows only some of the rankings, and that they lack posts', () => {
  const kinds = (length) => Array.from({ length }, (_, index) => `kind ${index}`);
  expect(viewOf([windowAt(0, {}, wordsBy(kinds(24)))]).notes.rankings).toBeUndefined();
  const { rankings, notes } = viewOf([windowAt(0, {}, { ...wordsBy(kinds(25)), unranked: 7 })]);
  expect(rankings).toHaveLength(24);
  expect(notes.rankings).toMatch(/lack 7 of the 300 posts.* Only 24 of 25 rankings/);
});

test('does not draw a zero for a hashtag that may only have missed the top', () => {
  const view = viewOf([windowAt(0, { a: 9, b: 8 }), windowAt(1, { a: 9 }), windowAt(2, { owls: 7, a: 1 })]);
  expect(view.trend.series[0]).toEqual({ label: '#owls', counts: [null, 0, 7] });
});

test('lists an alert once for each unbroken spell of windows', () => {
  const counts = [100, 140, 110, 20, 105];
  const view = viewOf(counts.map((owls, index) => windowAt(index, { owls }, { alerts: owls < 100 ? {} : { owls } })));
  expect(view.alerts.map((a) => [a.peak, clockOf(a.firstMs), clockOf(a.lastMs), a.isActive])).toEqual([
    [105, '19:01:10', '19:01:10', true],
    [140, '19:00:30', '19:00:50', false],
  ]);
  expect(view.hashtags).toMatchObject([{ label: '#owls', isWarning: true }]);
});

test('does not carry an alert across windows without posts', () => {
  const { alerts } = viewOf([0, 2].map((index) => windowAt(index, { owls: 100 }, { alerts: { owls: 100 } })));
  expect(alerts.map(({ firstMs }) => clockOf(firstMs))).toEqual(['19:00:50', '19:00:30']);
});
