import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { readInRanges } from '../../input/in-ranges.ts';
import { read } from '../../input/reading.ts';
import { runOnFiles } from '../../support/engine.ts';
import { jsonLines } from '../../support/files.ts';
import { retweet, tweet } from '../../support/tweets.ts';
import { byDuckDb, byHyparquet } from './written.ts';

const textAt = (at) => (at % 7 === 0 ? '' : `año ${at} #tag${at % 5}`);
const numbered = (count) => `select (i + 1)::varchar as id, ['en', 'es'][i % 2 + 1] as lang,
  if(i % 7 = 0, null, 'año ' || i || ' #tag' || i % 5) as text from range(${count}) t(i)`;
const textsUpTo = (count) => Array.from({ length: count }, (_, at) => textAt(at));

it.each([
  ...['uncompressed', 'snappy', 'gzip', 'zstd', 'brotli', 'lz4_raw'].map((codec) => `compression ${codec}`),
  'parquet_version v2',
])('reads a file written with %s', async (settings) => {
  const { texts, posts } = await read(await byDuckDb(numbered(300), settings));
  expect(texts).toEqual(textsUpTo(300));
  expect(posts[1]).toMatchObject({ id: '2', language: 'es', hashtags: ['tag1'] });
});

it('keeps columns in step whose pages end at different rows', async () => {
  const texts = textsUpTo(3000);
  const columns = { id: texts.map((_, at) => BigInt(at + 1)), text: texts.map((text) => text || null) };
  const { posts } = await read(byHyparquet(columns, { pageSize: 1000 }));
  expect(posts.map(({ id, text }) => [id, text])).toEqual(texts.map((text, at) => [String(at + 1), text]));
});

it.each(['bigint', 'ubigint', 'decimal(20, 0)', 'decimal(38, 0)'])('keeps every digit of a %s id', async (type) => {
  const { posts } = await read(await byDuckDb(`select 1234567890123456789::${type} as id, 'a' as text`));
  expect(posts[0].id).toBe('1234567890123456789');
});

it('leaves out an id that a float has rounded, and says so', async () => {
  const { posts, warnings } = await read(await byDuckDb(`select 1234567890123456789::double as id, 'a' as text`));
  expect([posts[0].id, warnings]).toEqual(['', [expect.stringContaining('rounded')]]);
});

it.each(['timestamp', 'timestamp_ms', 'timestamp_ns', 'timestamptz', 'date'])('reads a %s in UTC', async (type) => {
  const time = type === 'date' ? '2024-03-01' : '2024-03-01T10:20:30.123Z';
  const { posts } = await read(await byDuckDb(`select '${time}'::${type} as created_at, 'a' as text`));
  expect(posts[0].timeMs).toBe(Date.parse(time));
});

it.each(['time', 'timetz', 'interval'])('joins a date and a %s', async (type) => {
  const query = `select '2024-03-01'::date as "date", '10:20:30'::${type} as "time", 'a' as text`;
  expect((await read(await byDuckDb(query))).posts[0].timeMs).toBe(Date.parse('2024-03-01T10:20:30Z'));
});

/** As pyarrow writes four durations: `time` and `watch_time` in seconds, `hour` in milliseconds, `clock` in nanoseconds. */
const ARROW_SCHEMA =
  '/////wgBAAAQAAAAAAAKAAwABgAFAAgACgAAAAABBAAMAAAACAAIAAAABAAIAAAABAAAAAQAAACoAAAAaAAAADgAAAAEAAAAeP///wAAARIQAAAAHAAAAAQAAAAAAAAACgAAAHdhdGNoX3RpbWUAAG7///8AAAAAqP///wAAARIQAAAAGAAAAAQAAAAAAAAABQAAAGNsb2NrAAAAmv///wAAAwDU////AAABEhAAAAAcAAAABAAAAAAAAAAEAAAAaG91cgAAAAAEAAQABAAAABAAFAAIAAYABwAMAAAAEAAQAAAAAAABEhAAAAAcAAAABAAAAAAAAAAEAAAAdGltZQAABgAIAAYABgAAAAAAAAA=';

