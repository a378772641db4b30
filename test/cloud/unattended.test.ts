import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { readJson } from '../../shared/storage/objects.ts';
import { jsonLines, tempFolder } from '../support/files.ts';
import { someTweets } from '../support/random-tweets.ts';
import { UPLOAD_RUNS } from './emulator.ts';
import {
  contentsOf,
  eventually,
  example,
  execute,
  executionsNamed,
  finished,
  inBucket,
  localResults,
  storage,
  summaryOf,
  upload,
} from './runs.ts';

const BURST = Number(process.env.BURST_UPLOADS ?? 16);
const uploaded = {};

async function drop(name, content) {
  uploaded[name] = content;
  await upload(`input/${name}`, content);
}

async function runsOf(prefix, count) {
  const started = await eventually(async () => {
    const executions = await executionsNamed(prefix);
    expect(executions).toHaveLength(count);
    return executions;
  });
  const ended = [];
  for (const { executionArn } of started) ended.push(await finished(executionArn));
  return ended;
}

test('an upload leads to results with no other action, and a new version to new ones', async () => {
  const name = 'a b+c%20é.jsonl';
  await drop(name, jsonLines(someTweets(50)));
  const [first] = await runsOf('upload-a-b-c-20-jsonl', 1);
  expect(first.status, first.cause).toBe('SUCCEEDED');
  expect((await summaryOf(first)).results).toEqual(await localResults(tempFolder(uploaded)));

  await drop(name, jsonLines(someTweets(60)));
  const summaries = await Promise.all((await runsOf('upload-a-b-c-20-jsonl', 2)).map(summaryOf));
  expect(summaries.map(({ stats }) => stats.records).sort()).toEqual([50, 60]);
});

test('a burst of uploads finishes with none lost, and never has more runs going than the setting allows', async () => {
  await Promise.all(
    Array.from({ length: BURST }, (_, index) => drop(`burst-${index}.jsonl`, jsonLines(someTweets(100, index)))),
  );
  const runs = await runsOf('upload-burst-', BURST);
  expect(runs.filter(({ status }) => status !== 'SUCCEEDED')).toEqual([]);
  const goingAt = (time) => runs.filter(({ startDate, stopDate }) => startDate <= time && time < stopDate).length;
  expect(Math.max(...runs.map(({ startDate }) => goingAt(startDate)))).toBe(UPLOAD_RUNS);
});

test('the schedule publishes the whole prefix under a date and points to it', async () => {
  const summary = await eventually(async () => {
    const latest = await readJson(
      storage,
      (await readJson(storage, inBucket('results/scheduled/latest.json'))).summary,
    );
    expect(latest.stats.files).toBe(BURST + 1);
    return latest;
  });
  expect(summary.request.output).toMatch(/\/results\/scheduled\/\d{4}-\d\d-\d\dT[\d-]+Z\/$/);
  expect(summary.results).toEqual(await localResults(tempFolder(uploaded)));
});

test('the next scheduled run finds nothing changed, and writes no copy', async () => {
  const folder = inBucket('results/scheduled/');
  const earlier = new Set((await executionsNamed('scheduled-')).map(({ executionArn }) => executionArn));
  for (const executionArn of earlier) await finished(executionArn);
  const before = await contentsOf(folder);
  const next = await eventually(async () => {
    const found = (await executionsNamed('scheduled-')).find(({ executionArn }) => !earlier.has(executionArn));
    expect(found).toBeDefined();
    return finished(found.executionArn);
  });
  const { summary } = JSON.parse(before[`${folder}latest.json`]);
  expect(JSON.parse(next.output)).toMatchObject({ unchanged: true, summary });
  expect(await contentsOf(folder)).toEqual(before);
});

test('after one small file is added, a run reuses at least 95% of the bytes and equals a fresh one', async () => {
  await drop('burst-10a.jsonl', jsonLines(someTweets(5)));
  const { stats, results } = await summaryOf(await execute(example('everything')));
  expect(stats.files).toBe(BURST + 2);
  expect(stats.reusedBytes / stats.bytes).toBeGreaterThanOrEqual(0.95);
  expect(results).toEqual(await localResults(tempFolder(uploaded)));
});

test('a corrupt upload fails its execution with its name', async () => {
  await drop('corrupt.jsonl.gz', gzipSync(jsonLines(someTweets(300))).subarray(0, 900));
  const [run] = await runsOf('upload-corrupt', 1);
  expect(run.status).toBe('FAILED');
  expect(JSON.parse(run.cause).errorMessage).toMatch(/input\/corrupt\.jsonl\.gz: .*cut off/);
});

test('results started no run of their own', async () => {
  expect(await executionsNamed('upload-')).toHaveLength(BURST + 4);
  for (const name of Object.keys(uploaded)) await storage.remove(inBucket(`input/${name}`));
});
