import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { afterAll, expect, test } from 'vitest';
import { read } from '../input/reading.ts';
import { runEngine } from '../support/engine.ts';
import { jsonLines, tempFolder } from '../support/files.ts';
import { retweet, tweet } from '../support/tweets.ts';

const database = await (await DuckDBInstance.create()).connect();
afterAll(() => database.closeSync());
const query = async (sql) => (await database.runAndReadAll(sql)).getRowObjectsJson();

const FORMULAS = ['=1+1', '+1+1', '-2+3', '@SUM(1)', "@a cmd|' /C calc'!A0", '\t=1', '\r=1', "'=1", "''@a(1)"];
const PLAIN = ['@ferry is late (again)', 'a, "b";\tc\r\nd\re', '🦉 日本 \u0001\u2028', "'tis", 'NULL', ' padded '];
const TEXTS = [...FORMULAS, ...PLAIN];
const LINKS = ['https://a.example/x,y;z', 'https://b.example/'];

const idOf = (index) => String(2n ** 63n + BigInt(index));
const original = tweet({ id: '1000000000000000001', user: '9007199254740993', handle: 'Ferry', text: 'last boat' });
const entities = {
  hashtags: [{ text: 'Owl' }, { text: 'búho' }],
  user_mentions: [{ screen_name: 'Ferry' }],
  urls: LINKS.map((expanded_url) => ({ expanded_url })),
};
const tweets = [
  ...TEXTS.map((text, index) => tweet({ id: idOf(index), text, entities })),
  retweet(original, { id: '2', lang: 'es', timestamp_ms: '1526155200123' }),
];

const AUTHOR = { userId: '7', handle: 'user7', userName: 'Account 7', followersCount: 3 };
const NO_RETWEET = { retweetedTweetId: null, retweetedUserId: null, retweetedHandle: null, retweetedText: null };
const expected = [
  ...TEXTS.map((text, index) => ({
    tweetId: idOf(index),
    time: 1526155200000,
    language: 'en',
    ...AUTHOR,
    text,
    hashtags: ['owl', 'búho'],
    mentions: ['ferry'],
    links: LINKS,
    isRetweet: false,
    ...NO_RETWEET,
  })),
  {
    tweetId: '2',
    time: 1526155200123,
    language: 'es',
    ...AUTHOR,
    text: 'RT @Ferry: last boat',
    hashtags: [],
    mentions: [],
    links: [],
    isRetweet: true,
    retweetedTweetId: '1000000000000000001',
    retweetedUserId: '9007199254740993',
    retweetedHandle: 'Ferry',
    retweetedText: 'last boat',
  },
];

const NUMBERS = 'epoch_ms(time::timestamptz)::double as time, followersCount::double as followersCount';
const list = (name) => `coalesce(string_split(${name}, ' '), []) as ${name}`;
/** For CSV, this is the query that docs/result-files.md gives. */
const READERS = {
  parquet: (file) => `select * replace (${NUMBERS}) from '${file}'`,
  csv: (file) => String.raw`select * replace (${NUMBERS}, isRetweet::boolean as isRetweet,
      regexp_replace(text, '^''(''*[=+\-@＝＋－＠\t\r])', '\1') as text, ${['hashtags', 'mentions', 'links'].map(list)})
    from read_csv('${file}', all_varchar = true)`,
};

async function exported(format, files, request = {}, options = {}) {
  const folder = options.folder ?? tempFolder(files);
  const output = join(tempFolder(), 'out');
  const summary = await runEngine({ input: [folder], jobs: ['users'], export: format, output, ...request }, options);
  const file = join(output, `export.${format}`);
  return { summary, file, rows: await query(READERS[format](file)) };
}

test.each(['csv', 'parquet'])(
  'DuckDB reads every field of a %s export back exactly, however it was split',
  async (format) => {
    const files = {
      'a.jsonl': jsonLines(tweets.slice(0, 1)),
      'b.jsonl': jsonLines(tweets.slice(1, -1)),
      'c.jsonl': jsonLines(tweets.slice(-1)),
    };
    for (const splitSize of [undefined, 1500]) {
      const { summary, rows } = await exported(format, files, { splitSize });
      expect(rows).toEqual(expected);
      expect(summary).toMatchObject({ warnings: [], outputs: expect.arrayContaining([`export.${format}`]) });
    }
  },
);

test.each(['csv', 'parquet'])('a %s export holds the selected posts, and opens when there are none', async (format) => {
  const files = { 'a.jsonl': jsonLines(tweets) };
  expect((await exported(format, files, { languages: ['es'] })).rows).toEqual(expected.slice(-1));
  expect((await exported(format, files, { languages: ['cy'] })).rows).toEqual([]);
});

