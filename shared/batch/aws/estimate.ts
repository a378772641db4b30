import type { CloudCost } from '../../results/summary.ts';
import type { DraftPlan } from '../plan/store.ts';
import type { Usage } from '../types.ts';
import { estimateCost } from './cost.ts';
import { MEMORY_MB, NETWORK_BYTES_PER_SECOND, readingSeconds } from './sizing.ts';

/** The inputs of the model. None was measured on AWS. */
export const MODEL = {
  /** Starting a child execution and a Lambda, and a task's own few requests. */
  taskOverheadSeconds: 1.5,
  firstByteSeconds: 0.15,
  filesOpenedAtOnce: 8,
  listingPageSeconds: 0.2,
  /** A partial's size against its split's; tweets with every job on are the high end. */
  partialShare: 0.01,
  /** How much of its input a merge task passes on. */
  mergedShare: 0.7,
} as const;

export interface Estimate extends CloudCost {
  concurrency: number;
  estimatedSeconds: number;
}

/** How long `concurrency` slots take when each task goes to the first that is free. */
function elapsedSeconds(tasks: readonly number[], concurrency: number): number {
  const slots = new Float64Array(Math.max(1, Math.min(concurrency, tasks.length)));
  for (const seconds of tasks) slots[slots.indexOf(Math.min(...slots))]! += seconds;
  return Math.max(...slots);
}

/** A model of what a plan would take and cost on AWS. */
export function estimateRun({ plan, pending }: DraftPlan, concurrency: number): Estimate {
  const { taskOverheadSeconds: overhead, firstByteSeconds, filesOpenedAtOnce } = MODEL;
  const { merge, combine } = plan.tasks;
  const waiting = (requests: number) => (requests * firstByteSeconds) / filesOpenedAtOnce;
  const gathering = (tasks: number, bytes: number, partials: number) =>
    Array<number>(tasks).fill(overhead + bytes / tasks / NETWORK_BYTES_PER_SECOND + waiting(partials * 2));
  const partialBytes = plan.bytes * MODEL.partialShare;
  const combinerInputs = merge || plan.splits;
  const pages = Math.ceil(plan.files / 1000);
  const stages: [memoryMb: number, seconds: number[]][] = [
    [MEMORY_MB.planner, [overhead + pages * MODEL.listingPageSeconds]],
    [
      MEMORY_MB.mapper,
      pending.map((split) => overhead + Math.max(readingSeconds(split), waiting(split.pieces.length))),
    ],
    [MEMORY_MB.combiner, gathering(merge, partialBytes, plan.fanIn)],
    [MEMORY_MB.combiner, gathering(combine, partialBytes * (merge ? MODEL.mergedShare : 1), combinerInputs)],
    [MEMORY_MB.publisher, [overhead + waiting(combine * 2)]],
  ];
  const sum = (values: readonly number[]) => values.reduce((total, value) => total + value, 0);
  const tasks = pending.length + merge + combine;
  const usage: Usage = {
    invocations: tasks + 2,
    seconds: sum(stages.map(([, seconds]) => sum(seconds))),
    gigabyteSeconds: sum(stages.map(([memoryMb, seconds]) => (sum(seconds) * memoryMb) / 1024)),
    reads:
      sum(pending.map(({ pieces }) => pieces.length)) +
      2 * (tasks + (merge ? plan.splits : 0) + combine * (combinerInputs + 1)),
    // A partial of more than 8 MiB goes up in parts.
    writes: pages + 20 + 4 * tasks + Math.ceil((partialBytes * (merge ? 1 + MODEL.mergedShare : 1)) / 2 ** 23),
  };
  const estimatedSeconds = Math.round(sum(stages.map(([, seconds]) => elapsedSeconds(seconds, concurrency))));
  return { concurrency, estimatedSeconds, ...estimateCost(usage, plan.tasks) };
}
