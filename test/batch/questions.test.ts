import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { JOBS } from '../../shared/jobs/registry.ts';
import { parseRequest } from '../../shared/request.ts';
import { post, somePosts } from '../support/conversation.ts';
import { runEngine, runOnFiles } from '../support/engine.ts';
import { jsonLines, tempFolder } from '../support/files.ts';
import { KEY_JOBS, naiveRows, naiveSelection } from '../support/naive-questions.ts';

/** These need likes, replies or shared things, which the random tweets lack. Each has a property test of its own. */
const TESTED_APART = ['popular', 'replyNetwork', 'coordination', 'clusters'];
const POST_JOBS = JOBS.filter(({ reads }) => reads[0] === 'post')
  .map(({ name }) => name)
  .filter((name) => !TESTED_APART.includes(name));
const maybe = (...values) => fc.constantFrom(undefined, ...values);
const rarely = (value) => fc.constantFrom(undefined, undefined, undefined, value);
const run = (posts, request) => runOnFiles({ 'a.jsonl': jsonLines(posts) }, request);

test('under any mix of options the rows are right, and no split, partition, memory budget or cache changes one', async () => {
  const question = fc.record({
    unique: maybe(true),
    by: maybe('hour', 'day'),
    count: maybe('accounts'),
    timezone: maybe('America/New_York', 'Asia/Kathmandu'),
    languages: rarely(['en', 'es']),
    from: rarely('2021-11-07'),
    match: rarely(['owls']),
    withoutUser: rarely(['7']),
    retweets: rarely(false),
    top: fc.constantFrom(2, 'all'),
  });
  const division = fc.record({
    splitSize: fc.integer({ min: 4000, max: 30_000 }),
    partitions: fc.integer({ min: 1, max: 5 }),
    tallyBudgetBytes: fc.constantFrom(20_000, 2 ** 30),
  });
  const jobsWithRows = new Set();
  const property = fc.asyncProperty(fc.nat(), question, division, async (seed, asked, divided) => {
    const { tallyBudgetBytes, ...sizes } = divided;
    const posts = somePosts(80, seed);
    const files = { a: posts.slice(0, 5), b: posts.slice(5, 75), c: posts.slice(75) };
    const folder = tempFolder(Object.fromEntries(Object.entries(files).map(([name, part]) => [name, jsonLines(part)])));
    const request = { ...asked, input: [folder], jobs: POST_JOBS, rank: ['user'], track: ['owls'], sample: 3 };
    const whole = await runEngine(request);
    const selected = naiveSelection(posts, asked);
    expect(whole.stats.selected).toBe(selected.length);
    for (const job of KEY_JOBS) expect(whole.results[job], job).toEqual(naiveRows(job, selected, asked));

    // The cache is filled by a run over other files, in another order.
    const settings = { cache: tempFolder(), tallyBudgetBytes };
    await runEngine({ ...request, ...sizes, input: [join(folder, 'c'), join(folder, 'b')] }, settings);
    const split = await runEngine({ ...request, ...sizes }, settings);
    const story = ({ results, warnings, stats: { seconds, splits, partitions, reusedBytes, ...stats } }) => [
      results,
      warnings,
      stats,
    ];
    expect(story(split)).toEqual(story(whole));
    for (const job of POST_JOBS) if (whole.results[job].length > 0) jobsWithRows.add(job);
  });
  await fc.assert(property, { seed: 12, numRuns: 16, unbiased: true, endOnFailure: true });
  expect([...jobsWithRows].sort()).toEqual(POST_JOBS.toSorted());
});

test('the accounts of one key are counted exactly when they do not fit in memory together', async () => {
  const posts = Array.from({ length: 900 }, (_, index) =>
    post({ id: `${index}`, user: `${index % 400}`, tags: ['owl'] }),
  );
  const request = { jobs: ['hashtags', 'languages', 'users'], count: 'accounts', top: 'all', splitSize: 100_000 };
  const { results } = await runOnFiles({ 'a.jsonl': jsonLines(posts) }, request, { tallyBudgetBytes: 10_000 });
  expect(results.hashtags).toEqual([{ language: 'all', hashtag: 'owl', count: 400 }]);
  expect(results.languages).toMatchObject([{ language: 'en', count: 400 }]);
  expect(results.users.reduce((sum, { count }) => sum + count, 0)).toBe(900);
});

test('--by puts the period after the language in every job but filter, and unknown last', async () => {
  const posts = [post({ id: '1' }), post({ id: '2', timeMs: Date.parse('2021-11-07T12:00Z') })];
  const { results } = await run(posts, { jobs: ['users', 'languages', 'filter'], by: 'week' });
  expect(results.users.map((row) => Object.values(row).join())).toEqual([
    'all,2021-11-01,7,user7,1',
    'all,unknown,7,user7,1',
  ]);
  expect(Object.values(results.languages[0]).join()).toBe('en,2021-11-01,English,1');
  expect(results.filter).toEqual([{ language: 'all', count: 2 }]);
});

