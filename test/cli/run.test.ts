import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { expect, onTestFinished, test, vi } from 'vitest';
import { readBytes, writeBytes } from '../../shared/storage/objects.ts';
import { S3Storage } from '../../shared/storage/s3.ts';
import { runCli, startCli } from '../support/cli.ts';
import { jsonLines, tempFolder } from '../support/files.ts';
import { NAIVE_JOBS, naiveResults } from '../support/naive.ts';
import { someTweets } from '../support/random-tweets.ts';
import { startS3 } from '../support/s3.ts';
import { retweet, tweet } from '../support/tweets.ts';

const tweets = someTweets(300);
const content = jsonLines(tweets);
const EXACT = ['--jobs', NAIVE_JOBS.join(), '--top', 'all', '--json'];
const exact = naiveResults(tweets, { top: 'all' });

test.each([
  ['1', '5000', {}],
  ['3', '1777', {}],
  ['2', '64KB', { TALLYBIRD_JSON_READER: 'reference' }],
])('%s workers on splits of %s give the exact rows and leave nothing behind (%j)', async (workers, splitSize, env) => {
  const cwd = tempFolder({ 'a.jsonl': content });
  const { stdout } = await runCli(
    ['run', 'a.jsonl', ...EXACT, '--workers', workers, '--split-size', splitSize, '--partitions', workers],
    { cwd, env: { ...env, TMPDIR: cwd } },
  );
  expect(JSON.parse(stdout).results).toEqual(exact);
  expect(readdirSync(cwd)).toEqual(['a.jsonl']);
});

test('reads standard input, compressed too', async () => {
  expect(JSON.parse((await runCli(['run', '-', ...EXACT], { input: gzipSync(content) })).stdout).results).toEqual(
    exact,
  );
});

test('reads from and writes to S3', async () => {
  const s3 = await startS3();
  onTestFinished(s3.stop);
  const storage = new S3Storage(s3.client);
  await writeBytes(storage, 's3://bucket/in/a b+c%20é.jsonl', content);
  const args = [
    'run',
    's3://bucket/in/*.jsonl',
    ...EXACT,
    '--split-size',
    '30KB',
    '--workers',
    '2',
    '--out',
    's3://bucket/out',
  ];
  const { stdout } = await runCli(args, { env: s3.env });
  expect(JSON.parse(stdout).results).toEqual(exact);
  expect(String(await readBytes(storage, 's3://bucket/out/summary.json'))).toBe(stdout);
});

test('a local run loads no AWS SDK', async () => {
  const { status, stderr } = await runCli(['run', 'samples/tweets.jsonl', '--out', join(tempFolder(), 'out')], {
    env: { NODE_DEBUG: 'esm,module' },
  });
  expect(status).toBe(0);
  expect(stderr).toContain('csv-stringify');
  expect(stderr).not.toMatch(/node_modules\/@(aws-sdk|smithy)/);
});

test("--out refuses an occupied folder, and --force replaces results but not the user's files", async () => {
  const cwd = tempFolder({ 'a.jsonl': content, 'out/notes.txt': 'mine' });
  const run = (...flags) => runCli(['run', 'a.jsonl', '--out', 'out', ...flags], { cwd });
  expect(await run()).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^error: out: already holds files.*--force\n$/),
  });
  await run('--force', '--lang', 'es');
  expect(readdirSync(join(cwd, 'out'))).toContain('filter-es.jsonl');
  await run('--force', '--jobs', 'users');
  expect(readdirSync(join(cwd, 'out'))).toEqual([
    'methods.md',
    'notes.txt',
    'report.html',
    'summary.json',
    'users.csv',
  ]);
});

