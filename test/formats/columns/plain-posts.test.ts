import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterEach, expect, it, vi } from 'vitest';
import { RecordCounter } from '../../../shared/batch/stages/record-counter.ts';
import { MAX_POSTS, MAX_PREFIX_BYTES, MAX_TEXT_BYTES } from '../../../shared/text/plain-codes.ts';
import { runEngine } from '../../support/engine.ts';
import { tempFolder } from '../../support/files.ts';
import { retweet, tweet } from '../../support/tweets.ts';
import { byDuckDb, byHyparquet } from '../parquet/written.ts';

// `npm run fuzz` raises these.
const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 3000) / 100;
const SEED = Number(process.env.FUZZ_SEED ?? 1);
const JOBS = 'bigrams retweets hashtags users languages timeline words mentions domains links posts rising'.split(' ');

afterEach(() => vi.restoreAllMocks());

/** Runs a request with plain posts and without, and gives how many there were. */
async function plainPostsIn(files, request) {
  const asked = { jobs: JOBS, top: 'all', ...request, input: [tempFolder(files)] };
  async function outcome() {
    const output = asked.jobs.includes('filter') ? tempFolder() : undefined;
    const { results, stats, warnings, inputs, outputs } = await runEngine({ ...asked, output });
    const lines = outputs
      .filter((name) => name.endsWith('.jsonl'))
      .map((name) => readFileSync(join(output, name), 'utf8').split('\n'));
    return { results, stats: { ...stats, seconds: 0 }, warnings, inputs, lines };
  }
  let taken = 0;
  const { countPlain } = RecordCounter.prototype;
  vi.spyOn(RecordCounter.prototype, 'countPlain').mockImplementation(function (posts) {
    taken += posts.count;
    countPlain.call(this, posts);
  });
  const together = await outcome().catch(String);
  vi.spyOn(RecordCounter.prototype, 'plainParts', 'get').mockReturnValue(undefined);
  expect(together).toEqual(await outcome().catch(String));
  vi.restoreAllMocks();
  return taken;
}