test('Parquet has ids as strings, times as instants, lists as lists, and nulls for what a table lacks', async () => {
  const { file, rows } = await exported('parquet', { 'a.csv': 'text,lang\nhello there,en\n' });
  const types = Object.fromEntries(
    (await query(`describe '${file}'`)).map((row) => [row.column_name, row.column_type]),
  );
  expect(types).toMatchObject({
    tweetId: 'VARCHAR',
    userId: 'VARCHAR',
    time: 'TIMESTAMP WITH TIME ZONE',
    links: 'VARCHAR[]',
  });
  expect(rows).toMatchObject([{ text: 'hello there', time: null, handle: null, followersCount: null }]);
});

test('a spreadsheet finds no formula in a CSV export, and other texts are untouched', async () => {
  const { file } = await exported('csv', { 'a.jsonl': jsonLines(tweets.slice(0, -1)) });
  const texts = (await query(`select text from '${file}'`)).map(({ text }) => text);
  expect(texts).toEqual([...FORMULAS.map((text) => `'${text}`), ...PLAIN]);
  expect(readFileSync(file, 'utf8')).toContain(`\n"${idOf(0)}",2018-05-12T20:00:00.000Z,`);
});

test('a large file becomes several row groups, in order', async () => {
  const ids = Array.from({ length: 26_000 }, (_, index) => String(index + 1));
  const { file } = await exported('parquet', {
    'a.csv': `id,text\n${ids.map((id) => `${id},word ${id % 9}\n`).join('')}`,
  });
  expect(await query(`select num_row_groups::int as groups from parquet_file_metadata('${file}')`)).toEqual([
    { groups: 2 },
  ]);
  const inFileOrder = `select string_agg(tweetId order by file_row_number) as ids from read_parquet('${file}', file_row_number = true)`;
  expect(await query(inFileOrder)).toEqual([{ ids: ids.join() }]);
});

test.each([14, 15, 28, 29])('the footer of %i row groups is whole', async (count) => {
  const ids = Array.from({ length: count }, (_, index) => String(1000 + index));
  const files = Object.fromEntries(ids.map((id) => [`${id}.csv`, `id,text\n${id},some words\n`]));
  const { file, rows } = await exported('parquet', files);
  expect(rows.map(({ tweetId }) => tweetId)).toEqual(ids);
  const counts = `select num_row_groups::int as groups, num_rows::int as rows from parquet_file_metadata('${file}')`;
  expect(await query(counts)).toEqual([{ groups: count, rows: count }]);
});

test('partials of a run without an output are not reused for an export', async () => {
  const [folder, cache] = [tempFolder({ 'a.jsonl': jsonLines(tweets) }), tempFolder()];
  const { warnings } = await runEngine({ input: [folder], jobs: ['users'], export: 'csv' }, { cache });
  expect(warnings).toEqual([expect.stringContaining('--export had no effect: without --out')]);
  expect((await exported('csv', {}, {}, { folder, cache })).rows).toEqual(expected);
  const again = await exported('csv', {}, {}, { folder, cache });
  expect([again.summary.stats.reusedBytes > 0, again.rows]).toEqual([true, expected]);
});

test.each([['low tide', 'owl'], ['a,b'], ['-ish']])('a CSV export gives back the tag "%s"', async (...tags) => {
  const entities = { hashtags: tags.map((text) => ({ text })) };
  const output = join(tempFolder(), 'out');
  const input = [tempFolder({ 'a.jsonl': jsonLines([tweet({ entities })]) })];
  await runEngine({ input, jobs: ['users'], export: 'csv', output });
  const { posts } = await read(readFileSync(join(output, 'export.csv')));
  expect(posts).toMatchObject([{ hashtags: tags }]);
});

test.each(['csv', 'parquet'])('--keep-fields adds columns to %s, whatever their names and values', async (format) => {
  const own = { coded: { label: '=1' }, themes: ['a', 'b'], 'say, "x"': 'y', Time: 'late' };
  const folder = tempFolder({ 'a.jsonl': jsonLines([tweet(own), tweet({ id: '2' })]) });
  const keepFields = ['coded.label', 'themes', 'say, "x"', 'Time', 'input'];
  const output = join(folder, 'out');
  const { warnings } = await runEngine({ input: [join(folder, 'a.jsonl')], output, export: format, keepFields });
  expect(warnings).toEqual([]);
  const rows = await query(`from '${output}/export.${format}'`);
  expect(rows.map((row) => Object.fromEntries(Object.entries(row).slice(-5)))).toEqual([
    {
      'coded.label': format === 'csv' ? "'=1" : '=1',
      themes: 'a, b',
      'say, "x"': 'y',
      '.Time': 'late',
      input: 'a.jsonl',
    },
    { 'coded.label': null, themes: null, 'say, "x"': null, '.Time': null, input: 'a.jsonl' },
  ]);
});
