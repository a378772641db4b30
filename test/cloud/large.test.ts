// What only a large run needs, brought on by a small split size.
import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { loadReceipt } from '../../shared/batch/partials/receipt.ts';
import { splitOutputs } from '../../shared/batch/plan/store.ts';
import { readJson } from '../../shared/storage/objects.ts';
import { tar } from '../bytes/packing.ts';
import { through } from '../bytes/tools.ts';
import { runCli } from '../support/cli.ts';
import { jsonLines, tempFolder } from '../support/files.ts';
import { someTweets } from '../support/random-tweets.ts';
import { tweet } from '../support/tweets.ts';
import { executionsNamed, fanOut, inBucket, storage } from './runs.ts';

/** Runs these files on the stack and here, expects equal result files, and returns the run's name and its tasks. */
async function tasksOfEqualRuns(files, flags) {
  const cwd = tempFolder(files);
  const run = async (...more) => {
    const { status, stderr } = await runCli(['run', ...Object.keys(files), ...flags.split(' '), ...more], { cwd });
    expect(status, stderr).toBe(0);
    return stderr;
  };
  const [executionArn] = /arn:aws:states:[\w:-]+/.exec(await run('--cloud', '--out', 'cloud'));
  await run('--out', 'local');
  const read = (folder, name) => readFileSync(join(cwd, folder, name));
  const names = readdirSync(join(cwd, 'local'));
  expect(readdirSync(join(cwd, 'cloud'))).toEqual(names);
  // These two also say where and when they were made.
  for (const name of names.filter((name) => !['summary.json', 'report.html', 'methods.md'].includes(name)))
    expect(read('cloud', name).equals(read('local', name)), name).toBe(true);
  const resultsIn = (folder) => JSON.parse(read(folder, 'summary.json')).results;
  expect(resultsIn('cloud')).toEqual(resultsIn('local'));
  return { ...(await fanOut({ executionArn })), runId: executionArn.split(':').at(-1) };
}

test('filtered posts and an export are joined in parallel, and equal the local files byte for byte', async () => {
  const padded = someTweets(1500).map((post, index) => ({
    ...post,
    lang: index % 4 ? 'en' : 'es',
    padding: 'x'.repeat(16_000),
  }));
  const flags = '--jobs filter --lang en,es --keep-original --export csv --split-size 4MB';
  expect((await tasksOfEqualRuns({ 'tweets.jsonl': jsonLines(padded) }, flags)).Join).toBeGreaterThan(2);
});

test('whole rankings and networks are rendered in parallel, and equal the local files', async () => {
  const newWords = (number) => Array.from({ length: 100 }, (_, at) => `w${number}x${at}`).join(' ');
  const wordy = Array.from({ length: 300 }, (_, number) => tweet({ text: newWords(number) }));
  const files = { 'tweets.jsonl': jsonLines([...someTweets(1000), ...wordy]) };
  const flags = '--jobs bigrams,mentionNetwork,posts --top all --by hour --split-size 150000 --partitions 2';
  expect((await tasksOfEqualRuns(files, flags)).Render).toBeGreaterThan(2);
});

test('a tar of bzip2 members goes to many mappers', async () => {
  const members = Array.from({ length: 12 }, (_, minute) => [
    `2019/07/03/06/${minute}.json.bz2`,
    through('bzip2', jsonLines(someTweets(200, minute))),
  ]);
  const archive = await tar(Object.fromEntries(members));
  const flags = `--lang en,es --top 50 --split-size ${Math.ceil(archive.length / 6)}`;
  expect((await tasksOfEqualRuns({ 'day.tar': archive }, flags)).Map).toBe(6);
});

test('a zstd file with a long window is counted by the larger mapper', async () => {
  // The planner does not look into a file of less than 1 MiB.
  const padded = someTweets(300).map((post) => ({ ...post, padding: randomBytes(5000).toString('base64') }));
  const files = { 'RC_2020-01.zst': through('zstd --long=31', jsonLines(padded)) };
  const { runId } = await tasksOfEqualRuns(files, '--top 50');
  const [output] = await splitOutputs(storage, await readJson(storage, inBucket(`work/${runId}/plan.json`)));
  const { usage } = await loadReceipt(storage, output);
  expect((1024 * usage.gigabyteSeconds) / usage.seconds).toBeCloseTo(3008);
});

test('a file that no Lambda can finish is refused by its name, before it is uploaded', async () => {
  const cwd = tempFolder({ dump: gzipSync(jsonLines(someTweets(300))) });
  // The hole takes no room on the disk.
  truncateSync(join(cwd, 'dump'), 40e9);
  const started = await executionsNamed('run-');
  const { status, stderr } = await runCli(['run', 'dump', '--cloud'], { cwd });
  expect(status).toBe(1);
  expect(stderr).toMatch(/^error: .*dump: one mapper would have to read 40\.0 GB .* cut it up with: gzip -dc/);
  expect(await executionsNamed('run-')).toHaveLength(started.length);
  for await (const { location } of storage.list(inBucket('uploads/'))) expect(location).not.toMatch(/dump$/);
});
