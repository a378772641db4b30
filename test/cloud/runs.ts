import { readFileSync } from 'node:fs';
import * as sfn from '@aws-sdk/client-sfn';
import { expect, vi } from 'vitest';
import { readBytes, readJson, writeBytes } from '../../shared/storage/objects.ts';
import { S3Storage } from '../../shared/storage/s3.ts';
import { runCli } from '../support/cli.ts';
import { outputs } from './deployment.ts';

export const storage = new S3Storage();
export const client = new sfn.SFNClient();
export const inBucket = (key) => `s3://${outputs.BucketName}/${key}`;
export const upload = (key, content) => writeBytes(storage, inBucket(key), content);
export const example = (name) => JSON.parse(readFileSync(`events/${name}.json`, 'utf8'));
export const eventually = (check) => vi.waitFor(check, { timeout: 500_000, interval: 500 });
export const summaryOf = (execution) => readJson(storage, JSON.parse(execution.output).summary);

export async function contentsOf(folder) {
  const contents = {};
  for await (const { location } of storage.list(folder))
    contents[location] = String(await readBytes(storage, location));
  return contents;
}

export function finished(executionArn) {
  return eventually(async () => {
    const execution = await client.send(new sfn.DescribeExecutionCommand({ executionArn }));
    expect(execution.status).not.toBe('RUNNING');
    return execution;
  });
}

/** What `aws stepfunctions start-execution --input` does. */
export async function execute(request) {
  const start = new sfn.StartExecutionCommand({
    stateMachineArn: outputs.StateMachineArn,
    input: JSON.stringify(request),
  });
  return finished((await client.send(start)).executionArn);
}

export async function executionsNamed(prefix) {
  const list = new sfn.ListExecutionsCommand({ stateMachineArn: outputs.StateMachineArn, maxResults: 1000 });
  return (await client.send(list)).executions.filter(({ name }) => name.startsWith(prefix));
}

/** How many children succeeded in each of an execution's Distributed Maps. */
export async function fanOut({ executionArn }) {
  const { mapRuns } = await client.send(new sfn.ListMapRunsCommand({ executionArn }));
  const described = await Promise.all(
    mapRuns.map(({ mapRunArn }) => client.send(new sfn.DescribeMapRunCommand({ mapRunArn }))),
  );
  return Object.fromEntries(
    described.map(({ mapRunArn, itemCounts }) => [/\/(\w+):/.exec(mapRunArn)[1], itemCounts.succeeded]),
  );
}

export async function localResults(...args) {
  const { status, stdout, stderr } = await runCli(['run', ...args, '--json']);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout).results;
}
