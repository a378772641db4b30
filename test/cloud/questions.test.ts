import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DescribeExecutionCommand } from '@aws-sdk/client-sfn';
import { expect, test } from 'vitest';
import { runCli } from '../support/cli.ts';
import { tempFolder } from '../support/files.ts';
import { client, execute, executionsNamed, localResults, summaryOf, upload } from './runs.ts';

const WEEK = 'samples/week.jsonl';

test('a request with unique, by and count gives the local rows', async () => {
  await upload('uploads/questions/week.jsonl', readFileSync(WEEK));
  const execution = await execute({
    input: ['uploads/questions/'],
    jobs: ['default', 'rising', 'copies'],
    ...{ unique: true, by: 'day', timezone: 'America/New_York', count: 'accounts' },
    ...{ top: 'all', splitSize: 100_000, partitions: 2 },
  });
  expect(execution.status, execution.cause).toBe('SUCCEEDED');
  const { results, stats } = await summaryOf(execution);
  expect(stats.leftOut.unique).toBeGreaterThan(0);
  const flags = '--jobs default,rising,copies --unique --by day --timezone America/New_York --count accounts --top all';
  expect(results).toEqual(await localResults(WEEK, ...flags.split(' ')));
});

test('a pseudonymised export and network are the local ones, and no execution holds the key', async () => {
  const key = 'a made-up key of some length';
  const folder = tempFolder({ key });
  const args = [WEEK, '--jobs', 'retweetNetwork', '--export', 'csv', '--pseudonymise', join(folder, 'key')];
  for (const [out, ...where] of [['local'], ['cloud', '--cloud']]) {
    const { status, stderr } = await runCli(['run', ...args, '--out', join(folder, out), ...where]);
    expect(status, stderr).toBe(0);
  }
  const read = (...path) => readFileSync(join(folder, ...path), 'utf8');
  for (const name of ['export.csv', 'retweetNetwork.gexf', 'retweetNetwork-edges.csv'])
    expect(read('cloud', name)).toBe(read('local', name));

  const executions = await Promise.all(
    (await executionsNamed('run-')).map(({ executionArn }) =>
      client.send(new DescribeExecutionCommand({ executionArn })),
    ),
  );
  const written = JSON.stringify([executions, readdirSync(join(folder, 'cloud')).map((name) => read('cloud', name))]);
  expect(executions.some(({ input }) => input.includes('pseudonymise'))).toBe(true);
  expect(written).not.toContain(key);
});

test('jobs of many passes give the local rows, and too many pairs fail the run with the reason', async () => {
  await upload('uploads/together/week.jsonl', readFileSync(WEEK));
  const jobs = ['coordination', 'clusters', 'mentionNetwork'];
  const request = { input: ['uploads/together/'], jobs, on: ['text', 'hashtag'], within: '1h', minShared: 1 };
  const execution = await execute({ ...request, top: 'all', splitSize: 100_000, partitions: 2 });
  expect(execution.status, execution.cause).toBe('SUCCEEDED');
  const { results } = await summaryOf(execution);
  expect(jobs.filter((job) => results[job].length === 0)).toEqual([]);
  const flags = `--jobs ${jobs} --on text,hashtag --within 1h --min-shared 1 --top all`;
  expect(results).toEqual(await localResults(WEEK, ...flags.split(' ')));

  expect(await execute({ ...request, maxPairs: 1 })).toMatchObject({
    status: 'FAILED',
    cause: expect.stringContaining('and the limit is 1;'),
  });
});

test('a grouped, compared, tracked and sampled run gives the local results, and so does show', async () => {
  const folder = tempFolder();
  const inputs = ['samples/airlines.csv', 'samples/strike/before/', 'samples/strike/af*'];
  const flags = [
    ...[
      '--jobs',
      'words',
      '--group',
      'input',
      '--compare',
      '--where',
      'likes>=1',
      '--rank',
      'airline',
      '--by',
      'month',
    ],
    ...['--track', 'cancel*,boats', '--sample', '3', '--keep-fields', 'airline', '--export', 'csv', '--checksums'],
    ...['--split-size', '15000', '--partitions', '2', '--top', 'all'],
  ];
  const byAirline = [inputs[0], '--jobs', 'words', '--group', 'airline', '--compare', '--partitions', '2'];
  const summaries = [];
  for (const [out, ...where] of [['local'], ['cloud', '--cloud']]) {
    const { status, stdout, stderr } = await runCli([
      'run',
      ...inputs,
      ...flags,
      '--json',
      '--out',
      join(folder, out),
      ...where,
    ]);
    expect(status, stderr).toBe(0);
    const { results, inputs: files } = JSON.parse(stdout);
    summaries.push({
      results,
      checksums: files.map(({ sha256 }) => sha256).sort(),
      exported: readFileSync(join(folder, out, 'export.csv'), 'utf8'),
      typical: (await localResults(...byAirline, ...where)).words,
      shown: (await runCli(['show', inputs[0], '--match', 'cancel*', '--context', '2', ...where])).stdout,
    });
  }
  const [local, cloud] = summaries;
  expect(cloud).toEqual(local);
  expect(new Set(cloud.results.sample.map(({ group }) => group))).toEqual(new Set(['airlines.csv', 'before', 'af*']));
  expect(cloud.typical.length).toBeGreaterThan(9);
  expect(cloud.shown).toMatch('posts matched');
});
