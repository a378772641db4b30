import pMap from 'p-map';
import { InputError } from '../../errors.ts';
import { mergeStats } from '../../input/merge-stats.ts';
import type { ReadStats } from '../../input/stats.ts';
import { mergeSelections, type SelectionStats } from '../../selection/stats.ts';
import { readJson, writeJson } from '../../storage/objects.ts';
import type { ByteRange, Storage } from '../../storage/storage.ts';
import { PARTIAL_VERSION, receiptLocation } from '../layout.ts';
import type { Host, Plan, Usage } from '../types.ts';
import { sumUsage } from '../usage.ts';
import type { SortedRun } from './sorted-runs.ts';

export const READ_CONCURRENCY = 16;

/** Says that a task finished, and where in its data object everything is. */
export interface Receipt {
  version: number;
  runId: string;
  isSecondRound?: boolean;
  data: string;
  stats: ReadStats;
  selection?: SelectionStats;
  /** Of this task and of those that it gathered. */
  usage?: Usage;
}

/** Bytes `[start, end)` of the data object: one group's output lines from one piece of the split. */
export interface LineRun {
  job: string;
  group: string;
  piece: number;
  start: number;
  end: number;
}

/** Bytes `[start, end)` of the data object: exported posts from one piece of the split. */
export interface ExportBlock {
  piece: number;
  start: number;
  end: number;
  /** What the export's format needs to know of the block, to end the file. */
  note?: unknown;
}

export interface PartialReceipt extends Receipt {
  /** For each time the tallies were written out, where every bucket starts and the last one ends. */
  segments: number[][];
  lines: LineRun[];
  exported?: ExportBlock[];
}

/** A combiner's. It is also the partial of the next pass, and its lists include those of the passes before. */
export interface RankedReceipt extends PartialReceipt {
  runs: (SortedRun & ByteRange)[];
  /** Each is a list of posts that `--unique` is to leave out. */
  repeats: ByteRange[];
  /** Sums that every combiner of the next pass reads. */
  totals?: ByteRange;
}

export function saveReceipt<T extends Receipt>(
  host: Host,
  plan: Plan,
  output: string,
  content: Omit<T, 'version' | 'runId'>,
): Promise<void> {
  const usage = sumUsage([content.usage, host.usage?.()]);
  return writeJson(host.storage, receiptLocation(output), {
    version: PARTIAL_VERSION,
    runId: plan.runId,
    isSecondRound: plan.firstRound && true,
    ...content,
    usage,
  });
}

export async function loadReceipt<T extends Receipt>(storage: Storage, output: string): Promise<T> {
  const location = receiptLocation(output);
  const receipt = await readJson<T>(storage, location).catch((cause: unknown) => {
    if (!(cause instanceof InputError || cause instanceof SyntaxError)) throw cause;
    throw new InputError(
      `${location}: this partial is missing or damaged, so counts would be short; remove it and run again`,
      { cause },
    );
  });
  if (receipt.version === PARTIAL_VERSION) return receipt;
  throw new InputError(`${location}: has partial format ${receipt.version}, and this release reads ${PARTIAL_VERSION}`);
}

/** Fails unless every one of them is there. */
export function loadReceipts<T extends Receipt>(storage: Storage, outputs: readonly string[]): Promise<T[]> {
  return pMap(outputs, (output) => loadReceipt<T>(storage, output), { concurrency: READ_CONCURRENCY });
}

/** What the receipts' tasks read, and what they cost this round: a reused partial was paid for before. */
export function gather(
  plan: Plan,
  receipts: readonly Receipt[],
): Pick<Receipt, 'stats' | 'usage'> & { selection: SelectionStats } {
  return {
    stats: mergeStats(
      receipts.map(({ stats }) => stats),
      plan.request,
    ),
    selection: mergeSelections(receipts.flatMap(({ selection }) => selection ?? [])),
    usage: sumUsage(
      receipts
        .filter(({ runId, isSecondRound }) => runId === plan.runId && !isSecondRound === !plan.firstRound)
        .map(({ usage }) => usage),
    ),
  };
}
