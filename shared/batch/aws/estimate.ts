import { PARTIAL_LIFETIME_DAYS, UPLOAD_LIFETIME_DAYS, WORK_LIFETIME_DAYS } from '../../deployment/names.ts';
import { selectJobs } from '../../jobs/requested.ts';
import type { ValidRequest } from '../../request.ts';
import type { CloudCost } from '../../results/summary.ts';
import { isS3 } from '../../storage/location.ts';
import { largest, sum } from '../../text/collections.ts';
import { MIB } from '../../text/quantities.ts';
import type { TaskStage } from '../layout.ts';
import { effortBytes, pieceBytes } from '../plan/splits.ts';
import type { DraftPlan } from '../plan/store.ts';
import type { Piece, Split, Usage } from '../types.ts';
import { sumUsage } from '../usage.ts';
import { estimateCost, PRICES, runningDollars } from './cost.ts';
import { isHeavy, readingSeconds } from './heavy.ts';
import { MODEL, PUBLISHING_TASK_SECONDS, SHARES } from './model.ts';
import { MEMORY_MB } from './sizing.ts';

/** Results are kept until their owner removes them. The estimate counts as long as the partials last. */
export const ESTIMATED_STORAGE_DAYS = PARTIAL_LIFETIME_DAYS;
/** The size of the parts in which a task's output goes up. */
const WRITTEN_PART_BYTES = 8 * MIB;

interface Figures extends CloudCost {
  concurrency: number;
  estimatedSeconds: number;
  /** What `estimatedDollars` is the sum of. */
  dollars: Record<'counting' | 'publishing' | 'retries' | 'storage' | 'uploads' | 'transfer', number>;
}

/** On cores as fast as the fastest that was measured. */
export interface Estimate extends Figures {
  /** The same on the slowest. */
  slow: Figures;
}

/** The seconds of each task of a stage, and the requests of them all. */
interface StageWork {
  memoryMb: number;
  seconds: number[];
  /** How many of all those seconds are the heavy mapper's. */
  heavySeconds?: number;
  reads: number;
  writes: number;
}

const sumOverPieces = (splits: readonly Split[], amountOf: (piece: Piece) => number) =>
  sum(splits.map(({ pieces }) => sum(pieces.map(amountOf))));
const waitingSeconds = (requests: number) => (requests * MODEL.firstByteSeconds) / MODEL.filesOpenedAtOnce;

function evenly(tasks: number, totalSeconds: number): number[] {
  return Array<number>(tasks).fill(totalSeconds / tasks);
}

/** How long `concurrency` slots take when each task goes to the first that is free. */
function elapsedSeconds({ seconds }: StageWork, concurrency: number): number {
  const slots = new Float64Array(Math.max(1, Math.min(concurrency, seconds.length)));
  for (const task of seconds) slots[slots.indexOf(Math.min(...slots))]! += task + MODEL.taskOverheadSeconds;
  return Math.max(...slots);
}

function usageOf({ memoryMb, seconds: tasks, heavySeconds = 0, reads, writes }: StageWork): Usage {
  const seconds = sum(tasks) + tasks.length * MODEL.taskOverheadSeconds;
  return {
    invocations: tasks.length,
    seconds,
    gigabyteSeconds: ((seconds - heavySeconds) * memoryMb + heavySeconds * MEMORY_MB.heavyMapper) / 1024,
    reads: Math.ceil(reads) + 2 * tasks.length,
    writes: Math.ceil(writes) + 4 * tasks.length,
  };
}

/** The bytes that these splits would leave in partials: as counts, and as lines for the filter or an export. */
function outputBytes(request: ValidRequest, splits: readonly Split[]) {
  // A file that is slow to read is compressed, or holds little besides its text.
  const plainBytes = sumOverPieces(splits, (piece) =>
    Math.min(effortBytes(piece), pieceBytes(piece) * MODEL.compression),
  );
  const filters = selectJobs(request).some(({ job }) => job.line);
  const filterShare = filters ? SHARES[request.keepOriginal ? 'originals' : 'filter'] : 0;
  const exportShare = request.export ? SHARES[request.export] : 0;
  return { counts: plainBytes * SHARES.counts, lines: plainBytes * (filterShare + exportShare) };
}

function mappingSeconds(request: ValidRequest, split: Split, coreFactor: number): number {
  const writingSeconds = outputBytes(request, [split]).lines / MODEL.networkBytesPerSecond;
  return Math.max(readingSeconds(split) * coreFactor, waitingSeconds(split.pieces.length)) + writingSeconds;
}

