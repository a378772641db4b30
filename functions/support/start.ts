import { SFNClient } from '@aws-sdk/client-sfn';
import { executionArnOf, runState, startRun } from '../../shared/batch/aws/executions.ts';
import type { RunState } from '../../shared/batch/aws/slots.ts';
import { jsonVariable, requiredVariable } from '../../shared/deployment/environment.ts';
import { VARIABLES } from '../../shared/deployment/names.ts';
import type { Request } from '../../shared/request.ts';
import { logger } from './handler.ts';

const client = new SFNClient({ maxAttempts: 8 });

/** Starts a run once, however often it is called with this id. */
export async function startOnce(runId: string, request: Request): Promise<void> {
  const started = await startRun(client, requiredVariable(VARIABLES.stateMachineArn), runId, request);
  logger.info(started ? 'started' : 'already started', { runId, input: request.input, output: request.output });
}

export function defaultRequest(): Omit<Request, 'input'> {
  return jsonVariable(VARIABLES.defaultRequest);
}

export function stateOfRun(runId: string): Promise<RunState> {
  return runState(client, executionArnOf(requiredVariable(VARIABLES.stateMachineArn), runId));
}
