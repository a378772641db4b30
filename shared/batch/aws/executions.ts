import {
  DescribeExecutionCommand,
  ExecutionAlreadyExists,
  ExecutionDoesNotExist,
  type SFNClient,
  StartExecutionCommand,
} from '@aws-sdk/client-sfn';
import type { Request } from '../../request.ts';
import type { RunState } from './slots.ts';

/** Starts a run and returns its ARN. A name starts at most one, so a repeated event gives nothing. */
export async function startRun(
  client: SFNClient,
  stateMachineArn: string,
  name: string,
  request: Request,
): Promise<string | undefined> {
  try {
    return (await client.send(new StartExecutionCommand({ stateMachineArn, name, input: JSON.stringify(request) })))
      .executionArn;
  } catch (error) {
    if (error instanceof ExecutionAlreadyExists) return undefined;
    throw error;
  }
}

export function executionArnOf(stateMachineArn: string, runId: string): string {
  return `${stateMachineArn.replace(':stateMachine:', ':execution:')}:${runId}`;
}

export async function runState(client: SFNClient, executionArn: string): Promise<RunState> {
  try {
    const { status } = await client.send(new DescribeExecutionCommand({ executionArn }));
    return status === 'RUNNING' ? 'running' : 'ended';
  } catch (error) {
    if (error instanceof ExecutionDoesNotExist) return 'unknown';
    throw error;
  }
}

/** A time as it can stand in an execution's name: `2026-01-31T03-00-00Z`. */
export function nameableTime(time: Date): string {
  return time
    .toISOString()
    .replace(/\.\d+Z$/, 'Z')
    .replaceAll(':', '-');
}
