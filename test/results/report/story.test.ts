import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { reportView } from '../../../shared/results/report/view.ts';
import { runEngine } from '../../support/engine.ts';
import { tempFolder } from '../../support/files.ts';
import { summary } from './summaries.ts';

/** The view that a run puts in its page. */
async function published(request) {
  const output = `${tempFolder()}/out`;
  await runEngine({ input: ['samples/week.jsonl'], output, ...request });
  return JSON.parse(/id="view">(.*)<\/script>/.exec(readFileSync(`${output}/report.html`, 'utf8'))[1]);
}

const tilesOf = (stats, request?) => reportView(summary({ stats, request })).tiles.map(({ value }) => value);
const sections = (fields) => reportView(summary(fields)).sections;

test('a week of posts opens with its dates, shares and peak, and leaves raw bigrams for later', async () => {
  const view = await published({ jobs: ['all'] });
  expect(view.tiles.map(({ value }) => value)).toEqual(['15–21 Jun 2026', '383', '29%', '5.7%']);
  expect(view.timelines.charts[0].peak.text).toBe('Busiest hour: Sat 20 Jun 2026, 21:00, with 23 posts.');
  expect(view.timelines.charts[0].columns.reduce((sum, { count }) => sum + count, 0)).toBe(383);
  const byId = Object.fromEntries(view.sections.map((section) => [section.id, section]));
  expect(Object.keys(byId).join(' ')).toMatch(/^words hashtags rising mentions domains links posts copies .* bigrams/);
  expect(byId.rising.panels[0].bars[0]).toEqual({
    label: '#ferrystrike',
    count: 2209,
    figure: '2,209.0',
    detail: '0 to 48 accounts, Thu 18 Jun 2026',
  });
  expect(byId.copies.panels[0].quotes).toMatchObject([{ source: '14 posts', amount: '9 accounts' }]);
  expect(byId.bigrams.caveats[0]).toContain('--clean');
});

test('every period of --by reaches the page, with the selection in words and accounts as the unit', async () => {
  const view = await published({ by: 'day', count: 'accounts', clean: true, retweets: false, without: ['prize'] });
  expect(view.selection).toEqual(['Original posts without “prize”.']);
  const words = view.sections.find(({ id }) => id === 'words');
  expect(words.unit).toBe('accounts');
  expect(words.panels.map(({ bars }) => bars.length)).toEqual(Array(7).fill(10));
  expect(view.sections.find(({ id }) => id === 'bigrams').caveats).toEqual([]);
  expect(view.empty).toContainEqual(['Most retweeted posts', expect.any(String)]);
});

test.each([
  ['2015-02-23T04:30:00Z', '2015-02-23T04:32:00Z', 'America/New_York', '22 Feb 2015'],
  ['2015-01-30T00:00:00Z', '2015-02-02T00:00:00Z', undefined, '30 Jan – 2 Feb 2015'],
  ['2015-02-02T00:00:00Z', '2016-02-02T00:00:00Z', undefined, '2 Feb 2015 – 2 Feb 2016'],
  [undefined, undefined, undefined, 'Unknown'],
])('the dates from %s to %s in %s read as %s', (firstTime, lastTime, timezone, text) => {
  expect(tilesOf({ selected: 2, firstTime, lastTime }, { timezone })[0]).toBe(text);
});

test.each([
  [{ repeats: 0 }, '0%'],
  [{ repeats: 20, repeatsAreEstimated: true }, 'about 20%'],
  [{ repeats: 0, withoutId: 100 }, 'Unknown'],
  [{ repeats: 0, leftOut: { unique: 1200 } }, '1,200'],
])('the repeats of %j read as %s', (stats, text) => {
  expect(tilesOf({ selected: 100, ...stats })[3]).toBe(text);
});

test("a user's own job is charted from its rows, whatever its name", () => {
  const rows = [{ language: 'all', site: 'owls.example', path: '/night', count: 12 }];
  expect(sections({ results: { constructor: rows } })).toMatchObject([
    {
      title: 'Constructor',
      unit: 'count',
      panels: [{ bars: [{ label: 'owls.example', detail: '/night', count: 12 }] }],
    },
  ]);
});

test.each([
  ['2024-05', ['Mar 2024', 'Apr 2024', 'May 2024']],
  ['2124-05', ['Mar 2024', 'Apr 2124', 'May 2124']],
])(
  'by month up to %s, a key is zero where a ranking is whole or missing, and unknown where it was cut',
  (last, names) => {
    const row = (period, emoji, count) => ({ language: 'all', period, emoji, count });
    const emoji = [
      ...[row('2024-01', '🦉', 9), row('2024-01', '🎉', 2)],
      ...[row('2024-02', '🦉', 5), row('2024-02', '🌙', 1)],
      ...[row(last, '🎉', 4), row('unknown', '🦉', 1)],
    ];
    const [{ trend, panels }] = sections({ request: { by: 'month', top: 2 }, results: { emoji } });
    expect(panels.map(({ title }) => title)).toEqual(['Jan 2024', 'Feb 2024', names[2], 'Without a time']);
    const ends = (items) => [...items.slice(0, 3), ...items.slice(-2)];
    expect(ends(trend.periods).map(({ name }) => name)).toEqual(['Jan 2024', 'Feb 2024', ...names]);
    expect(trend.series.slice(0, 2).map(({ label, counts }) => ({ label, counts: ends(counts) }))).toEqual([
      { label: '🦉', counts: [9, 5, 0, 0, 0] },
      { label: '🎉', counts: [2, null, 0, 0, 4] },
    ]);
  },
);

test('a hashtag that rose twice is listed once, where it rose most', () => {
  const row = (period, hashtag, accounts, score) => ({ language: 'all', period, hashtag, accounts, before: 1, score });
  const rising = [
    row('2024-01-02', 'owls', 6, 25),
    row('2024-01-02', 'larks', 5, 16),
    row('2024-01-05', 'larks', 9, 64),
  ];
  expect(sections({ results: { rising } })[0].panels[0].bars).toMatchObject([
    { label: '#larks', count: 64 },
    { label: '#owls', count: 25 },
  ]);
});

test('news leads with people, places and organisations, and says that kinds are inferred', () => {
  const entitiesByKind = ['LOCATION', 'ORGANIZATION', 'OTHER', 'PERSON'].map((kind) => ({
    kind,
    entity: 'A',
    count: 1,
  }));
  const entities = [{ category: 'OTHER', entity: 'A', topics: [], count: 1 }];
  const [first] = sections({ results: { entities, entitiesByKind } });
  expect(first.caveats[0]).toContain('inferred');
  expect(first.panels.map(({ title }) => title)).toEqual(['PERSON', 'LOCATION', 'ORGANIZATION', 'OTHER']);
});

test('news says which dates were selected', () => {
  const request = { from: '2015-02-19', to: '2015-02-20', match: ['owls'] };
  expect(reportView(summary({ request })).selection).toEqual([
    'Articles from 2015-02-19 to 2015-02-20 (UTC), with “owls”.',
  ]);
});

test('a summary of the first release still gives a page, with its tweets', () => {
  const view = reportView(JSON.parse(readFileSync('test/released/captured/batch/results/summary.json', 'utf8')));
  expect(view.tiles[0].label).toBe('Records');
  expect(view.sections.map(({ id }) => id)).toEqual(expect.arrayContaining(['hashtags', 'tweets', 'topics']));
});
