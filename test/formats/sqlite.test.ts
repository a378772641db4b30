import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import loadSqlite from 'sql.js';
import { describe, expect, it } from 'vitest';
import { tar } from '../bytes/packing.ts';
import { lacks } from '../bytes/tools.ts';
import { read } from '../input/reading.ts';
import { runOnFiles } from '../support/engine.ts';
import { tempFolder } from '../support/files.ts';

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

describe.skipIf(lacks('sqlite3'))('a write-ahead log', () => {
  const insert = (count) =>
    `insert into posts select value, 'tide is out ' || hex(randomblob(90)) from generate_series(1, ${count});`;
  /** The files as they are while the program that ran these statements is still open. */
  function inUse(...statements) {
    const [live, copy] = [tempFolder(), tempFolder()];
    const start = ['pragma journal_mode = wal;', 'pragma cache_size = 2;', 'create table posts (id, text);'];
    execFileSync('sqlite3', [join(live, 'a.db'), ...start, ...statements, `.system cp ${live}/a.db* ${copy}`]);
    return Object.fromEntries(readdirSync(copy).map((name) => [name, readFileSync(join(copy, name))]));
  }
  const restart = 'pragma wal_checkpoint(restart);';

  it.each([
    ['that holds all', [insert(3)], 3],
    ['that deletes rows', [insert(300), restart, 'delete from posts where id > 2;', 'vacuum;'], 2],
    ['with frames from before a checkpoint', [insert(300), restart, insert(1)], 301],
    ['with a transaction that is still open', [insert(3), 'begin;', 'delete from posts;', insert(900)], 3],
    ['that is empty', [insert(3), 'pragma wal_checkpoint(truncate);'], 3],
  ])('%s is read, in a folder, by name and in an archive', async (_, statements, records) => {
    const files = inUse(...statements);
    const archive = { 'a.tar': await tar(files) };
    for (const run of [runOnFiles(files), runOnFiles(files, { input: ['a.db'] }), runOnFiles(archive)])
      expect(await run).toMatchObject({ stats: { records, unusedFiles: 0 } });
  });

  it('ends at a torn frame, and is refused if its header is damaged', async () => {
    const files = inUse(insert(2), insert(3));
    files['a.db-wal'][files['a.db-wal'].length - 9] ^= 1;
    expect((await runOnFiles(files)).stats.records).toBe(2);
    files['a.db-wal'][13] ^= 1;
    await expect(runOnFiles(files)).rejects.toThrow('a.db: has a damaged -wal file');
  });

  it('is warned of where it cannot be paired', async () => {
    const files = inUse(insert(2), restart, insert(1));
    expect((await read(files['a.db'])).warnings).toEqual([expect.stringContaining('may have more rows in a -wal')]);
    const apart = { 'a.db': database(POSTS), 'b.db-wal': files['a.db-wal'] };
    await expect(runOnFiles(apart)).rejects.toThrow('b.db-wal: is a SQLite log');
  });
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
