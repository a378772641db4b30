import { DescribeExecutionCommand, paginateListExecutions, SFNClient } from '@aws-sdk/client-sfn';
import pMap from 'p-map';
import { failureOf } from '../../shared/batch/aws/endings.ts';
import type { RunOutput } from '../../shared/batch/aws/events.ts';
import { executionArnOf } from '../../shared/batch/aws/executions.ts';
import { refuseOccupiedOutput } from '../../shared/batch/plan/output.ts';
import { DEFAULT_STACK_NAME, OUTPUTS } from '../../shared/deployment/names.ts';
import { InputError, messageOf } from '../../shared/errors.ts';
import { readSummary } from '../../shared/results/summary-file.ts';
import { anyStorage } from '../../shared/storage/any.ts';
import { deliver, type Target } from '../local/deliver.ts';
import { type CloudOptions, type CloudRun, followExecution, inStartersWords } from './execution.ts';
import { rootOfStack, stackOutputs } from './stack.ts';

export type ListedRun = {
  name: string;
  status: string;
  started: string;
  seconds: number;
  executionArn: string;
  reason?: string;
};

/** A list is still worth having where a reason cannot be fetched. */
async function withReason(client: SFNClient, run: ListedRun): Promise<ListedRun> {
  const { status, executionArn } = run;
  if (status === 'running' || status === 'succeeded') return run;
  try {
    const execution = await client.send(new DescribeExecutionCommand({ executionArn }));
    return { ...run, reason: inStartersWords(run, await failureOf(client, executionArn, execution)).message };
  } catch (error) {
    return { ...run, reason: `cannot look at the run: ${messageOf(error)}` };
  }
}

/** The runs of one deployed stack, however they were started. */
export class StackRuns {
  private constructor(
    private readonly stackName: string,
    readonly root: string,
    readonly stateMachineArn: string,
  ) {}

  static async of(stackName: string): Promise<StackRuns> {
    const outputs = await stackOutputs(stackName);
    return new StackRuns(stackName, rootOfStack(outputs), outputs.required(OUTPUTS.stateMachineArn));
  }

  named(nameOrArn: string): CloudRun {
    const name = nameOrArn.slice(nameOrArn.lastIndexOf(':') + 1);
    const stackFlag = this.stackName === DEFAULT_STACK_NAME ? '' : ` --stack ${this.stackName}`;
    const executionArn = nameOrArn.startsWith('arn:') ? nameOrArn : executionArnOf(this.stateMachineArn, name);
    return { name, executionArn, root: this.root, attachCommand: `tallybird runs ${name}${stackFlag}` };
  }

  /** The newest first. Step Functions remembers a run for 90 days. */
  async latest(count: number): Promise<ListedRun[]> {
    const runs: ListedRun[] = [];
    const paging = { client: new SFNClient({ maxAttempts: 8 }), pageSize: Math.min(count, 1000) };
    for await (const { executions = [] } of paginateListExecutions(paging, { stateMachineArn: this.stateMachineArn })) {
      for (const { name = '', status = '', startDate = new Date(), stopDate, executionArn = '' } of executions) {
        const seconds = Math.round((Number(stopDate ?? Date.now()) - Number(startDate)) / 1000);
        const started = startDate.toISOString().replace(/\.\d+Z$/, 'Z');
        runs.push({ name, status: status.toLowerCase(), started, seconds, executionArn });
      }
      if (runs.length >= count) break;
    }
    return pMap(runs.slice(0, count), (run) => withReason(paging.client, run), { concurrency: 4 });
  }

  /** Waits for a run, copies its results to `output` if one is given, and returns the location of its summary. */
  async attach(nameOrArn: string, target: { output?: string; force?: boolean }, options: CloudOptions) {
    await refuseOccupiedOutput(anyStorage, target);
    const finished = await followExecution(this.named(nameOrArn), options);
    if (!(await anyStorage.stat(finished.summary)))
      throw new InputError(`${finished.results}: the run succeeded, but its results have been removed since`);
    if (target.output) await copyResults(finished, { ...target, output: target.output }, options.signal);
    return finished.summary;
  }
}

export async function copyResults({ results, summary }: RunOutput, to: Target, signal?: AbortSignal): Promise<void> {
  await deliver(results, (await readSummary(anyStorage, summary, 0)).summary.outputs, to, signal);
}