const mostly = (usual, ...odd) => fc.oneof({ weight: 12, arbitrary: usual }, fc.constantFrom(...odd));
const PIECES = [
  ...'#Tide #tide, #1 #é ＃港 @Ada @ada: ＠bo a@b.io https://a.io/X?utm_id=1 www.b.org/ ferry the &amp; &lt;3 &#35;x & <b>'.split(
    ' ',
  ),
  ...[
    '\\n',
    '"',
    ',',
    '\t',
    '\n',
    '\r\n',
    '  ',
    '😀',
    'RT @Bo: ',
    '#',
    '@',
    `#${'long'.repeat(8)}`,
    `@${'a'.repeat(33)}`,
  ],
];
const NAMES = [
  '',
  ' ada',
  'ada ',
  '@ada',
  '[deleted]',
  'None',
  'NA',
  'Åsa',
  'a"b',
  'a\\b',
  'n'.repeat(101),
  'two words',
];
const IDS = [...NAMES, '5.7E+17', '12.0', "'12", 'abcde', '-1'];
const CELLS = {
  id: mostly(fc.integer({ min: 1, max: 150 }).map(String), ...IDS),
  user_id: mostly(fc.constantFrom('7', '8', 'Owl_a', 'owl_A'), ...IDS),
  screen_name: mostly(fc.constantFrom('Ada', 'ada', 'Bo', 'cy'), ...NAMES),
  lang: mostly(fc.constantFrom('en', 'es', 'und'), '', 'nan', 'iw', 'in', 'EN', 'pt-BR', 'French', 'e', 'engl'),
  created_at: mostly(
    fc.constantFrom('2024-03-01 10:00:00', '2024-03-02T09:30:00Z', 'Sun Mar 03 19:35:52 +0000 2024'),
    ...['', '1709287200', '1999-01-01 00:00:00', '2024-02-30 10:00:00', 'soon'],
  ),
  text: mostly(
    fc.array(fc.constantFrom(...PIECES), { maxLength: 5 }).map((pieces) => pieces.join(' ')),
    ...['', 'caf<U+00E9>', 'RT @Bo: hello #tide', 'word '.repeat(4000)],
  ),
};
const quoted = (cell, delimiter) =>
  /["\n\r]/.test(cell) || cell.includes(delimiter) ? `"${cell.replaceAll('"', '""')}"` : cell;

function tableOf(names, rows, delimiter = ',') {
  const lines = [names, ...rows.map((row) => names.map((name) => row[name]))];
  return lines.map((cells) => `${cells.map((cell) => quoted(cell, delimiter)).join(delimiter)}\r\n`).join('');
}

const MOODS = ['', ' calm\u3000', 'a "b",\r\nc', 'a\\b', 'NA', '-3', '007', '1e3', '9'.repeat(17), 'é'.repeat(251)];
const columns = fc.shuffledSubarray(Object.keys(CELLS).slice(0, -1)).map((names) => [...names, 'mood', 'text']);
const rows = fc.array(fc.record({ ...CELLS, mood: fc.constantFrom('calm', '12', ...MOODS) }), {
  minLength: 80,
  maxLength: 80,
});
const usualRequests = fc.constantFrom(
  ...[{}, {}, { languages: ['en', 'he'] }, { from: '2024-03-02' }, { count: 'accounts' }, { by: 'day' }],
  ...[{ classicText: true }, { includeRetweets: true, clean: true }, { user: ['ada'] }, { match: ['ferry'] }],
  ...[{ inputTimezone: 'Asia/Tokyo' }, { unique: true }, { where: ['user=bo'] }],
);
const ownRequests = fc.constantFrom(
  ...[{ where: ['mood>7'] }, { where: ['mood=calm,'], languages: ['en'] }, { group: 'mood' }, { count: 'mood' }],
  ...[{ rank: ['mood', '.text'], group: '.mood' }, { rank: ['mood.level'] }, { group: 'likes' }, { group: 'moods' }],
);
const requests = fc.oneof(usualRequests, ownRequests);

it(`counts the plain posts of a table as it would count them one at a time (seed ${SEED})`, async () => {
  let taken = 0;
  const forms = fc.constantFrom('csv', 'csv', 'tsv');
  const property = fc.asyncProperty(columns, rows, forms, requests, async (names, rows, form, request) => {
    // The header comes again at the end.
    const text = tableOf(
      names,
      [...rows, Object.fromEntries(names.map((name) => [name, name]))],
      form === 'tsv' ? '\t' : ',',
    );
    taken += await plainPostsIn(
      { [`t.${form}`]: text },
      { textColumn: 'text', idColumn: names.find((name) => name === 'id'), ...request },
    );
  });
  await fc.assert(property, { seed: SEED, numRuns: ROUNDS, endOnFailure: true });
  expect(taken).toBeGreaterThan(5 * ROUNDS);
}, 600_000);

const TYPES = fc.record({
  id: fc.constantFrom('varchar', 'bigint', 'ubigint', 'integer', 'double'),
  user_id: fc.constantFrom('varchar', 'bigint'),
  created_at: fc.constantFrom('varchar', 'varchar', 'timestamp', 'timestamptz', 'timestamp_ns', 'date', 'bigint'),
});

it(`counts the plain posts of Parquet as it would count them one at a time (seed ${SEED})`, async () => {
  let taken = 0;
  const typed = (settings) => (names, rows, types) => {
    const cells = names.map((name) => `try_cast(nullif(${name}, 'None') as ${types[name] ?? 'varchar'}) as ${name}`);
    const table = `read_json('$in/t.json', format = 'array', columns = {${names.map((name) => `${name}: 'varchar'`)}})`;
    return byDuckDb(`select ${cells} from ${table}`, settings, { 't.json': JSON.stringify(rows) });
  };
  const inSmallPages = (names, rows) =>
    byHyparquet(Object.fromEntries(names.map((name) => [name, rows.map((row) => row[name] || null)])), {
      pageSize: 200,
      rowGroupSize: 50,
    });
  const writers = fc.constantFrom(...['', 'parquet_version v2', 'dictionary_size_limit 1000'].map(typed), inSmallPages);
  const property = fc.asyncProperty(
    columns,
    rows,
    TYPES,
    writers,
    requests,
    async (names, rows, types, write, request) => {
      const named = { textColumn: 'text', idColumn: names.find((name) => name === 'id') };
      taken += await plainPostsIn({ 't.parquet': await write(names, rows, types) }, { ...named, ...request });
    },
  );
  await fc.assert(property, { seed: SEED, numRuns: ROUNDS, endOnFailure: true });
  expect(taken).toBeGreaterThan(2 * ROUNDS);
}, 600_000);

it.each([
  ['many', 'a #tide', 3 * MAX_POSTS],
  ['long', `${'ferry '.repeat(2000)}#tide`, 100],
])('takes more plain posts than it has room for at once: %s', async (_, text, length) => {
  const rows = Array.from({ length }, (_, at) => ({ id: `${at + 1}`, text }));
  expect(await plainPostsIn({ 't.csv': tableOf(['id', 'text'], rows) })).toBe(length - 1);
});

it('takes the typed ids and times of Parquet, but for nulls and times that are faults', async () => {
  const time = `case i when 1 then null when 2 then timestamp '1970-01-01' when 3 then timestamp '9999-06-01' else timestamp '2024-03-01' + to_hours(i) end`;
  const file = await byDuckDb(
    `select if(i = 4, null, i + 1) as id, ${time} as created_at, 'a #tide' as text from range(50) t(i)`,
  );
  expect(await plainPostsIn({ 't.parquet': file }, { timeColumn: 'created_at' })).toBe(46);
});

it('reads every row of Parquet by itself where its time is its id too', async () => {
  const file = await byDuckDb(`select '2024-03-01 10:00:' || (10 + i) as sent, 'a #tide' as text from range(50) t(i)`);
  expect(await plainPostsIn({ 't.parquet': file }, { timeColumn: 'sent', idColumn: 'sent' })).toBe(0);
});

it('reads every row by itself where a further column says something of the post', async () => {
  const rows = Array.from({ length: 30 }, (_, at) => ({
    id: `${at + 1}`,
    text: 'a #tide',
    retweet: at % 2 ? 'true' : 'false',
  }));
  expect(await plainPostsIn({ 't.csv': tableOf(['id', 'text', 'retweet'], rows) })).toBe(0);
});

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

it('selects, groups and ranks plain posts by their own fields', async () => {
  const rows = Array.from({ length: 30 }, (_, at) => ({ text: 'a #tide', mood: `${at % 3}`, place: 'quay' }));
  const request = { where: ['mood>0'], group: 'mood', rank: ['place'] };
  expect(await plainPostsIn({ 't.csv': tableOf(['text', 'mood', 'place'], rows) }, request)).toBe(29);
});

it.each(['mood>=2', 'mood>2', 'mood<2', 'mood<=2', 'mood>1.5', 'mood!=2'])(
  'selects plain posts by %s',
  async (where) => {
    const rows = Array.from({ length: 30 }, (_, at) => ({ text: `a #tide${at % 5}`, mood: `${at % 5 || ''}` }));
    expect(await plainPostsIn({ 't.csv': tableOf(['text', 'mood'], rows) }, { where: [where] })).toBeGreaterThan(0);
  },
);

it('trims the own values of plain posts', async () => {
  const rows = ['calm', 'calm', 'calm\u3000', '\u00a0calm', ' ', 'cálm'].map((mood) => ({ text: 'a #tide', mood }));
  const files = { 't.csv': tableOf(['text', 'mood'], rows) };
  expect(await plainPostsIn(files, { group: 'mood', rank: ['mood'] })).toBe(5);
});

it('ranks an own field of plain posts whose name is too long for the kernel', async () => {
  const names = ['text', 'm'.repeat(MAX_PREFIX_BYTES), 'place'];
  const rows = Array(30).fill({ text: 'a #tide', [names[1]]: 'calm', place: 'quay' });
  expect(await plainPostsIn({ 't.csv': tableOf(names, rows) }, { rank: names.slice(1) })).toBe(29);
});

it('selects plain tweets by more languages than the kernel is told', async () => {
  const languages = 'ar ca de en es fr he id it ja'.split(' ');
  const lines = ['en', 'ja', 'in', 'iw', 'ko'].map((lang) => `${JSON.stringify(tweet({ lang }))}\n`);
  expect(await plainPostsIn({ 't.jsonl': lines.join('').repeat(4) }, { languages, jobs: ['languages'] })).toBe(19);
});

it("ranks a table's retweets by their text, whatever its length, and leaves odd ones to the rules", async () => {
  const originals = [127, 128, 2047, 2048].flatMap((length) => ['a'.repeat(length), `😀é${'a'.repeat(length - 3)}`]);
  const plain = [...originals.map((text) => `RT @Bo: ${text}`), 'RT @Bo:@cy hello', 'RT @Bo:  #tide'];
  const odd = ['RT @Bo', 'RT @Bo:', 'RT @Bo: ', 'RT @: a', 'RT @Åsa: a', 'RT @Bo cy: a', 'RT @@Bo: a'];
  const rows = ['a ferry', ...plain, ...odd, ...plain].map((text, at) => ({ id: `${at + 1}`, text }));
  expect(await plainPostsIn({ 't.csv': tableOf(['id', 'text'], rows) })).toBe(2 * plain.length);
});

it("takes Parquet's negative numbers for no empty cells", async () => {
  const file = await byDuckDb(`select 'a #tide' as text, i % 3 - 1 as mood from range(9000) t(i)`);
  expect(await plainPostsIn({ 't.parquet': file }, { group: 'mood' })).toBeGreaterThan(0);
});

it('writes the lines of plain tweets in the order of the input, however long their texts', async () => {
  const texts = ['a ferry', 'x'.repeat(MAX_TEXT_BYTES), 'a tide'];
  const tweets = ['7', 'odd', '8'].flatMap((user) => texts.map((text) => retweet(tweet({ text }), { user })));
  const files = { 't.jsonl': tweets.map((each) => `${JSON.stringify(each)}\n`).join('') };
  expect(await plainPostsIn(files, { jobs: ['filter'], languages: ['en'] })).toBe(5);
});
