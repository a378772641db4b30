import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCli } from '../support/cli.ts';
import { tempFolder } from '../support/files.ts';
import { execute, localResults } from './runs.ts';

const DEPLOYED = 'examples/who-shares.ts';
const QUESTION = ['samples/week.jsonl', '--unique', '--by', 'day', '--split-size', '70000'];

test('a deployed job gives the local rows, whether it is named or given as a file', async () => {
  const local = await localResults(...QUESTION, '--job-file', DEPLOYED);
  expect(local.whoShares.length).toBeGreaterThan(0);
  expect(await localResults(...QUESTION, '--job-file', DEPLOYED, '--cloud')).toEqual(local);
  expect(await localResults(...QUESTION, '--jobs', 'whoShares', '--cloud')).toEqual({ whoShares: local.whoShares });
});

test('--cloud says how to deploy a job that is missing or that differs', async () => {
  const edited = readFileSync(DEPLOYED, 'utf8').replace('.hostname', '.origin');
  const file = join(tempFolder({ 'who-shares.ts': edited }), 'who-shares.ts');
  const refusal = async (...flags) => (await runCli(['run', 'samples/week.jsonl', '--cloud', ...flags])).stderr;
  expect(await refusal('--job-file', file)).toMatch(/job "whoShares" differs .* "npx cdk deploy"/);
  expect(await refusal('--job-file', 'examples/emoji.mjs')).toMatch(/job "emoji" is not deployed .* "jobFiles"/);
  expect(await refusal('--jobs', 'emoji')).toMatch(/job "emoji" is neither built in .* nor deployed/);
});

test('an execution cannot point to code', async () => {
  const execution = await execute({ input: ['uploads/'], jobFiles: ['uploads/job.mjs'] });
  expect(execution).toMatchObject({ status: 'FAILED', cause: expect.stringContaining('cannot point to code') });
});
