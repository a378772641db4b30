import { gzipSync } from 'node:zlib';
import loadSqlite from 'sql.js';
import { expect, it } from 'vitest';
import { read } from '../input/reading.ts';
import { runOnFiles } from '../support/engine.ts';

const { Database } = await loadSqlite();
const database = (sql) => Buffer.from(new Database().run(sql).export());

const POSTS = `create table "my ""posts" (id integer, author, created, body, picture);
  insert into "my ""posts" values (1800000000000000011, 'wren', 1718006400, 'tide is out', x'00ff'), (2, null, null, 'fog', null);`;
const ALL = database(`${POSTS}
  create table users (id, name); insert into users values (1, 'wren'), (2, 'tern'), (3, 'rook');
  create table drafts (text); insert into drafts values ('one'), ('two'), ('three');
  create view latest as select * from "my ""posts" limit 1;`);

it('reads the likeliest table with its ids whole, and names the others that hold text', async () => {
  const { posts, warnings } = await read(gzipSync(ALL), { name: 'a' });
  expect(posts).toMatchObject([
    { id: '1800000000000000011', handle: 'wren', timeMs: 1718006400000, text: 'tide is out' },
    { id: '2', handle: '', text: 'fog' },
  ]);
  expect(warnings).toEqual(['a: table "my "posts" was read, and not "drafts"; --table names another']);
});

it.each([
  ['Drafts', 3],
  ['latest', 1],
])('reads --table %s, in a run that would split a file of its size', async (table, records) => {
  expect((await runOnFiles({ 'a.db': ALL }, { table, splitSize: 1000 })).stats.records).toBe(records);
});

it('reads a database that kept a write-ahead log', async () => {
  expect((await read(database(POSTS).fill(2, 18, 20))).posts).toHaveLength(2);
});

it('passes over a database without posts', async () => {
  const { passedOver } = await read(database('create table sums (a, b); insert into sums values (1, 2)'));
  expect(passedOver).toEqual([expect.stringContaining('--table and --text-column name one of "sums"')]);
});

it.each([
  [ALL, { table: 'toots' }, 'has no table "toots", only "drafts", "latest"'],
  [ALL, { table: 'users' }, 'its table "users" has no column that is clearly the text'],
  [ALL.subarray(0, 5000), {}, 'is a SQLite database that cannot be read'],
  [Buffer.from('377f0682002de218', 'hex'), {}, 'is a SQLite log'],
])('says what is wrong (%#)', async (bytes, options, message) => {
  await expect(read(bytes, options)).rejects.toThrow(message);
});
