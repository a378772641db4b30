import fc from 'fast-check';
import { expect, it } from 'vitest';
import { MAX_POSTS, MAX_PREFIX_BYTES } from '../../../shared/text/plain-codes.ts';
import { byDuckDb, byHyparquet } from '../parquet/written.ts';
import { CELLS, MOODS, plainPostsIn, ROUNDS, requests, SEED, tableOf } from './plain.ts';

const columns = fc.shuffledSubarray(Object.keys(CELLS).slice(0, -1)).map((names) => [...names, 'mood', 'text']);
const rows = fc.array(fc.record({ ...CELLS, mood: fc.constantFrom('calm', '12', ...MOODS) }), {
  minLength: 80,
  maxLength: 80,
});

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
