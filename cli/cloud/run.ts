import { randomBytes } from 'node:crypto';
import { SFNClient, StopExecutionCommand } from '@aws-sdk/client-sfn';
import type { RunOutput } from '../../shared/batch/aws/events.ts';
import { nameableTime, startRun } from '../../shared/batch/aws/executions.ts';
import { workFolder } from '../../shared/batch/aws/sizing.ts';
import { workLayout } from '../../shared/batch/layout.ts';
import { refuseHarmfulOutput, refuseOccupiedOutput, refuseUnfitTables } from '../../shared/batch/plan/output.ts';
import { inBucket } from '../../shared/deployment/grants.ts';
import { PREFIXES } from '../../shared/deployment/names.ts';
import { listInputs } from '../../shared/input/listing.ts';
import { selectJobs } from '../../shared/jobs/requested.ts';
import type { ValidRequest } from '../../shared/request.ts';
import { readSummary } from '../../shared/results/summary-file.ts';
import { replaceDays, storedDays } from '../../shared/results/tables/folder.ts';
import { tablesOf } from '../../shared/results/tables/schema.ts';
import { anyStorage } from '../../shared/storage/any.ts';
import { isS3 } from '../../shared/storage/location.ts';
import { readBytes, writeJson } from '../../shared/storage/objects.ts';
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

/** Replaces days in a local folder as a local run would have. Returns warnings. */
async function copyTables(from: string, to: string, request: ValidRequest, { summary }: RunOutput) {
  const { outputs } = (await readSummary(anyStorage, summary, 0)).summary;
  const published = selectJobs(request).flatMap(({ job }) => (outputs.includes(`${job.name}.csv`) ? job : []));
  return replaceDays(anyStorage, to, request, tablesOf(published), async (table) => {
    const days = [...(await storedDays(anyStorage, from, table))];
    return new Map(days.map(([day, location]) => [day, () => readBytes(anyStorage, location)]));
  });
}

/** Runs a request on the deployed stack and returns its summary's location. A local output gets a copy of the results. */
export async function runInCloud(
  request: ValidRequest,
  missingSources: string[],
  stackName: string,
  options: CloudOptions,
): Promise<string> {
  const localOutput = request.output && !isS3(request.output) ? request.output : undefined;
  const localTables = request.tables && !isS3(request.tables) ? request.tables : undefined;
  refuseUnfitTables(request);
  if (localOutput) await checkLocalOutput(request);
  const runs = await StackRuns.of(stackName);
  const { root } = runs;
  const { uploaded, notes } = await uploadInputs(request, root, options);
  const runId = `${COMMAND_RUN}${nameableTime(new Date())}-${randomBytes(4).toString('hex')}`;
  const work = workLayout(workFolder(root, runId));
  if (missingSources.length > 0) await writeJson(anyStorage, work.missingSources, missingSources);
  if (notes.warnings.length > 0) await writeJson(anyStorage, work.uploadNotes, notes);

  const client = new SFNClient({ maxAttempts: 8 });
  const tables = inBucket(root, `${PREFIXES.results}${runId}-tables/`);
  const started = {
    ...uploaded,
    ownJobs: undefined,
    ...(localOutput && { output: undefined }),
    ...(localTables && { tables }),
  };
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
  if (localTables)
    for (const warning of await copyTables(tables, localTables, request, output)) options.onWarning?.(warning);
  return output.summary;
}