function modelRun({ plan, splits, pending }: DraftPlan, coreFactor = 1) {
  const { request, tasks } = plan;
  const added = outputBytes(request, pending);
  const all = outputBytes(request, splits);
  const merged = tasks.merge > 0 ? all.counts * SHARES.merged : 0;
  const ranked =
    request.top === 'all' || selectJobs(request).some(({ job }) => job.network) ? all.counts * SHARES.merged : 0;
  const results = all.lines + ranked * SHARES.rows;
  const gathering = (count: number, bytes: number, partials: number, written: number): StageWork => ({
    memoryMb: MEMORY_MB.combiner,
    seconds: evenly(count, bytes / MODEL.networkBytesPerSecond + count * waitingSeconds(partials * 2)),
    reads: 2 * count * partials,
    writes: written / WRITTEN_PART_BYTES,
  });
  const writing = (seconds: number, reads: number, writes: number): StageWork => ({
    memoryMb: MEMORY_MB.writer,
    seconds: evenly(Math.ceil(seconds / PUBLISHING_TASK_SECONDS), seconds),
    reads,
    writes,
  });
  const pages = Math.ceil(plan.files / 1000);
  const counting = {
    plan: { memoryMb: MEMORY_MB.planner, seconds: [pages * MODEL.listingPageSeconds], reads: 0, writes: pages + 6 },
    map: {
      memoryMb: MEMORY_MB.mapper,
      seconds: pending.map((split) => mappingSeconds(request, split, coreFactor)),
      heavySeconds: sum(pending.filter(isHeavy).map(readingSeconds)) * coreFactor,
      reads: sumOverPieces(pending, () => 1),
      writes: (added.counts + added.lines) / WRITTEN_PART_BYTES,
    },
    merge: gathering(tasks.merge, all.counts, plan.fanIn, merged),
    combine: gathering(
      tasks.combine * plan.passes,
      (merged || all.counts) * plan.passes,
      tasks.merge || plan.splits,
      ranked,
    ),
  } satisfies Record<string, StageWork>;
  const receipts = 2 * tasks.combine + (all.lines > 0 ? plan.splits : 0);
  const publishing: StageWork[] = [
    { memoryMb: MEMORY_MB.publisher, seconds: [waitingSeconds(receipts)], reads: receipts, writes: 10 },
    writing(ranked / MODEL.renderedBytesPerSecond, ranked / MIB, (ranked * SHARES.rows) / WRITTEN_PART_BYTES),
    writing((2 * results) / MODEL.networkBytesPerSecond, results / MODEL.joinedRangeBytes, results / (256 * MIB)),
  ];
  const uploadedBytes = sumOverPieces(pending, (piece) => (isS3(piece.location) ? 0 : pieceBytes(piece)));
  // Every split may turn out to hold a repeat, and is then counted again.
  const rounds = request.unique ? 2 : 1;
  const storedByteDays =
    rounds * ((added.counts + added.lines) * PARTIAL_LIFETIME_DAYS + merged * WORK_LIFETIME_DAYS) +
    ranked * (1 + SHARES.rows) * WORK_LIFETIME_DAYS +
    results * ESTIMATED_STORAGE_DAYS;
  return { counting, rounds, publishing, storedByteDays, uploadedBytes };
}

/** The seconds of the longest task of each stage that counts. */
export function longestTaskSeconds(draft: DraftPlan): Record<TaskStage, number> {
  const { map, merge, combine } = modelRun(draft).counting;
  return { map: largest(map.seconds), merge: largest(merge.seconds), combine: largest(combine.seconds) };
}

function figuresOf(draft: DraftPlan, concurrency: number, foreignBytes: number, coreFactor: number): Figures {
  const { counting, rounds, publishing, storedByteDays, uploadedBytes } = modelRun(draft, coreFactor);
  const usageIn = (stages: StageWork[]) => sumUsage(stages.map(usageOf))!;
  const stages = [...Array.from({ length: rounds }, () => Object.values(counting)).flat(), ...publishing];
  const running = estimateCost(usageIn(stages));
  const publishingDollars = runningDollars(usageIn(publishing));
  const transfer = rounds * foreignBytes * PRICES.transferredByte;
  const dollars = {
    counting: running.estimatedDollars - publishingDollars,
    publishing: publishingDollars,
    retries: (running.estimatedDollars + transfer) * SHARES.retried,
    storage: storedByteDays * PRICES.storedByteDay,
    uploads: uploadedBytes * UPLOAD_LIFETIME_DAYS * PRICES.storedByteDay,
    transfer,
  };
  const rounded = (amount: number) => Number(amount.toPrecision(3));
  return {
    concurrency,
    estimatedSeconds: Math.round(sum(stages.map((stage) => elapsedSeconds(stage, concurrency)))),
    ...running,
    estimatedDollars: rounded(sum(Object.values(dollars))),
    dollars: Object.fromEntries(
      Object.entries(dollars).map(([name, amount]) => [name, rounded(amount)]),
    ) as typeof dollars,
  };
}

/** A model of what a plan would take and cost on AWS, if it selects every post. `foreignBytes` come from other regions. */
export function estimateRun(draft: DraftPlan, concurrency: number, foreignBytes = 0): Estimate {
  const on = (coreFactor: number) => figuresOf(draft, concurrency, foreignBytes, coreFactor);
  return { ...on(1), slow: on(MODEL.slowCoreFactor) };
}
