import { inBucket } from '../../deployment/grants.ts';
import { MAX_REUSED_PARTIAL_AGE_DAYS, PREFIXES } from '../../deployment/names.ts';
import { GIB, MIB } from '../../text/quantities.ts';
import { DAY_MS } from '../../text/time-zone.ts';
import type { PlanSettings } from '../plan/plan.ts';
import { screenSplits } from './hopeless.ts';

/**
 * On the default jobs a mapper's 0.58 of a vCPU just keeps up with its network, so more memory would buy no speed.
 * Less would not hold a 64 MiB record beside the tallies. The heavy mapper has the
 * most that a new account allows.
 */
export const MEMORY_MB = {
  planner: 2048,
  mapper: 1024,
  heavyMapper: 3008,
  combiner: 2048,
  publisher: 2048,
  writer: 2048,
} as const;
/** Leaves room for the other functions in a new account's quota of 10. */
export const DEFAULT_CONCURRENCY = 8;

const MIN_SPLIT_BYTES = 64 * MIB;
/** A minute's reading: long enough that a split's fixed costs are a seventh of its bill. */
export const MAX_SPLIT_BYTES = 4 * GIB;
/** Whole files never fill a split exactly, and a few splits left over would take a second round of mappers. */
const PACKING_SLACK = 1.1;
const BYTES_PER_PARTITION = 8 * GIB;
const MAX_PARTITIONS = 128;

/** The buffers behind a tally can briefly be three times its size, as they grow. */
export function tallyBudgetBytes(memoryMb: number): number {
  // The heavy mapper's further memory is for the 2 GiB window of a zstd file.
  return ((memoryMb === MEMORY_MB.heavyMapper ? memoryMb - 2048 : memoryMb) * MIB) / 5;
}

export function workFolder(root: string, runId: string): string {
  return inBucket(root, PREFIXES.work + runId);
}

export function cloudPlanSettings(root: string, runId: string, concurrency: number): PlanSettings {
  return {
    runId,
    work: workFolder(root, runId),
    cache: inBucket(root, PREFIXES.partials),
    maxPartialAgeMs: MAX_REUSED_PARTIAL_AGE_DAYS * DAY_MS,
    splitSizeBytes: (totalBytes) =>
      Math.min(MAX_SPLIT_BYTES, Math.max(MIN_SPLIT_BYTES, Math.ceil((totalBytes * PACKING_SLACK) / concurrency))),
    partitions: (totalBytes) => Math.min(MAX_PARTITIONS, Math.max(1, Math.ceil(totalBytes / BYTES_PER_PARTITION))),
    screen: screenSplits,
  };
}
