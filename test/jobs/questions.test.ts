import { expect, test } from 'vitest';
import { post } from '../support/conversation.ts';
import { runOnFiles } from '../support/engine.ts';
import { jsonLines } from '../support/files.ts';

const START_MS = Date.parse('2021-01-04T00:00Z');
const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];

/** Gives each post an id of its own. */
function run(job, fields, request = {}) {
  const posts = fields.map((own, index) => post({ id: String(1000 + index), ...own }));
  return runOnFiles({ 'a.jsonl': jsonLines(posts) }, { jobs: [job], partitions: 3, ...request });
}

async function rowsOf(job, fields, request = {}) {
  return (await run(job, fields, request)).results[job].map((row) => Object.values(row).slice(1).join(' '));
}

test.each([
  [200, MINUTE, 'minute', 200],
  [201, MINUTE, 'hour', 4],
  [201, HOUR, 'day', 9],
  [201, DAY, 'week', 29],
  [201, 7 * DAY, 'month', 47],
  [201, 31 * DAY, 'month', 201],
])('%i posts, %i ms apart, give a timeline by the %s', async (count, step, unit, periods) => {
  const posts = Array.from({ length: count }, (_, index) => ({ timeMs: START_MS + index * step }));
  const { results, stats } = await run('timeline', posts, { top: 1 });
  expect([stats.timelineUnit, results.timeline.length]).toEqual([unit, periods]);
});

test("the timeline's unit suits all languages together, and posts without a time come last", async () => {
  const timed = Array.from({ length: 202 }, (_, index) => ({
    timeMs: START_MS + index * MINUTE,
    lang: index ? 'es' : 'en',
  }));
  const { results } = await run('timeline', [{}, ...timed], { languages: ['en', 'es'] });
  expect(results.timeline.slice(0, 3).map((row) => Object.values(row).join(' '))).toEqual([
    'en 2021-01-04T00:00+00:00 1',
    'en unknown 1',
    'es 2021-01-04T00:00+00:00 59',
  ]);
});

test('an hour that the clocks show twice is two periods, in time order', async () => {
  const posts = ['00:30', '01:30'].map((time) => ({ timeMs: Date.parse(`2021-10-31T${time}Z`) }));
  expect(await rowsOf('timeline', posts, { by: 'hour', timezone: 'Europe/Madrid' })).toEqual([
    '2021-10-31T02:00+02:00 1',
    '2021-10-31T02:00+01:00 1',
  ]);
});

test('words leave out stop words, hashtags, numbers, signs, mentions, links and retweets', async () => {
  const posts = [
    { text: 'The Owls, the owls! #owl 2021 $5 10:30 | b2b @wren https://a.example/owls 🦉' },
    { retweeted_status: post({ text: 'swifts' }) },
  ];
  expect(await rowsOf('words', posts)).toEqual(['owls 2', 'b2b 1', '🦉 1']);
  expect(await rowsOf('words', posts, { includeRetweets: true })).toEqual(['owls 2', 'b2b 1', 'swifts 1', '🦉 1']);
  expect(await rowsOf('words', [{ text: '東京で会議をする', lang: 'ja' }])).toEqual(['会議 1', '東京 1']);
});

test('posts ranks each post by itself, also where one account wrote the two best', async () => {
  const retweets = (count, original) => Array(count).fill({ retweeted_status: post(original) });
  const posts = [
    ...retweets(3, { id: '10', user: '1', text: 'best' }),
    ...retweets(2, { id: '11', user: '1', text: 'second' }),
    ...retweets(2, { id: '9', user: '2', text: 'tied' }),
  ];
  expect(await rowsOf('posts', posts)).toEqual(['10 1 user1 3 best', '9 2 user2 2 tied', '11 1 user1 2 second']);
});

test('rising compares accounts with the calendar period before', async () => {
  const uses = (day, tag, accounts) =>
    Array.from({ length: accounts }, (_, user) => ({
      user: `${user + 1}`,
      tags: [tag, tag],
      timeMs: START_MS + day * DAY,
    }));
  const posts = [
    ...[...uses(0, 'first', 9), ...uses(0, 'steady', 6), ...uses(0, 'grows', 3), ...uses(0, 'returns', 5)],
    ...[
      ...uses(1, 'steady', 6),
      ...uses(1, 'grows', 8),
      ...uses(1, 'few', 4),
      ...uses(1, 'new', 5),
      ...uses(1, 'also', 5),
    ],
    ...[...uses(2, 'other', 1), ...uses(3, 'returns', 5), ...uses(6, 'aftergap', 9), ...uses(8, 'aftergap', 9)],
  ];
  expect(await rowsOf('rising', posts)).toEqual([
    '2021-01-05 also 5 0 16',
    '2021-01-05 new 5 0 16',
    `2021-01-05 grows 8 3 ${25 / 3}`,
    '2021-01-07 returns 5 0 16',
  ]);
  expect(await rowsOf('rising', posts, { top: 1 })).toHaveLength(2);
  expect((await run('rising', posts, { splitSize: 2000 })).warnings).toEqual([
    expect.stringMatching(
      /^there are no posts for 2021-01-08 to 2021-01-09, and in 1 later gap; rising leaves out the day/,
    ),
  ]);
  expect((await run('rising', posts, { by: 'month' })).whyEmpty.rising).toMatch(/^after the first month/);
});

test('copies are texts of 20 code points from two accounts, whatever they link to or mention', async () => {
  const by = (users, text) => users.map((user) => ({ user, text }));
  const posts = [
    ...by(['1', '2', '2', '2'], 'Vote  for the barn owl'),
    ...by(['1', '2'], '@wren swifts never ever land https://t.co/a'),
    ...by(['3'], 'Swifts never ever land http://t.co/b'),
    ...by(['1', '1'], 'one account that repeats itself'),
    ...by(['1', '2'], '🦉'.repeat(19)),
    ...['4', '5'].map((user) => ({ user, retweeted_status: post({ text: 'a retweet is no copy of this' }) })),
  ];
  expect(await rowsOf('copies', posts)).toEqual(['swifts never ever land 3 3', 'vote for the barn owl 2 4']);
});

test('a post with more than 100 hashtags is left out of their network, with a warning', async () => {
  const posts = [100, 101, 1000].map((count) => ({ tags: Array.from({ length: count }, (_, index) => `t${index}`) }));
  const { results, warnings } = await run('hashtagNetwork', posts, { top: 'all' });
  expect(results.hashtagNetwork).toHaveLength(4950);
  expect(warnings).toEqual(['hashtagNetwork leaves out posts with more than 100 different hashtags (2 records)']);
});
