import { readdirSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { readJson, writeBytes, writeJson } from '../../../shared/storage/objects.ts';
import { S3Storage } from '../../../shared/storage/s3.ts';
import { listen } from '../../functions/deployed.ts';
import { runCli } from '../../support/cli.ts';
import { runEngine } from '../../support/engine.ts';
import { jsonLines, tempFolder } from '../../support/files.ts';
import { someTweets } from '../../support/random-tweets.ts';
import { startS3 } from '../../support/s3.ts';

const s3 = await startS3();
afterAll(s3.stop);
const storage = new S3Storage(s3.client);
const MACHINE = 'arn:aws:states:us-east-1:1:stateMachine:M';
const OUTPUTS = Object.entries({ BucketName: 'bucket', StateMachineArn: MACHINE })
  .map(([key, value]) => `<member><OutputKey>${key}</OutputKey><OutputValue>${value}</OutputValue></member>`)
  .join('');
const STACK = `<R><DescribeStacksResult><Stacks><member><Outputs>${OUTPUTS}</Outputs></member></Stacks></DescribeStacksResult></R>`;

const results = 's3://bucket/results/done/';
await writeBytes(storage, 's3://bucket/input/a.jsonl', jsonLines(someTweets(20)));
await runEngine(
  { input: ['s3://bucket/input/'], jobs: ['hashtags'], output: results.slice(0, -1) },
  { storage, scratch: 's3://bucket/scratch' },
);
const SUCCEEDED = { status: 'SUCCEEDED', output: JSON.stringify({ results, summary: `${results}summary.json` }) };

/** Runs the command against a Step Functions that gives these answers to DescribeExecution in turn. A string is an error. */
async function runAgainst(answers, args, others = {}) {
  const endpoint = await listen(async (request, response) => {
    const action = request.headers['x-amz-target']?.split('.')[1];
    const body = await text(request);
    if (!action) return response.end(STACK);
    const next = () => (answers.length > 1 ? answers.shift() : answers[0]);
    const answer = action === 'DescribeExecution' ? next() : await others[action]?.(JSON.parse(body));
    if (typeof answer === 'object') return response.end(JSON.stringify(answer));
    response.writeHead(400).end(JSON.stringify({ __type: answer ?? 'ThrottlingException', message: answer }));
  });
  return runCli(args, { env: { ...s3.env, AWS_ENDPOINT_URL: endpoint } });
}

const RUN = ['run', 's3://bucket/input/', '--cloud'];
const starting = {
  async StartExecution({ name }) {
    await writeJson(storage, `s3://bucket/work/${name}/plan.json`, { warnings: ['a word from the planner'] });
    return { executionArn: 'arn' };
  },
};

test("run --cloud prints the ARN and the planner's warnings, and outlasts an unknown execution and throttling", async () => {
  const answers = ['ExecutionDoesNotExist', { status: 'RUNNING' }, 'ThrottlingException', SUCCEEDED];
  const { status, stdout, stderr } = await runAgainst(answers, RUN, starting);
  expect(stderr).toMatch(/^Started arn:aws:states:us-east-1:1:execution:M:(run-\S+)\n.*tallybird runs \1\n/);
  expect(stderr).toContain('warning: a word from the planner\n');
  expect([status, stdout]).toEqual([0, expect.stringContaining('20 records')]);
});

test('when its credentials expire, the command says how to follow the run again', async () => {
  const { status, stderr } = await runAgainst(['ExpiredTokenException'], [...RUN, '--stack', 'Second'], starting);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/error: .*"tallybird runs run-\S+ --stack Second"/)]);
});

test('runs NAME fetches the results of a run that something else started', async () => {
  const out = join(tempFolder(), 'out');
  const { status, stdout } = await runAgainst([SUCCEEDED], ['runs', 'upload-1', '--out', out]);
  expect([status, stdout]).toEqual([0, expect.stringContaining('20 records')]);
  expect(readdirSync(out)).toEqual(['hashtags.csv', 'methods.md', 'report.html', 'summary.json']);
});

const cause = JSON.stringify({ errorType: 'UsageError', errorMessage: 'replace its results with "force"' });

test.each([
  ['run-1', '--force'],
  ['upload-1', '"force"'],
])('the error of %s names %s, as whoever started it would', async (name, option) => {
  const { status, stderr } = await runAgainst([{ status: 'FAILED', cause }], ['runs', name]);
  expect([status, stderr]).toEqual([2, `error: replace its results with ${option}\n`]);
});

test('a name that no run has is refused', async () => {
  const { status, stderr } = await runAgainst(['ExecutionDoesNotExist'], ['runs', 'typo']);
  expect([status, stderr]).toEqual([2, expect.stringContaining('there is no run "typo"')]);
});

test('runs lists whole names, and the reason of each failure', async () => {
  const name = `upload-${'x'.repeat(70)}`;
  const ListExecutions = () => ({ executions: [{ name, status: 'FAILED', startDate: 60, stopDate: 75 }] });
  const { stdout } = await runAgainst([{ status: 'FAILED', cause }], ['runs'], { ListExecutions });
  expect(stdout).toMatch(new RegExp(`${name} +failed +1970-01-01T00:01:00Z +15\n`));
  expect(stdout).toContain(`${name}\n  replace its results with "force"\n`);
});

test('a hopeless local file is refused before anything is uploaded, or is left behind with --skip-unreadable', async () => {
  const cwd = tempFolder({ 'a.jsonl': jsonLines(someTweets(5)), dump: gzipSync(jsonLines(someTweets(300))) });
  truncateSync(join(cwd, 'dump'), 40e9);
  const uploads = async () => {
    const names = [];
    for await (const { location } of storage.list('s3://bucket/uploads/')) names.push(location.split('/').at(-1));
    return names;
  };
  const args = ['run', join(cwd, 'a.jsonl'), 's3://bucket/input/', join(cwd, 'dump'), '--cloud'];
  const { status, stderr } = await runAgainst([], args);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^error: .*\/dump: one mapper .*40\.0 GB.* part-\n$/)]);
  expect(await uploads()).toEqual([]);

  const started = await runAgainst([SUCCEEDED], [...args, '--skip-unreadable'], starting);
  expect(await uploads()).toEqual(['a.jsonl']);
  const notes = await readJson(storage, `s3://bucket/work/${/:(run-\S+)/.exec(started.stderr)[1]}/upload-notes.json`);
  expect(notes).toEqual({ refused: [join(cwd, 'dump')], warnings: [expect.stringContaining('it was skipped')] });
});