it.each([
  ['time', 37_230n, '10:20:30'],
  ['hour', 37_230_000n, '10:20:30'],
  ['clock', 37_230_000_000_000n, '10:20:30'],
  ['watch_time', 37_230n, '00:00:00'],
  ['time', 123_630n, '00:00:00'],
  ['time', 37_230n, '00:00:00', ARROW_SCHEMA.slice(0, 40)],
])("with Arrow's duration %s of %s, a date is read at %s", async (name, duration, clock, value = ARROW_SCHEMA) => {
  const columns = { date: ['2024-03-01'], [name]: [duration], text: ['a'] };
  const { posts } = await read(byHyparquet(columns, { kvMetadata: [{ key: 'ARROW:schema', value }] }));
  expect(posts[0].timeMs).toBe(Date.parse(`2024-03-01T${clock}Z`));
});

function nestedTweets(count) {
  const entitiesAt = (at) => ({ hashtags: Array.from({ length: at % 4 }, (_, tag) => ({ text: `Tag${at}x${tag}` })) });
  const postAt = (at) =>
    tweet({ id: String(at + 1), text: `text ${at}`, user: String(1 + (at % 9)), entities: entitiesAt(at) });
  return jsonLines(
    Array.from({ length: count }, (_, at) => (at % 3 ? postAt(at) : retweet(postAt(at), { id: String(at + 90_000) }))),
  );
}

it('reads tweets in nested columns as it reads their JSON', async () => {
  const lines = nestedTweets(2500);
  const file = await byDuckDb("from '$in/a.jsonl'", 'row_group_size 2048', { 'a.jsonl': lines });
  expect((await read(file)).posts).toEqual((await read(lines)).posts);
});

it('reads a nested field that the user names, and columns of JSON', async () => {
  const file = await byDuckDb(`select {said: 'hello', who: {n: 7}} as a, '{"code": "pt"}'::json as b`);
  const { posts } = await read(file, { textColumn: 'a.said', userColumn: 'a.who.n', languageColumn: 'b.code' });
  expect(posts).toMatchObject([{ text: 'hello', userId: '7', language: 'pt' }]);
});

it("takes the columns that a partitioned data set keeps in its folders' names", async () => {
  const file = await byDuckDb(`select 'a' as text, '1' as id`);
  const { posts } = await read(file, { name: '/data/lang=pt/id=2/date=2024-03-01 10%3A00/part-0.parquet' });
  expect(posts).toMatchObject([{ id: '1', language: 'pt', timeMs: Date.parse('2024-03-01T10:00Z') }]);
});

it('reads a file inside a container, and takes a text that starts with PAR1 for text', async () => {
  expect((await read(gzipSync(await byDuckDb(numbered(3))))).texts).toEqual(textsUpTo(3));
  expect((await read('PAR1,text\n1,a\n', { name: 'a.csv' })).texts).toEqual(['a']);
});

it('gives the same posts however the row groups are shared out', async () => {
  const texts = textsUpTo(700);
  const file = byHyparquet({ text: texts }, { rowGroupSize: 100 });
  for (const count of [2, 3, 5, 7, 50]) {
    const cut = await readInRanges(file, count);
    expect(cut.texts).toEqual(texts);
    expect(cut.ranges.length).toBeGreaterThanOrEqual(Math.min(count, 6));
  }
});

it('writes every column for --keep-original, and ranks alike at any split size', async () => {
  const texts = textsUpTo(300);
  const file = byHyparquet({ text: texts, seen: texts.map((_, at) => BigInt(at)) }, { rowGroupSize: 50 });
  expect((await read(file)).originals[1]).toBe('{"row":{"text":"año 1 #tag1","seen":"1"}}');
  const whole = await runOnFiles({ 'a.parquet': file }, { jobs: ['hashtags'] });
  const cut = await runOnFiles({ 'a.parquet': file }, { jobs: ['hashtags'], splitSize: 2000 });
  expect([cut.results.hashtags, cut.stats.records, cut.stats.splits > 1]).toEqual([whole.results.hashtags, 300, true]);
});
