import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { run } from '../../dist/index.js';
import { parseRequest } from '../../shared/request.ts';
import { runCli } from '../support/cli.ts';
import { jsonLines, tempFolder } from '../support/files.ts';
import { tweet } from '../support/tweets.ts';

const FIRST = tweet({ id: '1', user: '7', text: '🚂 🚂 all aboard', created_at: '2026-06-15T10:00:00Z' });
const SECOND = tweet({ id: '2', user: '8', text: '🚂 and 👩‍🚀', created_at: '2026-06-16T10:00:00Z' });
const POSTS = jsonLines([FIRST, SECOND, SECOND]);
const EMOJI = readFileSync('examples/emoji.mjs', 'utf8');
const jobWith = (fields) => `export default { name: 'mine', columns: ['thing'], keys: () => [['a']], ${fields} };`;

function project(files) {
  const folder = tempFolder({ 'posts.jsonl': POSTS, ...files });
  const at = (name) => join(folder, name);
  const jobFiles = [at(Object.keys(files)[0])];
  const ask = (request, options) => run({ input: [at('posts.jsonl')], jobFiles, ...request }, options);
  return { folder, at, ask };
}

const cellsOf = (rows) => rows.map((row) => Object.values(row).slice(1).join(' '));

test('a job file runs beside the default jobs, or beside the named ones, with every option of the engine', async () => {
  const { ask, at } = project({ 'emoji.mjs': EMOJI });
  const { results } = await ask({ output: at('out') });
  expect(results.emoji[0]).toEqual({ language: 'all', emoji: '🚂', count: 4 });
  expect(Object.keys(results)).toEqual(expect.arrayContaining(['words', 'timeline']));
  expect(readFileSync(at('out/emoji.csv'), 'utf8')).toContain('all,👩‍🚀,2');
  expect(readFileSync(at('out/report.html'), 'utf8')).toContain('"Emoji"');
  expect(Object.keys((await ask({ jobs: ['users'] })).results)).toEqual(['users', 'emoji']);

  const rows = async (request) => cellsOf((await ask({ jobs: ['emoji'], ...request })).results.emoji);
  expect(await rows({ unique: true })).toEqual(['🚂 3', '👩‍🚀 1']);
  expect(await rows({ count: 'accounts' })).toEqual(['🚂 2', '👩‍🚀 1']);
  expect(await rows({ by: 'day', top: 1 })).toEqual(['2026-06-15 🚂 2', '2026-06-16 👩‍🚀 2']);
  expect(await rows({ match: ['aboard'] })).toEqual(['🚂 2']);
});

test('the examples run from the command, on worker threads too', async () => {
  const examples = ['emoji.mjs', 'who-shares.ts', 'acronyms.mjs'].flatMap((name) => ['--job-file', `examples/${name}`]);
  const { at } = project({ 'unused.txt': '' });
  const inputs = [at('posts.jsonl'), 'samples/week.jsonl', 'samples/news.xml', 'samples/news.txt'];
  const flags = ['--jobs', 'emoji', '--workers', '2', '--split-size', '30000', '--json'];
  const { stdout, stderr } = await runCli(['run', ...inputs, ...examples, ...flags]);
  const { results } = JSON.parse(stdout || stderr);
  expect(results.emoji[0]).toEqual({ language: 'all', emoji: '🚂', count: 4 });
  expect(results.whoShares[0]).toEqual({ language: 'all', handle: 'copper_kettle', site: 'gazette.example', count: 3 });
  expect(cellsOf(results.acronyms)).toEqual(['NASA 2', 'FIFA 1', 'UNESCO 1']);
});

test('a job on articles is not counted by accounts, which it has none of', async () => {
  const request = { input: ['samples/news.xml'], jobFiles: ['examples/acronyms.mjs'], jobs: ['acronyms'] };
  const { results, warnings } = await run({ ...request, count: 'accounts' });
  expect(cellsOf(results.acronyms)).toEqual(['NASA 2', 'FIFA 1']);
  expect(warnings).toEqual([expect.stringContaining('--count had no effect')]);
});

