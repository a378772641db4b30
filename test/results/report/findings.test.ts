import { expect, test } from 'vitest';
import { readForPrinting } from '../../../cli/print-results.ts';
import { renderSummary } from '../../../cli/terminal/summary.ts';
import { reportView } from '../../../shared/results/report/view.ts';
import { runEngine, runOnFiles } from '../../support/engine.ts';
import { tempFolder } from '../../support/files.ts';
import { inputFile, summary } from './summaries.ts';

/** Posts are `[how many, day, team, likes, text]`. */
function table(...posts) {
  const rows = posts.flatMap(([times, ...cells]) => Array(times).fill(cells));
  const line = ([day, team, likes, text], id) =>
    `${id + 1},user${id},2024-03-0${day}T23:30:00Z,${team},${likes},${text}\n`;
  return `id,username,created_at,team,likes,text\n${rows.map(line).join('')}`;
}

const POSTS = table(
  [6, 1, 'ash', 1, 'ferry late #quay #tide'],
  [12, 2, 'oak', 2, 'lantern lovely #quay'],
  [4, 4, 'oak', 0, 'ferry lovely'],
  [1, 4, '', 30, 'rain'],
);

async function shown(request, posts = POSTS) {
  const result = await runOnFiles({ 'posts.csv': posts }, request);
  return { view: reportView(result), text: renderSummary(result, { width: 80 }) };
}
const titlesOf = ({ panels }) => panels.map(({ title }) => title);

test('groups stand side by side, the largest first, with a section for each field', async () => {
  const { view, text } = await shown({ group: 'team', rank: ['likes', 'hashtag'] });
  expect(view.sections.map((section) => [section.subtitle, ...titlesOf(section)])).toEqual([
    ['hashtag', 'oak', 'ash'],
    ['likes', 'oak', 'ash', '(no value)'],
  ]);
  expect(text).toMatch(/^Values: likes\n\noak +ash +\(no value\)\n.*\n {2}2 +12 +1 +6 +30 +1\n/m);
  expect(text).toContain('The groups whose rows add up to the most come first.');
});

test('with the timeline, every ranking takes its order from the posts of the groups', async () => {
  const { view } = await shown({ group: 'team', jobs: ['timeline', 'hashtags'] });
  expect(titlesOf(view.sections[0])).toEqual(['oak', 'ash']);
  expect(view.selection).toEqual(['Grouped by team. The largest groups come first.']);
});

test('each group has its own timeline on the same dates, since a post can be in several', async () => {
  const { view, text } = await shown({ group: 'hashtag', jobs: ['timeline'], by: 'day' });
  expect(
    view.timelines.charts.map(({ group, columns }) => [group.title, ...columns.map(({ count }) => count)]),
  ).toEqual([
    ['quay', 6, 12, 0, 0],
    ['tide', 6, 0, 0, 0],
    ['(no value)', 0, 0, 0, 5],
  ]);
  expect(text).toMatch(/^ {2}quay: 18 posts\. Busiest day: Sat 2 Mar 2024, with 12 posts\.\n {2}▄+█+·+$/m);
});

test('the terminal says how many more groups there are', async () => {
  expect((await shown({ group: 'user', jobs: ['words'] })).text).toContain('11 more groups');
  expect((await shown({ group: 'user' })).text).toMatch(/^Words, .*: 19 more\sgroups/ms);
});

test('a result that is too long to print is read for its largest groups, and not its first', async () => {
  const output = tempFolder();
  await runOnFiles({ 'posts.csv': POSTS }, { group: 'user', jobs: ['words'], count: 'likes', output });
  const text = renderSummary((await readForPrinting(`${output}/summary.json`, 3)).summary, { width: 80 });
  expect(text).toMatch(/^Words by likes\n\nuser22 /m);
});

test('--count names the unit of bars, quotations and the timeline', async () => {
  const { view, text } = await shown({ count: 'likes', jobs: ['timeline', 'words'], by: 'day' });
  expect(view.sections[0].unit).toBe('likes');
  expect(text).toMatch(/^Sum of likes per day\n(?:.*\n){2} {2}Busiest day: Mon 4 Mar 2024, with 30 likes\.$/m);
  const amounts = async (request) =>
    (await shown({ jobs: ['popular'], top: 'all', ...request })).view.sections[0].panels[0].quotes.map((q) => q.amount);
  expect(await amounts({})).toEqual(expect.arrayContaining(['30 likes', '1 like']));
  expect(await amounts({ count: '.id' })).toEqual(expect.arrayContaining(['23 .id', '1 .id']));
});

test('a sum below zero has its own sign in the terminal', async () => {
  const { text } = await shown(
    { count: 'likes', jobs: ['timeline'], by: 'day' },
    table([1, 1, 'a', -3, 'x'], [1, 2, 'a', 2, 'y']),
  );
  expect(text).toMatch(/^ {2}-+█+$/m);
});

test('a sample is printed whole, with its time in the zone of the run and its kept fields', async () => {
  const long = `${'word '.repeat(40)}end`;
  const { text } = await shown(
    { sample: 1, keepFields: ['team'], timezone: 'Asia/Tokyo' },
    table([1, 1, 'ash', 0, long]),
  );
  expect(text).toMatch(/^Sample\n {2}@user0 · Sat 2 Mar 2024, 08:30 · team: ash\n(?: {4}word.*\n){2} {4}word.* end$/m);
});