test("a post's text stays text in the terminal and in CSV", async () => {
  const text = '=1+1 \u001b[2J\u009b31m\u202e @x;=2+2\r-3';
  const cwd = tempFolder({ 'a\u001b.jsonl': `${jsonLines([tweet({ text }), retweet(tweet({ text }))])}{"cut` });
  const tables = await runCli(['run', '.', '--out', 'out'], { cwd });
  const json = await runCli(['run', 'a\u001b.jsonl', '--json'], { cwd });
  expect(tables.stdout).toContain('=1+1');
  expect((tables.stdout + tables.stderr).replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
  expect(json.stdout.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
  expect(JSON.parse(json.stdout).results.retweets[0].text).toBe(text);
  const cells = (name) => parse(readFileSync(join(cwd, 'out', name)), { bom: true }).flat();
  expect(cells('retweets.csv')).toContain(`'${text}`);
  expect(cells('bigrams.csv').filter((cell) => /^[=+@-]/.test(cell))).toEqual([]);
});

test.each([
  [['nope.jsonl'], 2, /nope\.jsonl: no such file/],
  [['*.csv'], 2, /\*\.csv: matches no file/],
  [['a.jsonl', '--jobs', 'bigram'], 2, /unknown job "bigram": choose from filter, bigrams/],
  [['a.jsonl', '--lang', 'Spanish'], 2, /unknown language "Spanish": use its code, "es"/],
  [['a.jsonl', '--lang', 'Romanian'], 2, /use its code, "ro"/],
  [['a.jsonl', '--lang', 'spa'], 2, /use its code, "es"/],
  [['a.jsonl', '--lang', 'xx'], 2, /unknown language "xx"/],
  [['a.jsonl', '--cache', 'a.jsonl/cache'], 2, /a\.jsonl: is a file, and a folder is needed/],
  [['a.jsonl', '--out', 'a.jsonl'], 2, /is a file/],
  [['a.jsonl', 'junk.bin', '--out', 'out'], 1, /junk\.bin: .*no known format/],
  [['a.jsonl', 'cut.gz', '--out', 'out', '--workers', '2'], 1, /cut\.gz: .*cut off/],
])('run %j fails with one line and no results', async (args, status, message) => {
  const cwd = tempFolder({
    'a.jsonl': content,
    'junk.bin': Buffer.from([0, 1, 2, 255, 0, 0, 7, 9]),
    'cut.gz': gzipSync(content).subarray(0, 2000),
  });
  const done = await runCli(['run', ...args], { cwd });
  expect(done).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(/^error: [^\n]*\n$/) });
  expect(done.stderr).toMatch(message);
  expect(existsSync(join(cwd, 'out'))).toBe(false);
});

test('Ctrl-C leaves no results and no temporary files, and --cache resumes', async () => {
  const cwd = tempFolder({ 'a.jsonl': content.repeat(4) });
  const scratch = tempFolder();
  const args = [
    'run',
    'a.jsonl',
    '--out',
    'out',
    '--cache',
    'cache',
    '--workers',
    '1',
    '--split-size',
    '600',
    '--json',
  ];
  const { child, done } = startCli(args, { cwd, env: { TMPDIR: scratch } });
  await vi.waitFor(() => expect(readdirSync(join(cwd, 'cache'), { recursive: true }).length).toBeGreaterThan(8), {
    timeout: 60_000,
    interval: 2,
  });
  child.kill('SIGINT');
  expect(await done).toMatchObject({ status: 130, stdout: '', stderr: '' });
  expect([readdirSync(cwd), readdirSync(scratch)]).toEqual([['a.jsonl', 'cache'], []]);

  const { stats } = JSON.parse((await runCli(args, { cwd })).stdout);
  expect(stats.records).toBe(1200);
  expect(stats.reusedBytes).toBeGreaterThan(0);
});

test('--dry-run gives the plan and a model of time and cost, and writes nothing', async () => {
  const cwd = tempFolder({ 'a.jsonl': content });
  const { stdout } = await runCli(['run', 'a.jsonl', '--dry-run', '--split-size', '1000', '--out', 'out'], { cwd });
  expect(stdout).toMatch(
    /\d+ mappers, \d+ mergers, 1 combiner\n.*about \d+ s on AWS.*\n.*about \$0\.\d+.*uploaded files.*\n.*\n.*model/,
  );
  expect(readdirSync(cwd)).toEqual(['a.jsonl']);
});

test('a wrong flag is named, with a pointer to --help', async () => {
  expect(await runCli(['run', 'a.jsonl', '--top', '0'])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/--top.*whole number above 0.*\n.*--help/),
  });
});

test('--lang warns that it selects nothing among news', async () => {
  expect((await runCli(['run', 'samples/news.xml', '--lang', 'es'])).stderr).toMatch(
    /^warning: --lang selects among posts only/,
  );
});
