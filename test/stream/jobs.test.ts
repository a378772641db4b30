import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { folderStorage } from '../../shared/storage/folder.ts';
import { latestWindows } from '../../shared/stream/dynamodb/windows.ts';
import { consume } from '../../shared/stream/kinesis/consume.ts';
import { putEnvelopes } from '../../shared/stream/kinesis/kinesis.ts';
import { runOnFiles } from '../support/engine.ts';
import { jsonLines, tempFolder } from '../support/files.ts';
import { consumerOn, envelopeOf, recordsOf, startKinesis, startTable } from './support/aws.ts';
import { livesThrough } from './support/death.ts';
import { asked, crowd, resultsOf, runsOn, timedTweets } from './support/jobs.ts';
import { countInto } from './support/local.ts';
import { MemoryTable } from './support/memory.ts';
import { naiveWindows, rulesOf, seeded, T0 } from './support/posts.ts';

const rules = rulesOf({ window: '20s' });
const REQUESTS = [
  {
    jobs: [
      'words',
      'bigrams',
      'hashtags',
      'users',
      'retweets',
      'posts',
      'copies',
      'languages',
      'hashtagNetwork',
      'coordination',
    ],
  },
  { jobs: ['hashtags', 'words', 'retweetNetwork'], count: 'accounts', includeRetweets: true, languages: ['en', 'es'] },
  {
    jobs: ['hashtags', 'words'],
    rank: ['user', 'user.name'],
    group: 'kind',
    count: 'followers',
    where: ['language!=ca'],
  },
].map((request, index) => [index + 1, request]);

async function countedHere(posts, questions, { folder = tempFolder(), ...more } = {}) {
  const windows = new Map();
  await countInto(folder, posts, folderStorage, { rules, questions, windows, ...more });
  return [...windows.values()];
}

async function countedOnAws(posts, questions, more = {}) {
  const consumer = consumerOn(new MemoryTable(), more.rules ?? rules, questions);
  for (const [first, post] of posts.entries())
    await consume(consumer, recordsOf(envelopeOf([post], questions), { first }));
  return latestWindows(consumer, 100, 100);
}

test.each(REQUESTS)('each window equals a run on its posts, through kills (seed %i)', async (seed, request) => {
  const [random, tweets, folder, windows] = [seeded(seed), timedTweets(160, seed, 50), tempFolder(), new Map()];
  const { questions, posts } = asked(request, tweets);
  const count = ({ storage }) => countInto(folder, posts, storage, { rules, questions, windows });
  let kills = 0;
  while (!(await livesThrough(1 + random(12), { storage: folderStorage }, count))) kills++;
  expect(kills).toBeGreaterThan(5);
  const expected = naiveWindows(posts, rules);
  expect([...windows.values()]).toMatchObject(expected);
  expect(resultsOf(windows.values())).toEqual(await runsOn(expected, tweets, request));
  // Only the panes of the last window are still needed.
  expect(readdirSync(`${folder}/panes`)).toHaveLength(2);
});

test.each(REQUESTS)(
  'each window equals a run on its posts, through Kinesis and deaths (seed %i)',
  async (seed, request) => {
    const [random, tweets] = [seeded(seed), timedTweets(60, seed, 30)];
    const { questions, posts } = asked(request, tweets);
    const [{ table }, { client, StreamName, readShards }] = await Promise.all([startTable(), startKinesis(2)]);
    const envelopes = posts.flatMap((_, index) =>
      index % 3 ? [] : envelopeOf(posts.slice(index, index + 3), questions),
    );
    await putEnvelopes(client, StreamName, [...envelopes, ...envelopes.slice(-3)]);
    const consumer = { ...consumerOn(table, rules, questions), keepsTotals: false };
    let deaths = 0;
    async function drain({ records }) {
      for (let done = 0; done < records.length; ) {
        const batch = records.slice(done, done + 1 + random(4));
        if (await livesThrough(1 + random(24), consumer, (dying) => consume(dying, batch))) done += batch.length;
        else deaths++;
      }
    }
    await Promise.all((await readShards()).map(drain));
    expect(deaths).toBeGreaterThan(0);
    const expected = await runsOn(naiveWindows(posts, rules), tweets, request);
    for (const top of [100, 'all']) expect(resultsOf(await latestWindows(consumer, 100, top))).toEqual(expected);
  },
);

