// Why an execution ended without results.
import {
  DescribeExecutionCommand,
  ListExecutionsCommand,
  ListMapRunsCommand,
  type SFNClient,
} from '@aws-sdk/client-sfn';
import { reviveError } from '../../errors.ts';

type Ending = { status?: string; error?: string; cause?: string };

export async function latestMapRun(client: SFNClient, executionArn: string): Promise<string | undefined> {
  const { mapRuns = [] } = await client.send(new ListMapRunsCommand({ executionArn }));
  return mapRuns.sort((a, b) => Number(a.startDate) - Number(b.startDate)).at(-1)?.mapRunArn;
}

/** A Lambda's failure arrives as JSON inside the cause. */
function errorOf({ status, error = `the execution ended as ${status}`, cause = '' }: Ending): Error {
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
  return errorOf(await client.send(new DescribeExecutionCommand({ executionArn: executions[0].executionArn })));
}

export async function failureOf(client: SFNClient, executionArn: string, execution: Ending) {
  if (execution.error !== 'States.ExceedToleratedFailureThreshold') return errorOf(execution);
  const { message } = (await failedChildError(client, executionArn).catch(() => undefined)) ?? errorOf(execution);
  return new Error(
    `${message}; to rerun only what failed: aws stepfunctions redrive-execution --execution-arn ${executionArn}`,
  );
}