test('a change to the file, to its own imports or to a package is counted afresh', async () => {
  const job = (own) =>
    `import a from './a.json'; import b from 'b'; ${jobWith(`keys: () => [[\`\${a} \${b} ${own}\`]]`)}`;
  const { ask, at } = project({
    'job.ts': job(1),
    'a.json': '1',
    'node_modules/b/index.js': "require('node:os'); module.exports = 1;",
  });
  const cached = async () => {
    const { results, stats } = await ask({ jobs: ['mine'] }, { cache: at('cache') });
    return [results.mine[0].thing, stats.reusedBytes > 0];
  };
  expect(await cached()).toEqual(['1 1 1', false]);
  expect(await cached()).toEqual(['1 1 1', true]);
  writeFileSync(at('a.json'), '2');
  expect(await cached()).toEqual(['2 1 1', false]);
  writeFileSync(at('node_modules/b/index.js'), 'module.exports = 2;');
  expect(await cached()).toEqual(['2 2 1', false]);
  writeFileSync(at('job.ts'), job(2));
  expect(await cached()).toEqual(['2 2 2', false]);
});

test('a job that opens a file beside itself finds it, and is never answered from the cache', async () => {
  const opening =
    "import fs from 'node:fs'; const word = fs.readFileSync(new URL('word.txt', import.meta.url), 'utf8');";
  const { ask, at } = project({ 'job.mjs': opening + jobWith('keys: () => [[word]]'), 'word.txt': 'old' });
  await ask({ jobs: ['mine'] }, { cache: at('cache') });
  writeFileSync(at('word.txt'), 'new');
  const { results, warnings } = await ask({ jobs: ['mine'] }, { cache: at('cache') });
  expect(results.mine[0].thing).toBe('new');
  expect(warnings).toContainEqual(expect.stringContaining('--cache had no effect: job "mine" opens files'));
});

describe('a faulty job fails with one line', () => {
  test.each([
    ['keys: () => { throw new Error("no\\nmore"); }', /^job "mine" failed on .*posts.jsonl at byte 0: no$/],
    [
      'keys: (post) => post.id === "2" ? post.nothing.there : []',
      `posts.jsonl at byte ${Buffer.byteLength(jsonLines([FIRST]))}: Cannot read`,
    ],
    ['keys: () => ["a"]', /at byte 0: keys must return a list such as \[\[thing\], …\] .* one item was "a"$/],
    ['keys: () => [[1]]', /one item was \[1\]$/],
    ['keys: () => [["a", "b"]]', /one item was \["a","b"\]$/],
    ['keys: () => [new Array(1)]', /one item was \[null\]$/],
    ['keys: () => "a"', /it returned "a"$/],
    ['keys: () => {}', /it returned undefined$/],
    ['keys: async () => { throw 1; }', /it returned a promise$/],
    ['name: "Hashtags"', /job.mjs: job "Hashtags" takes a built-in name/],
    ['name: "export"', /takes a built-in name/],
    ['name: "../up"', /"name" must start with a letter/],
    ['name: "constructor"', /that name is reserved/],
    ['columns: ["count"]', /job "mine": "columns" cannot hold language, period, count/],
    ['columns: ["a", "a"]', /"columns" must be a list of different names/],
    ['reads: ["tweets"]', /"reads" must be a list of "post"/],
    ['colums: []', /"colums" is unknown/],
    ['title: missing', /job.mjs: the job file failed as it loaded: missing is not defined$/],
    ['title: (', /job.mjs: Unexpected .* \(job.mjs, line 1\)$/],
    ['title: await import("absent")', /job.mjs: Could not resolve "absent"/],
  ])('%s', async (fields, message) => {
    const { ask } = project({ 'job.mjs': jobWith(fields) });
    // A faulty job is no unreadable file, so nothing may pass over it.
    await expect(ask({ jobs: ['users'], skipUnreadable: true })).rejects.toThrow(message);
  });

  test('from a worker thread too', async () => {
    const { folder } = project({ 'job.mjs': jobWith('keys: () => { throw new Error("no"); }') });
    const { status, stderr } = await runCli(['run', 'posts.jsonl', '--job-file', 'job.mjs', '--workers', '1'], {
      cwd: folder,
    });
    expect([status, stderr]).toEqual([2, 'error: job "mine" failed on posts.jsonl at byte 0: no\n']);
  });

  test('as does a file that is missing, exports no job or repeats a name', async () => {
    const { ask, at } = project({
      'a.mjs': jobWith(''),
      'b.mjs': jobWith('name: "Mine"'),
      'c.mjs': 'export const a = 1;',
    });
    const withFiles = (...names) => ask({ jobFiles: names.map(at) });
    await expect(withFiles('d.mjs')).rejects.toThrow('d.mjs: there is no such job file');
    await expect(withFiles('c.mjs')).rejects.toThrow('c.mjs: a job file needs "export default');
    await expect(withFiles('a.mjs', 'b.mjs')).rejects.toThrow(
      /b.mjs: job "Mine" has the same name as the job in .*a.mjs/,
    );
  });
});

test('the request of an execution can neither point to code nor describe a job', () => {
  expect(() => parseRequest({ input: ['a'], jobFiles: ['s3://b/job.mjs'] })).toThrow('cannot point to code');
  expect(() => parseRequest({ input: ['a'], ownJobs: [{ name: 'a', fingerprint: '../a' }] })).toThrow('ownJobs');
});

test('"tallybird jobs" gives every job a line that fits a terminal, and marks the default ones', async () => {
  const lines = (await runCli(['jobs', '--job-file', 'examples/emoji.mjs'])).stdout.split('\n');
  expect(lines.filter((line) => line.length > 80)).toEqual([]);
  expect(lines).toEqual(
    expect.arrayContaining(
      [/^\* words /, /^ {2}rising /, /^ {2}sample /, /^\* emoji /].map((line) => expect.stringMatching(line)),
    ),
  );
});

describe('fields', () => {
  const asking = (expression) => ({ 'mine.mjs': jobWith(`keys: (post) => [[String(${expression})]]`) });
  const thingsOf = ({ results }) => results.mine.map(({ thing }) => thing);

  test('a job gets the common fields and any other, from JSON, CSV and Parquet', async () => {
    const { ask, at } = project({
      ...asking("[post.likes, post.views, post.field('kind'), post.field('coded.by'), post.field('nowhere').length]"),
      'posts.jsonl': jsonLines([tweet({ favorite_count: 4, coded: [{ by: 'ann' }, { by: 'bo' }] })]),
      'posts.csv': 'text,like_count,coded.by\nowls hunt,4,"ann,bo"\n',
    });
    await ask({ jobs: ['mine'], export: 'parquet', keepFields: ['likes', 'coded.by'], output: at('out') });
    for (const name of ['posts.jsonl', 'posts.csv', 'out/export.parquet'])
      expect(thingsOf(await ask({ jobs: ['mine'], input: [at(name)] }))[0].replace(' ', '')).toBe(
        '4,,original,ann,bo,0',
      );
  });

  test("a job's input is never that of an earlier run, and its hour is in the time zone", async () => {
    const { ask, at } = project({ ...asking("[post.field('input'), post.field('hour')]"), 'in/a': jsonLines([FIRST]) });
    for (const [input, thing] of [
      ['in', 'in,12'],
      ['in/a', 'a,12'],
    ]) {
      const summary = await ask(
        { jobs: ['mine'], input: [at(input)], timezone: 'Europe/Madrid' },
        { cache: at('cache') },
      );
      expect([thingsOf(summary), summary.warnings]).toEqual([[thing], []]);
    }
  });

  test("with pseudonyms, a job gets a field of the source's own only if it is revealed", async () => {
    const { ask, at } = project({ ...asking("post.field('user.screen_name')"), key: 'a made-up key of some length' });
    await expect(ask({ pseudonymise: at('key'), skipUnreadable: true })).rejects.toThrow('also name it in --reveal');
    expect(thingsOf(await ask({ pseudonymise: at('key'), reveal: ['user.screen_name'] }))).toEqual(['user8', 'user7']);
  });

  test("the jobs' own fields are no names", async () => {
    await expect(project(asking("post.field(':parentId')")).ask()).rejects.toThrow('field() needs the name of a field');
  });
});
