import { setTimeout } from 'node:timers/promises';
import {
  DescribeExecutionCommand,
  DescribeMapRunCommand,
  ListExecutionsCommand,
  ListMapRunsCommand,
  type SFNClient,
} from '@aws-sdk/client-sfn';
import type { RunOutput } from '../../shared/batch/aws/events.ts';
import { reviveError } from '../../shared/errors.ts';
import type { Progress, RunOptions } from '../local/run.ts';

const POLL_MS = 1000;

async function latestMapRun(client: SFNClient, executionArn: string): Promise<string | undefined> {
  const { mapRuns = [] } = await client.send(new ListMapRunsCommand({ executionArn }));
  return mapRuns.sort((a, b) => Number(a.startDate) - Number(b.startDate)).at(-1)?.mapRunArn;
}

async function progressOf(client: SFNClient, executionArn: string): Promise<Progress> {
  const mapRunArn = await latestMapRun(client, executionArn);
  if (!mapRunArn) return { stage: 'Planning', done: 0, total: 0, unit: 'tasks' };
  const { itemCounts } = await client.send(new DescribeMapRunCommand({ mapRunArn }));
  const stage = /\/(\w+):[^:]*$/.exec(mapRunArn)?.[1] ?? 'Running';
  return { stage, done: itemCounts?.succeeded ?? 0, total: itemCounts?.total ?? 0, unit: 'tasks' };
}

/** A Lambda's failure arrives as JSON inside the cause. */
function errorOf({ error = 'stopped', cause = '' }: { error?: string; cause?: string }): Error {
  try {
    const { errorType, errorMessage } = JSON.parse(cause);
    return reviveError(errorType ?? error, errorMessage ?? cause);
  } catch {
    return new Error(cause ? `${error}: ${cause}` : error);
  }
}

/** A failed Map says only that a child failed; the child says why. */
async function failedChildError(client: SFNClient, executionArn: string): Promise<Error | undefined> {
  const mapRunArn = await latestMapRun(client, executionArn);
  if (!mapRunArn) return undefined;
  const { executions = [] } = await client.send(
    new ListExecutionsCommand({ mapRunArn, statusFilter: 'FAILED', maxResults: 1 }),
  );
  if (!executions[0]) return undefined;
  const { message } = errorOf(
    await client.send(new DescribeExecutionCommand({ executionArn: executions[0].executionArn })),
  );
  return new Error(
    `${message}; to rerun only what failed: aws stepfunctions redrive-execution --execution-arn ${executionArn}`,
  );
}

/** Waits for an execution's output, or throws its cause. */
export async function followExecution(
  client: SFNClient,
  executionArn: string,
  { signal, onProgress }: RunOptions,
): Promise<RunOutput> {
  for (;;) {
    const execution = await client.send(new DescribeExecutionCommand({ executionArn }));
    if (execution.status === 'SUCCEEDED') return JSON.parse(execution.output ?? '');
    if (execution.status !== 'RUNNING') {
      const isMapFailure = execution.error === 'States.ExceedToleratedFailureThreshold';
      const fromChild = isMapFailure ? await failedChildError(client, executionArn) : undefined;
      throw (
        fromChild ??
        errorOf({ error: execution.error ?? `the execution ended as ${execution.status}`, cause: execution.cause })
      );
    }
    onProgress?.(await progressOf(client, executionArn));
    await setTimeout(POLL_MS, undefined, { signal });
  }
}
