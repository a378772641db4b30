import fc from 'fast-check';
import { expect, test } from 'vitest';
import { timelinesOf } from '../../../shared/results/report/timeline.ts';
import { PERIOD_UNITS, Periods } from '../../../shared/selection/periods.ts';
import { summary } from './summaries.ts';

function drawn(timelineUnit, counts, { maxColumns = 100, timezone = undefined } = {}) {
  const timeline = counts.map(([period, count, language = 'all']) => ({ language, period, count }));
  const given = summary({ request: { timezone }, stats: { timelineUnit }, results: { timeline } });
  return timelinesOf(given, maxColumns, 1)?.charts[0];
}

const countsOf = ({ columns }) => columns.map(({ count }) => count);

test('empty periods are zero, the earliest peak is named, and posts without a time are counted aside', () => {
  const timeline = drawn('day', [
    ['2024-02-27', 3],
    ['2024-03-01', 3],
    ['unknown', 8],
  ]);
  expect(countsOf(timeline)).toEqual([3, 0, 0, 3]);
  expect(timeline.peak).toEqual({ text: 'Busiest day: Tue 27 Feb 2024, with 3 posts, as in 1 later day.', column: 0 });
  expect(timeline.notes).toEqual(['Not drawn: 8 posts without a time.']);
});

test('the peak is that of all languages together', () => {
  const timeline = drawn('month', [
    ['2024-01', 5, 'en'],
    ['2024-02', 4, 'en'],
    ['2024-02', 2, 'es'],
  ]);
  expect(timeline.peak.text).toBe('Busiest month: Feb 2024, with 6 posts.');
  expect(timeline.series).toEqual([
    { label: 'English', counts: [5, 4] },
    { label: 'Spanish', counts: [0, 2] },
  ]);
});

test('the hour that clocks repeat is drawn twice', () => {
  const counts = [
    ['2024-11-03T00:00-04:00', 1],
    ['2024-11-03T01:00-05:00', 2],
  ];
  expect(countsOf(drawn('hour', counts, { timezone: 'America/New_York' }))).toEqual([1, 0, 2]);
});

test('minutes that lie months apart are drawn in weeks, and both peaks are named', () => {
  const timeline = drawn('minute', [
    ['2024-01-01T10:00+00:00', 5],
    ['2024-09-04T10:00+00:00', 4],
    ['2024-09-05T10:00+00:00', 4],
  ]);
  expect(timeline).toMatchObject({
    title: 'Posts per week',
    peak: { text: 'Busiest week: 2–8 Sep 2024, with 8 posts.' },
    notes: ['Busiest minute: Mon 1 Jan 2024, 10:00, with 5 posts.'],
  });
});

test('where periods share a column, the tallest column is marked, though another holds the busiest period', () => {
  const timeline = drawn('day', [
    ['2024-01-01', 5],
    ['2024-05-10', 4],
    ['2024-05-11', 4],
  ]);
  expect(countsOf(timeline)[timeline.peak.column]).toBe(8);
  expect(timeline.peak.text).toBe('Busiest 2 days: from Fri 10 May 2024, with 8 posts.');
  expect(timeline.notes).toEqual(['Busiest day: Mon 1 Jan 2024, with 5 posts.']);
});

test('there is none if no post has a time', () => {
  expect(drawn('minute', [['unknown', 8]])).toBeUndefined();
});

test('in any zone, unit and span, the columns fit and hold every post', () => {
  const zones = fc.constantFrom('UTC', 'America/Sao_Paulo', 'Asia/Kathmandu', 'Australia/Lord_Howe', 'Pacific/Apia');
  const offsetsMs = fc.array(
    fc.tuple(fc.nat(9), fc.nat(11)).map(([digit, power]) => digit * 10 ** power),
    {
      minLength: 1,
    },
  );
  const holdsAll = (unit, timezone, offsets, maxColumns) => {
    const periods = new Periods(unit, timezone);
    const counts = offsets.map((offsetMs) => [periods.label(periods.startOf(Date.UTC(2011, 9, 1) + offsetMs)), 1]);
    const columns = countsOf(drawn(unit, counts, { maxColumns, timezone }));
    expect(columns.length).toBeLessThanOrEqual(maxColumns);
    expect(columns.reduce((sum, count) => sum + count)).toBe(offsets.length);
  };
  fc.assert(
    fc.property(fc.constantFrom(...PERIOD_UNITS), zones, offsetsMs, fc.integer({ min: 28, max: 240 }), holdsAll),
    {
      seed: 12,
      numRuns: 60,
    },
  );
});
