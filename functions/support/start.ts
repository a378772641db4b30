import { SFNClient } from '@aws-sdk/client-sfn';
import { executionArnOf, runState, startRun } from '../../shared/batch/aws/executions.ts';
import type { RunState } from '../../shared/batch/aws/slots.ts';
import { jsonVariable, requiredVariable } from '../../shared/deployment/environment.ts';
import { VARIABLES } from '../../shared/deployment/names.ts';
import type { Request } from '../../shared/request.ts';
import { logger } from './handler.ts';

const client = new SFNClient({ maxAttempts: 8 });

/** Starts the stack's default request on this input, once however often it is called with this id. */
export async function startDefaultRun(runId: string, locations: Pick<Request, 'input' | 'output'>): Promise<void> {
  const request = { ...jsonVariable<Partial<Request>>(VARIABLES.defaultRequest), ...locations };
  const started = await startRun(client, requiredVariable(VARIABLES.stateMachineArn), runId, request);
  logger.info(started ? 'started' : 'already started', { runId, ...locations });
}

export function stateOfRun(runId: string): Promise<RunState> {
  return runState(client, executionArnOf(requiredVariable(VARIABLES.stateMachineArn), runId));
}
