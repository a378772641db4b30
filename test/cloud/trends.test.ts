import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { ReceiveMessageCommand, SQSClient } from '@aws-sdk/client-sqs';
import { App, Stack } from 'aws-cdk-lib';
import { afterAll, expect, test } from 'vitest';
import { readBytes, readJson, writeBytes } from '../../shared/storage/objects.ts';
import { dayAfter, dayAt } from '../../shared/text/days.ts';
import { everyProp } from '../infra/every-prop.ts';
import { runCli } from '../support/cli.ts';
import { postsOn } from '../support/days.ts';
import { jsonLines, tempFolder } from '../support/files.ts';
import { rowsIn, unordered } from '../support/tables.ts';
import { cdk } from './cdk.ts';
import { eventually, localResults, storage } from './runs.ts';

const APP = ['--app', 'node test/cloud/trends-app.mjs'];
const outputs = await cdk(['deploy', ...APP], { env: process.env });
// Its schedules would go on taking the emulator's time.
afterAll(() => cdk(['destroy', '--force', ...APP], { env: process.env }));

const root = `s3://${outputs.BucketName}/team/trends`;
const today = dayAt(Date.now());
const week = Array.from({ length: 7 }, (_, index) => dayAfter(today, index - 9));
const archive = {};

async function store(day, count) {
  archive[`${day}.jsonl`] = jsonLines(postsOn(day, count));
  await writeBytes(
    storage,
    `s3://${outputs.ArchiveName}/posts/${day.replaceAll('-', '/')}/a.jsonl`,
    archive[`${day}.jsonl`],
  );
}
// With today, the schedule finds its input also if midnight passes.
for (const day of [...week, dayAfter(today, -1), today]) await store(day, 20);

const events = [];
const eventWith = (wanted) =>
  eventually(async () => {
    const receive = new ReceiveMessageCommand({
      QueueUrl: outputs.FinishedUrl,
      MaxNumberOfMessages: 10,
      VisibilityTimeout: 3600,
    });
    const { Messages = [] } = await new SQSClient().send(receive);
    events.push(...Messages.map(({ Body }) => JSON.parse(Body).detail));
    const found = events.find((event) => expect.objectContaining(wanted).asymmetricMatch(event));
    expect(found).toBeDefined();
    return found;
  });

const onStack = (...args) => runCli([...args, '--stack', 'Trends']);
const backfill = (from, to, ...flags) => onStack('backfill', 'daily', '--from', from, '--to', to, ...flags);

async function fetched(folder) {
  const files = {};
  for await (const { location } of storage.list(folder))
    files[location.slice(folder.length)] = await readBytes(storage, location);
  return tempFolder(files);
}

async function expectWeekAsLocal(tables) {
  const flags = ['--jobs', 'hashtags,timeline', '--top', 'all', '--by', 'day', '--from', week[0], '--to', week[6]];
  for (const [job, rows] of Object.entries(await localResults(tempFolder(archive), ...flags))) {
    const stored = (await rowsIn(tables, job)).filter(({ period }) => week.includes(period));
    expect(rows.length).toBeGreaterThanOrEqual(7);
    expect(unordered(stored)).toEqual(unordered(rows));
  }
}

test.each(['daily', 'spanish'])('the question %s runs on its schedule, and its event arrives', async (question) => {
  const event = await eventWith({ question, status: 'succeeded' });
  expect(event).toMatchObject({
    stack: 'Trends',
    complete: true,
    error: null,
    run: expect.stringMatching(/^scheduled-/),
  });
  const latest = await readJson(storage, `${root}/results/questions/${question}/latest.json`);
  for (const { results } of [event, latest]) expect(results).toContain(`${root}/results/questions/${question}/`);
  const { request, results } = await readJson(storage, latest.summary);
  if (question === 'daily') expect(results.timeline).toEqual([{ language: 'all', period: request.from, count: 20 }]);
  else expect(new Set(results.users.map(({ language }) => language))).toEqual(new Set(['es']));
});

test('a week is backfilled, one day twice, and DuckDB reads the rows of a local run by day', async () => {
  const first = await backfill(week[0], week[6]);
  expect(first, first.stderr).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^0 days done already; 7 runs/),
  });
  await store(week[2], 33);
  expect((await backfill(week[0], week[6])).stdout).toMatch(/^7 days done already; 0 runs/);
  expect(await backfill(week[2], week[2], '--force')).toMatchObject({ status: 0 });
  await expectWeekAsLocal(await fetched(`${root}/tables/daily/`));
});

test('run --cloud fills a local folder of tables', async () => {
  const tables = join(tempFolder(), 'tables');
  const flags = ['--jobs', 'hashtags,timeline', '--top', 'all', '--tables', tables];
  const { status, stderr } = await onStack('run', tempFolder(archive), '--cloud', ...flags);
  expect(status, stderr).toBe(0);
  await expectWeekAsLocal(tables);
});

test("a corrupt upload's event, and the list of runs, give the cause", async () => {
  await writeBytes(storage, `${root}/input/cut.gz`, gzipSync(jsonLines(postsOn(today, 300))).subarray(0, 500));
  const event = await eventWith({ run: expect.stringMatching(/^upload-cut/) });
  expect(event).toMatchObject({ question: null, status: 'failed', complete: false, results: null });
  expect(event.error).toMatch(/input\/cut\.gz: .*cut off/);
  expect((await onStack('runs', '--last', '100')).stdout).toContain(event.error);
  expect(events.filter(({ run }) => !/^(?:scheduled|backfill|run|upload)-/.test(run))).toEqual([]);
});

test('the template with every prop passes cfn-lint and asl-validator', async () => {
  const app = new App({ outdir: tempFolder() });
  everyProp(new Stack(app, 'Own'));
  const { templateFullPath } = app.synth().getStackByName('Own');
  const { stdout } = await promisify(execFile)(process.execPath, [
    'scripts/check-template.mjs',
    templateFullPath,
  ]).catch((failed) => failed);
  expect(stdout).toMatch(/^\S+: valid for/);
});