test('the summary gives the range, retweets and repeats of the selected posts', async () => {
  const at = (day) => Date.parse(`2021-11-0${day}T12:00Z`);
  const first = post({ id: '1', timeMs: at(2) });
  const posts = [
    first,
    first,
    post({ id: '2', timeMs: at(3), retweeted_status: first }),
    post({ timeMs: at(4) }),
    post(),
  ];
  const { stats, warnings, icu } = await run(posts, { to: '2021-11-03' });
  expect(stats).toMatchObject({
    ...{ records: 5, selected: 3, retweets: 1, repeats: 1, repeatsAreEstimated: false, leftOut: { to: 1, untimed: 1 } },
    ...{ firstTime: '2021-11-02T12:00:00.000Z', lastTime: '2021-11-03T12:00:00.000Z' },
  });
  expect(warnings).toEqual([
    '1 of 3 posts (33%) repeat an earlier one and are counted again; --unique counts each post once',
    '--from and --to left out 1 post without a time',
  ]);
  expect(icu).toBe(process.versions.icu);
});

test.each([
  [100, 1, undefined],
  [99, 1, /^1 of 100 posts \(1%\) repeat/],
  [9000, 3000, /^3,000 of 12,000 posts \(25%\) repeat/],
])('%i posts and %i repeats give the warning %s', async (count, repeats, warning) => {
  const rows = Array.from({ length: count + repeats }, (_, index) => `${index % count},owl,hello\n`);
  const { warnings } = await runOnFiles({ 'a.csv': `id,username,text\n${rows.join('')}` }, { jobs: ['filter'] });
  expect(warnings.filter((text) => text.includes('--unique'))).toEqual(warning ? [expect.stringMatching(warning)] : []);
});

test.each([
  [{ match: ['swift'] }, '--match selects nothing: it leaves out the 2 posts of the input'],
  [
    { user: ['7'], without: ['hello'] },
    '--without selects nothing: it leaves out the 1 post that the other options kept',
  ],
  [{ withoutUser: ['7', '8'] }, '--without-user selects nothing: it leaves out the 2 posts of the input'],
  [{ from: '2020-01-01' }, '--from and --to select nothing: no post has a time'],
])('%j says which option emptied the selection', async (request, reason) => {
  const { warnings, whyEmpty } = await run([post(), post({ user: '8' })], { ...request, jobs: ['users'] });
  expect(warnings).toEqual([reason]);
  expect(whyEmpty.users).toBe(reason);
});

test.each([
  [{ count: 'accounts', jobs: ['words'] }, /^2 posts without an author counted for no account/],
  [{ unique: true }, /^--unique kept 2 posts without an id/],
  [{ by: 'day' }, /^no post has a time/],
  [{ count: 'accounts', jobs: ['filter'] }, /^--count had no effect/],
  [{ by: 'day', jobs: ['filter'] }, /^--by had no effect/],
  [{ timezone: 'Europe/Madrid', jobs: ['words'] }, /^--timezone had no effect/],
])('%j on bare texts warns', async (request, warning) => {
  const { warnings } = await runOnFiles({ 'a.csv': 'text,likes\nowls hunt,1\nowls hunt,2\n' }, request);
  expect(warnings).toContainEqual(expect.stringMatching(warning));
});

test('--from, --to and --by go by the date of a feed article', async () => {
  const item = (name, date) =>
    `<item><title>Talks in ${name}</title>${date ? `<pubDate>${date}</pubDate>` : ''}</item>`;
  const items = [
    item('Lisbon', 'Mon, 02 Mar 2026 22:00:00 EST'),
    item('Quito', 'Mon, 02 Mar 2026 10:00:00 GMT'),
    item('Lima'),
  ];
  const files = { 'a.xml': `<rss version="2.0"><channel>${items.join('')}</channel></rss>` };
  const { results, warnings } = await runOnFiles(files, { from: '2026-03-03', by: 'day' });
  expect(results.entities).toMatchObject([{ entity: 'Lisbon', period: '2026-03-03', count: 1 }]);
  expect(warnings).toContain('--from and --to left out 1 record without a time');
  expect((await runOnFiles(files, { to: '2026-01-01', match: ['x'] })).warnings).toEqual([
    expect.stringMatching(/^--to selects nothing: it leaves out the 2 articles/),
  ]);
});

test('the default jobs are the usual ones, and "all" is every job that suits the input', async () => {
  const names = async (jobs) => Object.keys((await run([post()], { jobs })).results);
  expect((await names(undefined)).join()).toBe(
    'bigrams,retweets,hashtags,users,languages,timeline,words,mentions,domains,posts',
  );
  expect(await names(['all'])).toEqual(
    JOBS.filter(({ reads, broughtBy }) => reads.includes('post') && !broughtBy).map(({ name }) => name),
  );
});

test.each([
  [{ timezone: 'Mars/Olympus' }, '"timezone" must be an IANA time zone'],
  [{ by: 'fortnight' }, '"by" must be one of minute, hour, day, week, month'],
  [{ count: '' }, '"count" must be "uses", "posts", "accounts" or a field'],
  [{ from: 'yesterday' }, '"from" must be a day'],
  [{ match: ['a', ' '] }, '"match.1" must be a term with something in it'],
  [{ from: '2021-01-02', to: '2021-01-01' }, '"from" (2021-01-02) is after "to"'],
])('%j is refused', (request, message) => {
  expect(() => parseRequest({ input: ['a'], ...request })).toThrow(message);
});
