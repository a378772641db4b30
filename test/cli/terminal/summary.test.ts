import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { renderSummary } from '../../../cli/terminal/summary.ts';
import { widthOf } from '../../../cli/terminal/width.ts';
import { JOB_NAMES } from '../../../shared/jobs/requested.ts';
import { qualityOf } from '../../../shared/results/report/quality.ts';
import { summary } from '../../results/report/summaries.ts';
import { runEngine } from '../../support/engine.ts';

const RELEASED = 'test/released/captured/batch/results/summary.json';
const LONG = `${'フクロウ🦉'.repeat(30)}\u001b[2J\n${'long'.repeat(40)}`;
const BROUGHT = { rank: ['hashtag'], track: ['ferry'], sample: 2 };

const week = (request?) => runEngine({ input: ['samples/week.jsonl'], ...request });
const printed = (given, style?) => renderSummary(given, { width: 80, ...style });

test('a default run tells when, how many and about what in under sixty lines', async () => {
  const result = await week();
  const text = printed(result);
  expect(text).toMatch(/^383 posts, 15–21 Jun 2026 \(UTC\): 29% retweets, 5.7% repeats\n\nPosts per 3 hours\n {2}▁/);
  expect(text).toContain('Busiest hour: Sat 20 Jun 2026, 21:00, with 23 posts.');
  expect(text).toMatch(/^Words +uses +Hashtags +uses\n {2}lanterns +48 +#lanternfest +170$/m);
  expect(text).toMatch(/^ {2}@harbour_radio {2}Three thousand lanterns.* 27$/m);
  expect(text.split('\n').length).toBeLessThan(60);
  expect(text).toContain('--top');
  expect(text).not.toContain('#freetickets');
  expect(printed(result, { hasTop: true })).toContain('#freetickets');
});

test('the sparkline tells an empty period from a quiet one', () => {
  const timeline = Object.entries({ '2024-01': 1, '2024-03': 1000, '2024-04': 500 }).map(([period, count]) => ({
    language: 'all',
    period,
    count,
  }));
  expect(printed(summary({ stats: { timelineUnit: 'month' }, results: { timeline } }))).toMatch(/^ {2}▁+·+█+▄+$/m);
});

test('--by gives a line to each period, or to the busiest', async () => {
  expect(printed(await week({ by: 'day' }))).toMatch(/^ {2}Thu 18 Jun 2026 {2}#ferrystrike \(\d+\) {2}#/m);
  expect(printed(await week({ by: 'hour' }))).toMatch(/^Hashtags: the 8 busiest hours +uses\n(?: {2}.*\n){8}\n/m);
});

test('a job that is named gets every row and column, with fractions rounded', async () => {
  const text = printed(await week({ jobs: ['rising', 'timeline'], by: 'day' }));
  expect(text).toMatch(/^Timeline\n {2}period +count\n {2}2026-06-15 /m);
  expect(text).toMatch(/^Rising hashtags: 2026-06-20\n.*before +score\n.*\n {2}lanternfest +57 +11 +192\.4$/m);
});

test('an id is left out rather than cut, unless it is all that names a user', () => {
  const id = '1234567890123456789';
  const table = (handle, width) => {
    const retweets = [{ language: 'all', userId: id, handle, count: 5, tweetId: id, tweetCount: 5, text: LONG }];
    return printed(summary({ request: { jobs: ['retweets'] }, results: { retweets } }), { width }).split('\n')[1];
  };
  expect(table('owl', 140)).toMatch(/userId +handle +count +tweetId +tweetCount +text/);
  expect(table('owl', 80)).toMatch(/^ {2}handle +count +tweetId/);
  expect(table('', 80)).toMatch(/^ {2}userId +handle +count +tweetCount/);
});

const OF_POSTS = JOB_NAMES.filter((name) => name !== 'newsTimeline');

test.each([
  [{ jobs: ['all'], languages: ['en', 'es'] }],
  [{ jobs: ['all'], by: 'hour' }],
  [{ jobs: OF_POSTS, by: 'week', ...BROUGHT }],
  [{ jobs: OF_POSTS, group: 'kind', count: 'followers', ...BROUGHT }],
  [{ jobs: ['all'], group: 'kind', compare: true, ...BROUGHT }],
])('with %j, no text makes a line too wide or reaches the terminal as a control', async (request) => {
  const result = await week(request);
  result.request.match = [LONG];
  for (const option of ['group', 'count']) result.request[option] &&= LONG;
  result.results.own = [{ language: 'all', ...(request.by && { period: 'unknown' }), a: '', b: '', count: 1e9 }];
  for (const row of Object.values(result.results).flat()) {
    for (const [column, value] of Object.entries(row))
      if (typeof value === 'string' && !['language', 'period', 'time', 'first', 'last', 'created'].includes(column))
        row[column] = LONG;
  }
  for (const width of [60, 80, 132]) {
    const lines = printed(result, { width }).split('\n');
    // A command is left on one line, so that it can be copied.
    const isTooWide = (line) => widthOf(line) > width && !/^ +tallybird /.test(line);
    expect(lines.filter((line) => isTooWide(line) || /\p{Cc}/u.test(line))).toEqual([]);
  }
});

test("an empty ranking says why, and a user's own job needs no code", () => {
  const results = { domains: [], emoji: [{ language: 'all', emoji: '🦉', count: 3 }] };
  const text = printed(summary({ results, whyEmpty: { domains: 'no post has a link' } }));
  expect(text).toMatch(/^Emoji +count\n {2}🦉 +3\n\nDomains: none, as no post has a link\.\n/);
});

test('a summary of the first release is printed', () => {
  expect(printed(JSON.parse(readFileSync(RELEASED, 'utf8')))).toMatch(/Hashtags: Spanish[\s\S]*Topics: 20/);
});

test('the totals name the exporters of the input', async () => {
  const result = await runEngine({ input: ['samples/tweets.jsonl', 'samples/posts.csv'], jobs: ['hashtags'] });
  expect(printed(result)).toMatch(/^Read as: Twitter API v1.1, table of no known exporter\n\d+ records/m);
  expect(qualityOf(result).files.map(({ about }) => about)).toContain('1.1 kB, table of no known exporter');
});