test('an account says when it was active, and its times are never cut', async () => {
  const { view, text } = await shown({ jobs: ['accounts'], top: 1 });
  expect(view.sections[0].panels[0].bars).toEqual([
    { label: '@user0', count: 1, detail: 'active on 1 day, 1 Mar 2024' },
  ]);
  expect(text).not.toContain('…');
});

test('likes without retweets point to popular, and nothing else does', async () => {
  const advice = 'the posts have likes but no retweets; --jobs popular ranks them by likes';
  expect((await shown({})).view.empty).toContainEqual(['Most retweeted posts', advice]);
  expect((await shown({}, POSTS.replace('likes', 'other'))).text).not.toContain('popular');
  expect((await shown({ retweets: false })).text).not.toContain('popular');
  const withRetweet = (originals) =>
    shown({}, table([originals, 1, 'a', 1, 'hello'], [1, 1, 'a', 0, 'RT @owl: hello']));
  expect((await withRetweet(100)).text).toContain('likes but hardly any retweets');
  expect((await withRetweet(99)).text).not.toContain('popular');
  expect(renderSummary(await runEngine({ input: ['samples/reddit-comments.zst'] }), { width: 200 })).toContain(advice);
});

test('--compare draws the score, explains it, and draws no line through it', async () => {
  const { view, text } = await shown({ group: 'team', compare: true, jobs: ['words'] });
  const [{ unit, panels, caveats }] = view.sections;
  expect([unit, caveats]).toEqual(['score', [expect.stringContaining('typical of its group')]]);
  const [{ label, count, detail }] = panels.find(({ title }) => title === 'ash').bars;
  expect([label, detail]).toEqual(['late', '6 here, 0 elsewhere']);
  expect(text).toMatch(new RegExp(`late +6 +0 +${count} `));
  expect((await shown({ by: 'day', compare: true, jobs: ['words'] })).view.sections[0].trend).toBeUndefined();
});

test.each([false, true])('a tracked term has no value where there is no post, with fillGaps %s', async (fillGaps) => {
  const { view, text } = await shown({ track: ['ferry', 'snow'], by: 'day', jobs: ['terms'], fillGaps });
  const [{ lines, terms }] = view.shares[0].parts;
  expect(lines.shares.series[0]).toEqual({ label: 'ferry', counts: [1, 0, null, 0.8] });
  expect(lines.counts.series[0].counts).toEqual([6, 0, null, 4]);
  expect(terms).toEqual([
    {
      label: 'ferry',
      total: '10 of 23 posts (43.5%)',
      peaks: ['Greatest share in one day: 100% (6 of 6), Fri 1 Mar 2024.', 'Most posts in one day: 6, Fri 1 Mar 2024.'],
    },
    { label: 'snow', total: '0 of 23 posts (0%)', peaks: [] },
  ]);
  expect(text).toMatch(/^ {4}share {2}█{8}·{8} {8}▇{8}$/m);
});

test('tracked terms without times still give their totals, and a table keeps the decimals of a share', async () => {
  const { text } = await shown({ track: ['owl'], by: 'day', jobs: ['terms'] }, `text\nowl\n${'lark\n'.repeat(29)}`);
  expect(text).toContain('owl: 1 of 30 posts (3.33%)\n  Not drawn: 30 posts without a time.');
  expect(text).toMatch(/unknown +owl +1 +30 +0\.0333/);
});

test('feeds open with their articles and dates, and further lists of their names are set aside', async () => {
  const result = await runEngine({ input: ['samples/news.xml'] });
  const { tiles, sections } = reportView(result);
  expect(tiles).toMatchObject([{ value: expect.stringMatching(/ 20\d\d$/) }, { value: String(result.stats.records) }]);
  expect(sections.filter(({ isAside }) => !isAside).map(({ title }) => title)).toEqual(['Entities by kind']);
  expect(renderSummary(result)).toMatch(/^\d articles, /);
});

test.each([
  [{ en: 95, es: 5 }, {}, true],
  [{ en: 96, es: 4 }, {}, false],
  [{ en: 50, und: 50 }, {}, false],
  [{ en: 50, es: 50 }, { languages: ['en'] }, false],
  [{ en: 50, es: 50 }, { group: 'language' }, false],
  [{ en: 50, es: 50 }, { where: ['language=en'] }, false],
])('with posts in %j and %j, whether --lang is advised is %s', (languages, request, isAdvised) => {
  const given = summary({ request, inputs: [inputFile('a', { languages })] });
  const advice = 'Several languages are ranked together; --lang en,es ranks each by itself.';
  expect([reportView(given).advice.includes(advice), renderSummary(given).includes(advice)]).toEqual([
    isAdvised,
    isAdvised,
  ]);
  expect(reportView(given).advice).toHaveLength(Number(isAdvised));
});

test("a trend labels a year at its start, also where the year's data begin later", () => {
  const words = ['2015-06-10', '2017-09-20', '2020-03-03'].map((period) => ({
    language: 'all',
    period,
    word: 'a',
    count: 1,
  }));
  const [{ trend }] = reportView(summary({ request: { by: 'day' }, results: { words } })).sections;
  const ticks = trend.periods.filter(({ tick }) => tick).map(({ name, tick }) => `${tick}: ${name.slice(4)}`);
  expect(ticks).toEqual([2016, 2017, 2018, 2019, 2020].map((year) => `${year}: 1 Jan ${year}`));
});
