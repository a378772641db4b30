import type { CloudCost } from '../../results/summary.ts';
import type { TaskStage } from '../layout.ts';
import type { Usage } from '../types.ts';

/** List prices in us-east-1, in US dollars, without the free tier. */
export const PRICES = {
  lambdaGigabyteSecond: 0.0000133334,
  lambdaCall: 0.2 / 1e6,
  stateTransition: 0.025 / 1000,
  s3Read: 0.0004 / 1000,
  s3Write: 0.005 / 1000,
} as const;

/** A child execution is billed for its start, its task and its end. */
const TRANSITIONS_PER_TASK = 3;
const TRANSITIONS_PER_RUN = 12;

export function estimateCost(usage: Usage, tasks: Record<TaskStage, number>): CloudCost {
  const stateTransitions = TRANSITIONS_PER_RUN + TRANSITIONS_PER_TASK * (tasks.map + tasks.merge + tasks.combine);
  const dollars =
    usage.gigabyteSeconds * PRICES.lambdaGigabyteSecond +
    usage.invocations * PRICES.lambdaCall +
    usage.reads * PRICES.s3Read +
    usage.writes * PRICES.s3Write +
    stateTransitions * PRICES.stateTransition;
  return {
    lambdaCalls: usage.invocations,
    lambdaSeconds: Number(usage.seconds.toFixed(2)),
    lambdaGigabyteSeconds: Number(usage.gigabyteSeconds.toFixed(2)),
    s3Reads: usage.reads,
    s3Writes: usage.writes,
    stateTransitions,
    estimatedDollars: Number(dollars.toPrecision(3)),
  };
}
