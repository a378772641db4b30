import {
  DescribeExecutionCommand,
  type DescribeExecutionOutput,
  ListExecutionsCommand,
  type SFNClient,
} from '@aws-sdk/client-sfn';
import { withFlagNames } from '../../shared/batch/aws/field-names.ts';
import { reviveError } from '../../shared/errors.ts';
import { latestMapRun } from './progress.ts';

/** A Lambda's failure arrives as JSON inside the cause. */
function errorOf({ status, error = `the execution ended as ${status}`, cause = '' }: DescribeExecutionOutput): Error {
  try {
    const { errorType, errorMessage } = JSON.parse(cause);
    return reviveError(errorType ?? error, withFlagNames(errorMessage ?? cause));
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

/** Why an execution ended without results. */
export async function failureOf(client: SFNClient, executionArn: string, execution: DescribeExecutionOutput) {
  if (execution.error !== 'States.ExceedToleratedFailureThreshold') return errorOf(execution);
  const { message } = (await failedChildError(client, executionArn).catch(() => undefined)) ?? errorOf(execution);
  return new Error(
    `${message}; to rerun only what failed: aws stepfunctions redrive-execution --execution-arn ${executionArn}`,
  );
}
