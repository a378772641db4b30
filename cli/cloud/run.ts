import { randomBytes } from 'node:crypto';
import { SFNClient, StopExecutionCommand } from '@aws-sdk/client-sfn';
import { nameableTime, startRun } from '../../shared/batch/aws/executions.ts';
import { workFolder } from '../../shared/batch/aws/sizing.ts';
import { workLayout } from '../../shared/batch/layout.ts';
import { refuseHarmfulOutput, refuseOccupiedOutput } from '../../shared/batch/plan/output.ts';
import { listInputs } from '../../shared/input/listing.ts';
import type { ValidRequest } from '../../shared/request.ts';
import { anyStorage } from '../../shared/storage/any.ts';
import { isS3 } from '../../shared/storage/location.ts';
import { writeJson } from '../../shared/storage/objects.ts';
import { type CloudOptions, COMMAND_RUN, followExecution } from './execution.ts';
import { copyResults, StackRuns } from './runs.ts';
import { uploadInputs } from './upload.ts';

/** The planner sees neither a local output nor the local files behind the uploads. */
async function checkLocalOutput(request: ValidRequest): Promise<void> {
  await refuseOccupiedOutput(anyStorage, request);
  if (!request.force) return;
  const local = request.input.filter((location) => !isS3(location));
  await refuseHarmfulOutput(anyStorage, request, local.length > 0 ? (await listInputs(anyStorage, local)).objects : []);
}

/** Runs a request on the deployed stack and returns its summary's location. A local output gets a copy of the results. */
export async function runInCloud(
  request: ValidRequest,
  missingSources: string[],
  stackName: string,
  options: CloudOptions,
): Promise<string> {
  const localOutput = request.output && !isS3(request.output) ? request.output : undefined;
  if (localOutput) await checkLocalOutput(request);
  const runs = await StackRuns.of(stackName);
  const { root } = runs;
  const { uploaded, notes } = await uploadInputs(request, root, options);
  const runId = `${COMMAND_RUN}${nameableTime(new Date())}-${randomBytes(4).toString('hex')}`;
  const work = workLayout(workFolder(root, runId));
  if (missingSources.length > 0) await writeJson(anyStorage, work.missingSources, missingSources);
  if (notes.warnings.length > 0) await writeJson(anyStorage, work.uploadNotes, notes);

  const client = new SFNClient({ maxAttempts: 8 });
  const started = { ...uploaded, ownJobs: undefined, ...(localOutput && { output: undefined }) };
  if (!(await startRun(client, runs.stateMachineArn, runId, started)))
    throw new Error(`an execution named ${runId} exists already`);
  const run = { ...runs.named(runId), isOwn: true };
  options.onStart?.(run);
  const output = await followExecution(run, options).catch(async (error: unknown) => {
    if (options.signal?.aborted)
      await client.send(new StopExecutionCommand({ executionArn: run.executionArn, cause: 'interrupted by its user' }));
    throw error;
  });
  if (localOutput) await copyResults(output, { output: localOutput, force: request.force }, options.signal);
  return output.summary;
}