describe.each([
  ['on one machine', countedHere],
  ['on AWS', countedOnAws],
])('rising, %s', (_, counted) => {
  const minutes = { rules: rulesOf({ window: '1m', slide: '1m' }) };
  const request = { jobs: ['rising'], alertScore: 25 };
  const alertsIn = (windows) => windows.map(({ risingAlerts }) => risingAlerts.map(({ hashtag }) => hashtag).join());

  test('gives the rows of a run by the minute, none after an empty one, and alerts from the score on', async () => {
    const tweets = [
      ...[crowd('steady', 6, T0), crowd('grows', 2, T0 + 1)],
      ...[crowd('steady', 6, T0 + 60_000), crowd('grows', 9, T0 + 60_001), crowd('new', 6, T0 + 60_002)],
      ...[crowd('steady', 5, T0 + 180_000), crowd('few', 4, T0 + 180_001)],
    ].flat();
    const { posts, questions } = asked(request, tweets);
    const windows = await counted(posts, questions, minutes);
    const { results } = await runOnFiles({ 'a.jsonl': jsonLines(tweets) }, { jobs: ['rising'], by: 'minute' });
    const timed = (rows) => rows.map((row) => ({ ...row, period: row.period.slice(0, 16) }));
    expect(results.rising.map(({ score }) => score)).toEqual([25, 24.5]);
    expect(timed(windows.flatMap((window) => window.results.rising))).toEqual(timed(results.rising));
    expect(alertsIn(windows)).toEqual(['', 'new', '']);
  });

  test('compares a sliding window with the one that ends where it starts, and alerts only once that is whole', async () => {
    const tweets = [
      crowd('a', 1, T0),
      crowd('early', 7, T0 + 10_000),
      crowd('b', 3, T0 + 10_001),
      crowd('b', 20, T0 + 30_000),
    ];
    const { posts, questions } = asked(request, tweets.flat());
    const windows = await counted(posts, questions);
    const rises = windows.map(({ results }) =>
      results.rising.map((row) => `${row.hashtag} ${row.before}→${row.accounts}`),
    );
    expect(rises).toEqual([[], [], ['early 0→7'], ['b 3→20'], ['b 3→20']]);
    expect(alertsIn(windows)).toEqual(['', '', '', 'b', 'b']);
  });
});

test('a state goes on with other jobs, and a window says how many posts its results lack', async () => {
  const [tweets, folder] = [timedTweets(40, 1, 20), tempFolder()];
  const [earlier, later] = [asked({ jobs: ['users'] }, tweets), asked({ jobs: ['hashtags'] }, tweets)];
  await countedHere(earlier.posts.slice(0, 24), earlier.questions, { folder });
  const windows = await countedHere(later.posts, later.questions, { folder });
  expect(windows).toMatchObject([
    { posts: 40, unranked: 24 },
    { posts: 20, unranked: 4 },
  ]);
  expect(resultsOf(windows)).toEqual(await runsOn(windows, tweets.slice(24), { jobs: ['hashtags'] }));
});

test('on AWS, posts that were read or counted for other jobs are in the window and not in its results', async () => {
  const tweets = timedTweets(30, 1, 10);
  const [earlier, later] = [
    asked({ jobs: ['words'] }, tweets),
    asked({ jobs: ['words'], includeRetweets: true }, tweets),
  ];
  const consumer = consumerOn(new MemoryTable(), rulesOf({ window: '10s' }), earlier.questions);
  await consume(consumer, recordsOf(envelopeOf(earlier.posts.slice(0, 10), earlier.questions)));
  const envelopes = [
    ...envelopeOf(earlier.posts.slice(10, 15), earlier.questions),
    ...envelopeOf(later.posts.slice(15, 20), later.questions),
  ];
  const records = recordsOf([...envelopes, jsonLines(tweets.slice(20))], { first: 20, arrivalMs: T0 + 10_000 });
  await consume({ ...consumer, questions: later.questions }, records);
  const windows = await latestWindows(consumer, 9, 100);
  expect(windows).toMatchObject([{ posts: 30, unranked: 15 }]);
  expect(resultsOf(windows)).toEqual(
    await runsOn(windows, tweets.slice(15), { jobs: ['words'], includeRetweets: true }),
  );
});

test.each([
  ['cut short', (bytes) => bytes.subarray(0, -1).toString('base64')],
  ['too long', (bytes) => Buffer.concat([bytes, Buffer.of(0)]).toString('base64')],
  ['missing', () => undefined],
])('an envelope is set aside if the values of a post are %s', async (_, damage) => {
  const { questions, posts } = asked({ jobs: ['words'] }, timedTweets(1, 1, 1));
  const damaged = envelopeOf([{ ...posts[0], values: damage(Buffer.from(posts[0].values, 'base64')) }], questions);
  const counted = await consume(consumerOn(new MemoryTable(), rules, questions), recordsOf(damaged));
  expect(counted).toMatchObject({ posts: 0, setAside: 1 });
});

test('raw records are selected and ranked by the source’s own fields', async () => {
  const [tweets, request] = [timedTweets(20, 1, 10), { rank: ['user.name'], where: ['user.screen_name!=a'] }];
  const { questions, reading } = asked(request);
  const consumer = { ...consumerOn(new MemoryTable(), rulesOf({ window: '10s' }), questions), reading };
  await consume(consumer, recordsOf([jsonLines(tweets)], { arrivalMs: T0 + 10_000 }));
  const windows = await latestWindows(consumer, 9, 100);
  expect(windows[0].results.values.length).toBeGreaterThan(1);
  expect(resultsOf(windows)).toEqual(await runsOn(windows, tweets, request));
});
