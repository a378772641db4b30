import fc from 'fast-check';
import { expect, it } from 'vitest';
import { MAX_TEXT_BYTES } from '../../../shared/text/plain-codes.ts';
import { runEngine } from '../../support/engine.ts';
import { tempFolder } from '../../support/files.ts';
import { retweet, tweet } from '../../support/tweets.ts';
import { CELLS, IDS, JOBS, MOODS, NAMES, plainPostsIn, ROUNDS, requests, SEED, tableOf } from './plain.ts';

const NO_STRINGS = [undefined, null, 7, true, [], ['a'], {}, '', 'NA', 'null', '\\N', '\ud83d'];
const orOdd = (usual, ...odd) => fc.oneof({ weight: 60, arbitrary: usual }, fc.constantFrom(...NO_STRINGS, ...odd));
const listOf = (key, ...values) =>
  orOdd(
    fc.array(orOdd(fc.record({ [key]: orOdd(fc.constantFrom(...values)), url: fc.constant('http://t.co/a') })), {
      maxLength: 3,
    }),
  );
const entities = orOdd(
  fc.record({
    hashtags: listOf('text', 'Tide', 'tide', 'É', '港', '#Tide', '2024', 'two words', 'İ', ' a'),
    user_mentions: listOf('screen_name', 'Ada', 'bo', '@Bo', '_cy', 'Åsa', 'a@b.io'),
    urls: listOf(
      'expanded_url',
      'https://a.io/X',
      'http://WWW.b.org?utm_id=1#a',
      'https://twitter.com/a',
      'http://xn--e1a.io/',
    ),
  }),
);
const TWEET = {
  created_at: orOdd(fc.constant('Sun Mar 03 19:35:52 +0000 2024'), 'soon', '2024-03-01 10:00:00'),
  timestamp_ms: orOdd(
    fc.constantFrom(undefined, '1709287200000'),
    '0',
    '-5',
    '1e12',
    '9'.repeat(15),
    '9'.repeat(16),
    1709287200000,
  ),
  id_str: orOdd(fc.integer({ min: 1, max: 150 }).map(String), ...IDS),
  id: fc.constantFrom(undefined, 12),
  text: orOdd(CELLS.text),
  full_text: orOdd(fc.constant(undefined), 'the whole text'),
  extended_tweet: orOdd(fc.option(fc.record({ full_text: orOdd(CELLS.text), entities }), { nil: undefined, freq: 2 })),
  user: orOdd(
    fc.record({
      id_str: orOdd(fc.constantFrom('7', '8', 'Owl_a'), ...IDS),
      screen_name: orOdd(fc.constantFrom('Ada', 'ada', 'Nils'), ...NAMES),
      name: orOdd(fc.constantFrom('Ada "L"', 'Åsa\u2028'), 'n'.repeat(501)),
      followers_count: orOdd(fc.nat(), -1, 2.5, '12', 1e21),
    }),
  ),
  mood: fc.constantFrom('calm', 12, 2.5, -3, 1e21, ...MOODS, ...NO_STRINGS, { level: 3 }, [{ level: 'low' }]),
  entities,
  edit_history: orOdd(fc.constant(undefined), { initial_tweet_id: '5' }),
  lang: orOdd(CELLS.lang),
};
const escaped = (line) =>
  line.replaceAll(/[^\0-~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

it(`counts plain tweets as it would count them one at a time (seed ${SEED})`, async () => {
  let taken = 0;
  const tweet = fc.record({
    ...TWEET,
    retweeted_status: orOdd(fc.option(fc.record(TWEET), { nil: undefined, freq: 2 })),
  });
  const lines = fc.array(
    tweet.map((each) => JSON.stringify(each)),
    { minLength: 100, maxLength: 100 },
  );
  const someJobs = fc.oneof(
    fc.constant(JOBS),
    fc.constant(['filter']),
    fc.subarray(JOBS, { minLength: 1, maxLength: 2 }),
  );
  const property = fc.asyncProperty(lines, fc.boolean(), someJobs, requests, async (lines, escapes, jobs, request) => {
    taken += await plainPostsIn({ 't.jsonl': (escapes ? lines.map(escaped) : lines).join('\n') }, { jobs, ...request });
  });
  await fc.assert(property, { seed: SEED, numRuns: ROUNDS });
  expect(taken).toBeGreaterThan(5 * ROUNDS);
}, 600_000);

it('finds the same accounts that act together among plain posts', async () => {
  const request = { jobs: ['coordination', 'clusters'], on: ['retweet'], within: '10s' };
  const rows = Array.from({ length: 60 }, (_, at) => ({
    id: `${at + 1}`,
    user_id: `${at < 50 ? 'Owl' : 'owl'}_${at % 5}`,
    screen_name: `Bird${at % 5}x${at >> 4}`,
    created_at: `2024-03-01 10:0${at >> 3}:00`,
    text: at < 40 ? `RT @Bo: tide ${at >> 2}` : 'a ferry',
  }));
  for (const lacking of ['user_id screen_name', 'screen_name', 'created_at', '']) {
    const names = Object.keys(rows[0]).filter((name) => !lacking.split(' ').includes(name));
    expect(await plainPostsIn({ 't.csv': tableOf(names, rows) }, request)).toBe(20);
  }
  const tweetOf = ({ id, user_id, screen_name, ...rest }) => ({
    ...rest,
    id_str: id,
    user: { id_str: user_id, screen_name },
  });
  const tweets = rows.map((row, at) => ({
    ...tweetOf(row),
    retweeted_status: at < 40 ? tweetOf(rows[40 + (at >> 2)]) : null,
  }));
  const files = { 't.jsonl': tweets.map((tweet) => `${JSON.stringify(tweet)}\n`).join('') };
  expect(await plainPostsIn(files, request)).toBe(59);
  expect((await runEngine({ ...request, input: [tempFolder(files)] })).results.clusters).toMatchObject([
    { accounts: 5 },
  ]);
});

it('counts the notices among plain tweets, and keeps the first as examples', async () => {
  const notice = { delete: { status: { id_str: '5' } } };
  const records = [tweet(), notice, { ...tweet(), ...notice }, notice, { delete: 5 }, { limit: { track: 3 } }];
  const round = records.map((record) => `${JSON.stringify(record)}\n`).join('');
  // There are several blocks, and the last has no post.
  const files = { 't.jsonl': round.repeat(6000) + `${JSON.stringify(notice)}\n`.repeat(70_000) };
  expect(await plainPostsIn(files, { jobs: ['languages'] })).toBe(11_999);
  const { stats, skipExamples } = await runEngine({ jobs: ['languages'], input: [tempFolder(files)] });
  expect(stats).toMatchObject({ records: 12_000, skipped: { notice: 94_000 } });
  expect(skipExamples.slice(0, 2).map(({ reason }) => reason)).toEqual(['delete', 'delete']);
});

it('selects plain tweets by more languages than the kernel is told', async () => {
  const languages = 'ar ca de en es fr he id it ja'.split(' ');
  const lines = ['en', 'ja', 'in', 'iw', 'ko'].map((lang) => `${JSON.stringify(tweet({ lang }))}\n`);
  expect(await plainPostsIn({ 't.jsonl': lines.join('').repeat(4) }, { languages, jobs: ['languages'] })).toBe(19);
});

it('writes the lines of plain tweets in the order of the input, however long their texts', async () => {
  const texts = ['a ferry', 'x'.repeat(MAX_TEXT_BYTES), 'a tide'];
  const tweets = ['7', 'odd', '8'].flatMap((user) => texts.map((text) => retweet(tweet({ text }), { user })));
  const files = { 't.jsonl': tweets.map((each) => `${JSON.stringify(each)}\n`).join('') };
  expect(await plainPostsIn(files, { jobs: ['filter'], languages: ['en'] })).toBe(5);
});
