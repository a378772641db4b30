import { randomBytes } from 'node:crypto';
import { paginateListExecutions, SFNClient } from '@aws-sdk/client-sfn';
import pMap from 'p-map';
import { estimateAndWarn, refuseOverBudget } from '../../shared/batch/aws/budget.ts';
import type { Estimate } from '../../shared/batch/aws/estimate.ts';
import { startRun } from '../../shared/batch/aws/executions.ts';
import {
  backfillRanges,
  backfillRequest,
  type DayRange,
  type DeployedQuestion,
  unansweredDays,
} from '../../shared/batch/aws/questions.ts';
import { cloudPlanSettings } from '../../shared/batch/aws/sizing.ts';
import { draftPlan } from '../../shared/batch/plan/plan.ts';
import { inBucket } from '../../shared/deployment/grants.ts';
import { questionOutput } from '../../shared/deployment/names.ts';
import { isPermanent, messageOf, UsageError } from '../../shared/errors.ts';
import type { OwnJob } from '../../shared/jobs/own/definition.ts';
import { mapInputLocations, parseRequest } from '../../shared/request.ts';
import { dayIn } from '../../shared/selection/recent.ts';
import { anyStorage } from '../../shared/storage/any.ts';
import { daysFrom } from '../../shared/text/days.ts';
import { followExecution } from './execution.ts';
import { deployedJobs } from './jobs.ts';
import { StackRuns } from './runs.ts';
import { stackOutputs } from './stack.ts';

const PLANS_AT_ONCE = 8;

/** How the run for some days ended. One that cannot be planned, as when a day has no input, is `refused`. */
export interface Outcome extends DayRange {
  status: 'done' | 'incomplete' | 'failed' | 'refused';
  /** The results' folder, or the error. */
  detail: string;
}

export interface BackfillPlan {
  answeredDays: number;
  runs: (DayRange & { estimate: Estimate })[];
  refused: Outcome[];
  warnings: string[];
}

/** Answers one of a stack's questions for past days. It keeps no state: the stack notes each day as its run ends. */
export class Backfill {
  private readonly client = new SFNClient({ maxAttempts: 8 });

  private constructor(
    private readonly runs: StackRuns,
    private readonly question: DeployedQuestion,
    private readonly jobs: OwnJob[],
  ) {}

  static async of(stack: string, name: string): Promise<Backfill> {
    const advice = `"${name}" is not among the "questions" that it was deployed with`;
    const question = JSON.parse((await stackOutputs(stack)).required(questionOutput(name), advice));
    return new Backfill(await StackRuns.of(stack), question, await deployedJobs(stack));
  }

  /** Estimates every run as the stack's planner will, and refuses them all if their sum is over a limit. */
  async plan(range: DayRange, { force, maxDollars = Infinity }: { force?: boolean; maxDollars?: number }) {
    const { question, runs } = this;
    const { timezone, by, maxDollars: ownLimit = Infinity } = question.request;
    if (range.to >= dayIn(Date.now(), timezone))
      throw new UsageError(`${range.to} is not over yet; --to must be yesterday or earlier`);
    if (by === 'week' || by === 'month')
      throw new UsageError(`a backfill goes by days, and "${question.name}" ranks by ${by}`);
    const all = daysFrom(range.from, range.to);
    const days = force ? all : await unansweredDays(anyStorage, runs.root, question, range);
    const warnings = new Set<string>();
    const planned = await pMap(backfillRanges(question, days), (days) => this.estimate(days, warnings), {
      concurrency: PLANS_AT_ONCE,
    });
    const plan: BackfillPlan = {
      answeredDays: all.length - days.length,
      runs: planned.filter((run) => 'estimate' in run),
      refused: planned.filter((run) => 'status' in run),
      warnings: [...warnings],
    };
    const estimates = plan.runs.map(({ estimate }) => estimate);
    refuseOverBudget(estimates, Math.min(maxDollars, ownLimit), question.maxDollars);
    return plan;
  }

  /** An interruption leaves the runs going, and the next backfill waits for them instead of starting them again. */
  async run(
    ranges: readonly DayRange[],
    atOnce: number,
    signal: AbortSignal,
    onEnd: (outcome: Outcome) => Promise<void>,
  ) {
    const going = await this.runningNames();
    const answer = async ({ from, to }: DayRange) => {
      const prefix = `backfill-${this.question.name}-${from}-${to}-`;
      const name = going.find((other) => other.startsWith(prefix)) ?? prefix + randomBytes(4).toString('hex');
      if (!going.includes(name))
        await startRun(this.client, this.runs.stateMachineArn, name, backfillRequest(this.question, { from, to }));
      const outcome = await followExecution({ ...this.runs.named(name), isOwn: true }, { signal }).then(
        ({ complete, results }): Outcome => ({ from, to, status: complete ? 'done' : 'incomplete', detail: results }),
        (error: unknown): Outcome => ({ from, to, status: 'failed', detail: messageOf(error) }),
      );
      signal.throwIfAborted();
      await onEnd(outcome);
    };
    await pMap(ranges, answer, { concurrency: atOnce, signal });
  }

  private async estimate(range: DayRange, warnings: Set<string>): Promise<BackfillPlan['runs'][number] | Outcome> {
    const { root } = this.runs;
    const { concurrency } = this.question;
    const given = parseRequest(backfillRequest(this.question, range), this.jobs);
    const request = {
      ...mapInputLocations(given, (location) => inBucket(root, location)),
      output: inBucket(root, given.output!),
    };
    try {
      const draft = await draftPlan(anyStorage, request, cloudPlanSettings(root, 'backfill', concurrency));
      const estimate = await estimateAndWarn(anyStorage, draft, concurrency);
      for (const warning of draft.plan.warnings) warnings.add(warning);
      return { ...range, estimate };
    } catch (error) {
      if (!isPermanent(error)) throw error;
      return { ...range, status: 'refused', detail: error.message };
    }
  }

  private async runningNames(): Promise<string[]> {
    const names: string[] = [];
    const query = { stateMachineArn: this.runs.stateMachineArn, statusFilter: 'RUNNING' as const };
    for await (const { executions = [] } of paginateListExecutions({ client: this.client }, query))
      names.push(...executions.map(({ name = '' }) => name));
    return names;
  }
}
