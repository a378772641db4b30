import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runOnFiles } from '../support/engine.ts';
import { jsonLines, tempFolder } from '../support/files.ts';
import { retweet, tweet } from '../support/tweets.ts';

async function rowsOf(job, tweets, request = {}) {
  return (await runOnFiles({ 'a.jsonl': jsonLines(tweets) }, { jobs: [job], top: 'all', ...request })).results[job];
}

async function pairs(tweets, request) {
  return (await rowsOf('bigrams', tweets, request)).map(({ first, second }) => `${first}|${second}`);
}

test('words split at every Unicode White_Space character and at no other', async () => {
  const characters = Array.from({ length: 0x3100 }, (_, code) => String.fromCharCode(code)).concat('\ufeff');
  const rows = await rowsOf('bigrams', [tweet({ text: characters.map((character) => `a${character}a`).join(' - ') })]);
  const spaces = characters.filter((character) => /\p{White_Space}/u.test(character));
  expect(spaces).toHaveLength(25);
  expect(rows.find(({ first, second }) => first === 'a' && second === 'a').count).toBe(25);
  expect(rows.reduce((sum, { count }) => sum + count, 0)).toBe(characters.length * 2 - 2 + 25);
});

test('bigrams leave out retweets unless asked, and then use the whole original', async () => {
  const original = tweet({ text: 'cut…', handle: 'Ferry', extended_tweet: { full_text: 'soup &amp; bread' } });
  const tweets = [retweet(original, { id: '2' })];
  expect(await pairs(tweets)).toEqual([]);
  expect(await pairs(tweets, { includeRetweets: true })).toEqual(['&|bread', '@ferry:|soup', 'rt|@ferry:', 'soup|&']);
  expect(await pairs(tweets, { includeRetweets: true, classicText: true })).toEqual(['@ferry:|cut…', 'rt|@ferry:']);
});

test("--clean trims punctuation and drops pairs with a link, a mention or the language's stop words", async () => {
  const english = tweet({
    text: '"Harbour lights," the old bridge https://example.org/x river (@ferry) #Night walk! ... don\'t',
  });
  const spanish = tweet({ text: '¡Luces bonitas! de puente viejo', lang: 'es' });
  expect(await pairs([english, spanish], { clean: true })).toEqual([
    '#night|walk',
    'harbour|lights',
    'luces|bonitas',
    'old|bridge',
    'puente|viejo',
  ]);
});

test('retweets ranks users by all their tweets, with the best one and the latest handle', async () => {
  const first = tweet({ id: '100', user: '5', handle: 'old', text: 'first' });
  const second = tweet({ id: '99', user: '5', handle: 'new', text: 'second' });
  const tweets = [retweet(second, { id: '1000' }), retweet(first, { id: '998' }), retweet(first, { id: '999' })];
  expect(await rowsOf('retweets', tweets)).toEqual([
    { language: 'all', userId: '5', handle: 'new', count: 3, tweetId: '100', tweetCount: 2, text: 'first' },
  ]);
});

test('languages are named in English, and filter has a row for each requested one', async () => {
  const tweets = ['in', 'pt-BR', 'pt', 'qme'].map((lang) => tweet({ lang }));
  expect(await rowsOf('languages', tweets)).toEqual([
    { language: 'pt', name: 'Portuguese', count: 2 },
    { language: 'id', name: 'Indonesian', count: 1 },
    { language: 'qme', name: 'Media links only', count: 1 },
  ]);
  expect(await rowsOf('filter', tweets, { languages: ['pt', 'ca'], top: 1 })).toEqual([
    { language: 'ca', count: 0 },
    { language: 'pt', count: 2 },
  ]);
});

test('filter writes the simplified fields', async () => {
  const output = tempFolder();
  await rowsOf('filter', [retweet(tweet({ id: '8', user: '9' }), { id: '9007199254740993' })], {
    languages: ['en'],
    output,
  });
  expect(JSON.parse(readFileSync(join(output, 'filter-en.jsonl'), 'utf8'))).toEqual({
    tweetId: '9007199254740993',
    text: 'RT @user9: hello world',
    userId: '7',
    userName: 'Account 7',
    language: 'en',
    timestampMs: Date.UTC(2018, 4, 12, 20),
    followersCount: 3,
    isRetweeted: true,
    retweetedUserId: '9',
    retweetedTweetId: '8',
  });
});
