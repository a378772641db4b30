import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { backfillRanges, noteDays } from '../../../shared/batch/aws/questions.ts';
import { resolveInCloud } from '../../../shared/deployment/grants.ts';
import { parseRequest } from '../../../shared/request.ts';
import { writeBytes } from '../../../shared/storage/objects.ts';
import { S3Storage } from '../../../shared/storage/s3.ts';
import { listen } from '../../functions/deployed.ts';
import { runCli } from '../../support/cli.ts';
import { postsOn } from '../../support/days.ts';
import { jsonLines } from '../../support/files.ts';
import { startS3 } from '../../support/s3.ts';

const DAYS = ['2026-01-30', '2026-01-31', '2026-02-01'];
const GRANTS = { read: ['input/'], write: ['results/', 'tables/'] };

/** A stack with one question, whose runs end at once and note their days as the publisher does. */
async function stack() {
  const s3 = await startS3();
  onTestFinished(s3.stop);
  const storage = new S3Storage(s3.client);
  for (const day of DAYS) await writeBytes(storage, `s3://bucket/in/input/${day}.jsonl`, jsonLines(postsOn(day)));
  const request = { input: ['input/{yyyy}-{MM}-{dd}.jsonl'], last: '1d', tables: 'tables/daily' };
  const state = { question: { name: 'daily', request, concurrency: 8 }, started: [], running: [], incomplete: [] };
  const actions = {
    ListExecutions: () => ({ executions: state.running.map((name) => ({ name })) }),
    async StartExecution({ input }) {
      const asked = resolveInCloud(parseRequest(JSON.parse(input)), 'bucket/in', GRANTS, 'run');
      state.started.push(asked.from);
      await noteDays(storage, 'bucket/in', asked, {
        summary: 's3://bucket/gone',
        complete: !state.incomplete.includes(asked.from),
      });
      return { executionArn: 'arn' };
    },
    DescribeExecution: ({ executionArn }) => ({
      status: 'SUCCEEDED',
      output: JSON.stringify({
        results: 'there',
        complete: !state.incomplete.some((day) => executionArn.includes(day)),
      }),
    }),
  };
  const endpoint = await listen(async (incoming, response) => {
    const [action, body] = [incoming.headers['x-amz-target']?.split('.')[1], await text(incoming)];
    if (action) return response.end(JSON.stringify(await actions[action](JSON.parse(body))));
    const outputs = {
      BucketName: 'bucket',
      Prefix: 'in/',
      StateMachineArn: 'arn',
      Questiondaily: JSON.stringify(state.question),
    };
    const members = Object.entries(outputs).map(
      ([key, value]) => `<member><OutputKey>${key}</OutputKey><OutputValue>${value}</OutputValue></member>`,
    );
    response.end(
      `<R><DescribeStacksResult><Stacks><member><Outputs>${members.join('')}</Outputs></member></Stacks></DescribeStacksResult></R>`,
    );
  });
  const backfill = async (...flags) => {
    state.started = [];
    const args = ['backfill', 'daily', '--from', DAYS[0], '--to', DAYS[2], ...flags];
    return {
      ...(await runCli(args, { env: { ...s3.env, AWS_ENDPOINT_URL: endpoint } })),
      started: state.started.sort(),
    };
  };
  return { state, backfill };
}

test.each([
  [['{yyyy}/{MM}/{dd}/'], ['30 30', '31 31', '01 01']],
  [['{yyyy}/{MM}/'], ['30 31', '01 01']],
  [['{yyyy}/{MM}/{dd}/', 'all/'], ['30 01']],
])('the input %j is read once', (input, ranges) => {
  const found = backfillRanges({ request: { input } }, DAYS);
  expect(found.map(({ from, to }) => `${from.slice(8)} ${to.slice(8)}`)).toEqual(ranges);
});

test('a day is done only after a complete run of the question as it is now, with results that are still there', async () => {
  const { state, backfill } = await stack();
  state.incomplete = [DAYS[1]];
  expect(await backfill()).toMatchObject({
    status: 1,
    started: DAYS,
    stdout: expect.stringContaining('2026-01-31  incomplete'),
  });
  state.incomplete = [];
  expect(await backfill()).toMatchObject({
    status: 0,
    started: [DAYS[1]],
    stdout: expect.stringMatching(/^2 days done/),
  });
  expect((await backfill('--force')).started).toEqual(DAYS);
  state.question.request.tables = undefined;
  await backfill();
  expect((await backfill()).started).toEqual(DAYS);
  state.question.request.tables = 'tables/daily';
  expect((await backfill()).started).toEqual(DAYS);
}, 120_000);

test('a run that is still going is waited for, and a day without input is named and holds up no other', async () => {
  const { state, backfill } = await stack();
  state.running = [`backfill-daily-${DAYS[0]}-${DAYS[0]}-1234`];
  const { status, stdout, started } = await backfill('--to', '2026-02-02');
  expect([status, started]).toEqual([1, DAYS.slice(1)]);
  expect(stdout).toContain(`${DAYS[0]}  done`);
  expect(stdout).toMatch(/2026-02-02 {2}refused .*2026-02-02\.jsonl: no such file/);
});

test('each limit holds for the sum of the runs, and nothing starts', async () => {
  const { state, backfill } = await stack();
  const dry = await backfill('--dry-run');
  const limit = Number(/\$([\d.]+) by the model/.exec(dry.stdout)[1]) * 0.9;
  const refusal = { status: 2, started: [], stderr: expect.stringContaining('the 3 runs are estimated at') };
  expect(dry).toMatchObject({ status: 0, started: [] });
  expect(await backfill('--max-dollars', limit.toFixed(9))).toMatchObject(refusal);
  state.question.maxDollars = limit;
  expect(await backfill()).toMatchObject(refusal);
  state.question = { ...state.question, maxDollars: 9, request: { ...state.question.request, maxDollars: limit } };
  expect(await backfill()).toMatchObject(refusal);
}, 120_000);

test('a day that is not over, and a question by weeks, are refused', async () => {
  const { state, backfill } = await stack();
  const soon = new Date(Date.now() + 600_000).toISOString().slice(0, 10);
  expect(await backfill('--to', soon)).toMatchObject({ status: 2, stderr: expect.stringContaining('is not over yet') });
  state.question.request.by = 'week';
  expect(await backfill()).toMatchObject({ status: 2, stderr: expect.stringContaining('ranks by week') });
});
