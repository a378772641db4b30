import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { readBytes } from '../../shared/storage/objects.ts';
import { runCli } from '../support/cli.ts';
import { jsonLines, tempFolder } from '../support/files.ts';
import { someTweets } from '../support/random-tweets.ts';
import { example, execute, fanOut, inBucket, localResults, storage, summaryOf, upload } from './runs.ts';

const tweets = jsonLines(someTweets(2000));
const CORPUS_FILES = ['sample-2017-01-26.jsonl', 'sample-2019-07-03-0630.jsonl'].map(
  (name) => `../shared/corpus/twitter-v1/${name}`,
);

test('an execution fans out in every Map and gives the local rows and filtered posts', async () => {
  await upload('uploads/fan-out/tweets.jsonl', tweets);
  const splitSize = Math.ceil(Buffer.byteLength(tweets) / 70);
  const execution = await execute({
    ...example('tweets'),
    input: ['uploads/fan-out/'],
    top: 'all',
    splitSize,
    partitions: 4,
  });
  expect(execution.status, execution.cause).toBe('SUCCEEDED');
  expect(await fanOut(execution)).toMatchObject({ Map: 70, Merge: 3, Combine: 4 });

  const folder = tempFolder({ 'tweets.jsonl': tweets });
  const flags = [
    '--jobs',
    'filter,bigrams,retweets,hashtags',
    '--lang',
    'en,es,ca',
    '--top',
    'all',
    '--out',
    join(folder, 'out'),
  ];
  const summary = await summaryOf(execution);
  expect(summary.results).toEqual(await localResults(join(folder, 'tweets.jsonl'), ...flags));
  expect(summary.cloud).toMatchObject({
    lambdaCalls: expect.toSatisfy((calls) => calls >= 79),
    estimatedDollars: expect.any(Number),
  });
  for (const name of ['filter-es.jsonl', 'bigrams.csv']) {
    expect(String(await readBytes(storage, summary.request.output + name))).toBe(
      readFileSync(join(folder, 'out', name), 'utf8'),
    );
  }
});

test('run --cloud uploads local files, prints the same tables and fetches the results', async () => {
  const cwd = tempFolder({ 'a b+c%20é.jsonl': tweets, 'more.jsonl.gz': gzipSync(tweets) });
  const args = ['run', 'a b+c%20é.jsonl', 'more.jsonl.gz', '--lang', 'es'];
  const cloud = await runCli([...args, '--cloud', '--out', 'cloud'], { cwd });
  const local = await runCli([...args, '--out', 'local'], { cwd });
  const tables = ({ stdout }) => stdout.slice(0, stdout.indexOf('4,000 records'));
  expect(cloud.status, cloud.stderr).toBe(0);
  expect(tables(cloud)).toContain('Bigrams: Spanish');
  expect(tables(cloud)).toBe(tables(local));
  expect(readdirSync(join(cwd, 'cloud'))).toEqual(readdirSync(join(cwd, 'local')));
});

test.runIf(CORPUS_FILES.every(existsSync))('real tweets give the local rows', async () => {
  const args = [...CORPUS_FILES, '--lang', 'en,es,id,ja', '--top', '50'];
  expect(await localResults(...args, '--cloud', '--split-size', '4MB', '--partitions', '3')).toEqual(
    await localResults(...args),
  );
});

test.concurrent.each([
  [{ input: ['uploads/nothing-here/'] }, /uploads\/nothing-here\/: no such file/],
  [{ input: ['input/'], language: ['es'] }, /unknown key "language"/],
  [{ input: ['s3://another-bucket/tweets/'] }, /another-bucket.*"readLocations"/],
  [{ input: ['input/'], output: 'input/results/' }, /"writeLocations"/],
])('the execution for %j fails with its cause', async (request, cause) => {
  const execution = await execute(request);
  expect(execution.status).toBe('FAILED');
  expect(JSON.parse(execution.cause).errorMessage).toMatch(cause);
});

test('a cut-off file fails run --cloud with one line that names it, and leaves no results', async () => {
  const cwd = tempFolder({ 'good.jsonl': tweets, 'cut.jsonl.gz': gzipSync(tweets).subarray(0, 5000) });
  const { status, stderr } = await runCli(['run', '.', '--cloud', '--out', inBucket('results/cut/')], { cwd });
  expect(status).toBe(1);
  expect(stderr).toMatch(/^Started arn:.*\nTo follow .*\nerror: .*cut\.jsonl\.gz: .*cut off.*\n$/);
  expect(await storage.list(inBucket('results/cut/')).next()).toMatchObject({ done: true });
});

test.each([
  ['topics', ['news.gkg.csv'], ['--from', '2026-03-02', '--to', '2026-03-03', '--exclude', 'Riverside Book Fair']],
  ['entities', ['news.xml', 'news.txt'], ['--heuristic', 'names']],
])('the %s example gives the local rows', async (job, names, flags) => {
  for (const name of names) await upload(`uploads/${job}/${name}`, readFileSync(`samples/${name}`));
  const execution = await execute({
    ...example(job),
    input: [`uploads/${job}/`],
    top: 'all',
    splitSize: 1000,
    partitions: 3,
  });
  expect(execution.status, execution.cause).toBe('SUCCEEDED');
  const { results } = await summaryOf(execution);
  expect(results[job].length).toBeGreaterThan(5);
  expect(results).toEqual(
    await localResults(...names.map((name) => `samples/${name}`), '--jobs', job, '--top', 'all', ...flags),
  );
});

test("the checklist's command finds the same rows on the stack as on this machine", async () => {
  const { stdout } = await promisify(execFile)(process.execPath, ['scripts/check-deployment.mjs']);
  expect(stdout).toMatch(/^(?:.*: the same [1-9]\d+ rows in \d+ rankings\n){3}$/);
});
