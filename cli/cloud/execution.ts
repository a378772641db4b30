import { setTimeout } from 'node:timers/promises';
import { DescribeExecutionCommand, ExecutionDoesNotExist, SFNClient } from '@aws-sdk/client-sfn';
import pRetry from 'p-retry';
import { failureOf } from '../../shared/batch/aws/endings.ts';
import type { RunOutput } from '../../shared/batch/aws/events.ts';
import { withFlagNames } from '../../shared/batch/aws/field-names.ts';
import { workFolder } from '../../shared/batch/aws/sizing.ts';
import { workLayout } from '../../shared/batch/layout.ts';
import type { Plan } from '../../shared/batch/types.ts';
import { messageOf, UsageError } from '../../shared/errors.ts';
import { anyStorage } from '../../shared/storage/any.ts';
import { readJson } from '../../shared/storage/objects.ts';
import type { RunOptions } from '../local/run.ts';
import { progressOf } from './status.ts';

/** A long run is looked at less and less often, since the account has about one look at a Map Run a second. */
const POLL_MS = { first: 500, longest: 10_000 };
/** How long looks may go on failing. A new execution can take a moment to show, but one that was named should be there. */
const PATIENCE_MS = { usual: 15 * 60_000, unknownName: 2000 };
const NO_ACCESS = /AccessDenied|ExpiredToken|UnrecognizedClient|InvalidSignature|Credentials/;

/** What the names of the runs start with that `run --cloud` starts. */
export const COMMAND_RUN = 'run-';

export interface CloudRun {
  name: string;
  executionArn: string;
  root: string;
  /** The command that follows it again. */
  attachCommand: string;
  /** This process started it, so it does exist. */
  isOwn?: boolean;
}

export interface CloudOptions extends RunOptions {
  /** Called once a run on AWS has started. */
  onStart?(run: Pick<CloudRun, 'name' | 'executionArn' | 'attachCommand'>): void;
  /** Gets the warnings of a run on AWS as soon as it is planned. They are also in its summary. */
  onWarning?(warning: string): void;
}

function describe(client: SFNClient, run: CloudRun, signal?: AbortSignal) {
  const startedMs = Date.now();
  const isUnknown = (error: unknown) => error instanceof ExecutionDoesNotExist && !run.isOwn;
  const shouldRetry = ({ error }: { error: Error }) =>
    !NO_ACCESS.test(error.name) && Date.now() - startedMs < PATIENCE_MS[isUnknown(error) ? 'unknownName' : 'usual'];
  const command = new DescribeExecutionCommand({ executionArn: run.executionArn });
  const backOff = { retries: Infinity, minTimeout: POLL_MS.first, maxTimeout: 30_000, randomize: true };
  return pRetry(() => client.send(command, { abortSignal: signal }), { ...backOff, shouldRetry, signal }).catch(
    (cause: unknown) => {
      if (isUnknown(cause)) throw new UsageError(`there is no run "${run.name}"; "tallybird runs" lists them`);
      const advice = `it goes on without this command, and "${run.attachCommand}" follows it again`;
      throw new Error(`cannot look at the run: ${messageOf(cause)}; ${advice}`, { cause });
    },
  );
}

/** Any run but the command's own was asked for in JSON, and is mended there. */
export function inStartersWords({ name }: Pick<CloudRun, 'name'>, error: Error): Error {
  return name.startsWith(COMMAND_RUN) ? Object.assign(error, { message: withFlagNames(error.message) }) : error;
}

/** Passes on what the planner has to say, and returns whether there is a plan yet. */
async function reportPlan({ root, name }: CloudRun, { onWarning }: CloudOptions): Promise<boolean> {
  const plan = await readJson<Plan>(anyStorage, workLayout(workFolder(root, name)).plan).catch(() => undefined);
  for (const warning of plan?.warnings ?? []) onWarning?.(warning);
  return plan !== undefined;
}

/** Waits for an execution's output, or throws its cause. Progress is a courtesy, so a failure to get it is ignored. */
export async function followExecution(run: CloudRun, options: CloudOptions): Promise<RunOutput> {
  const { signal, onProgress, onWarning } = options;
  const client = new SFNClient({ maxAttempts: 1 });
  let isPlanReported = !onWarning;
  for (let pauseMs = POLL_MS.first; ; pauseMs = Math.min(POLL_MS.longest, pauseMs * 1.1)) {
    const execution = await describe(client, run, signal);
    if (execution.status === 'SUCCEEDED') return JSON.parse(execution.output ?? '');
    if (!isPlanReported) isPlanReported = await reportPlan(run, options);
    if (execution.status !== 'RUNNING')
      throw inStartersWords(run, await failureOf(client, run.executionArn, execution));
    if (onProgress) await progressOf(client, run.executionArn).then(onProgress, () => {});
    await setTimeout(pauseMs, undefined, { signal });
  }
}
