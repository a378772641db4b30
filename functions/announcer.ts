import { SFNClient } from '@aws-sdk/client-sfn';
import * as v from 'valibot';
import { failureOf } from '../shared/batch/aws/endings.ts';
import { endedEvent, type RunFinished, type RunOutput } from '../shared/batch/aws/events.ts';
import { requiredVariable } from '../shared/deployment/environment.ts';
import { VARIABLES } from '../shared/deployment/names.ts';
import { handlerOf } from './support/handler.ts';

const client = new SFNClient({ maxAttempts: 8 });
/** A run may have failed just because its input is no request. */
const ofQuestion = v.pipe(v.string(), v.parseJson(), v.object({ question: v.object({ name: v.string() }) }));

export const handler = handlerOf(endedEvent, async ({ detail }): Promise<RunFinished> => {
  const { executionArn, name, status, input, error, cause } = detail;
  const output: RunOutput | undefined = detail.output ? JSON.parse(detail.output) : undefined;
  const asked = v.safeParse(ofQuestion, input);
  const ending = { status, error: error ?? undefined, cause: cause ?? undefined };
  return {
    version: 1,
    stack: requiredVariable(VARIABLES.stackName),
    run: name,
    question: asked.success ? asked.output.question.name : null,
    status: status.toLowerCase() as RunFinished['status'],
    complete: output?.complete ?? false,
    unchanged: output?.unchanged ?? false,
    results: output?.results ?? null,
    error: status === 'SUCCEEDED' ? null : (await failureOf(client, executionArn, ending)).message,
  };
});
