import { bytesIn, FETCHES } from '../../storage/multipart.ts';
import type { ByteRange } from '../../storage/storage.ts';

/** How long things are taken to last on AWS. Tasks are sized and costs estimated by this. None of it was measured there. */
export const MODEL = {
  /** What one Lambda instance is reported to get from S3. */
  networkBytesPerSecond: 78e6,
  /** A mapper has one thread, which gets a whole vCPU in the heavy mapper and 0.58 of one in the other. */
  heavyMapperSpeedUp: 1.7,
  /** A mapper keeps up with its network on the fastest core that was measured. The slowest takes this many times as long. */
  slowCoreFactor: 2.2,
  /** Starting a child execution and a Lambda, and a task's own few requests. */
  taskOverheadSeconds: 1.5,
  firstByteSeconds: 0.15,
  filesOpenedAtOnce: 8,
  listingPageSeconds: 0.2,
  /** How many times smaller a compressed file of posts is. */
  compression: 10,
  /** The usual length of one language's lines in a partial. */
  joinedRangeBytes: 4e6,
  /** Of ranked entries, merged and written as rows. */
  renderedBytesPerSecond: 4e6,
} as const;

export const LAMBDA_TIMEOUT_SECONDS = 900;

/** A render or join task is given about this much work. */
export const PUBLISHING_TASK_SECONDS = 60;

/** Sizes and costs, as shares of others. Those of the input are for tweets as Twitter's API gave them. */
export const SHARES = {
  /** Of the input: a mapper's counts, and its lines for each kind of output. */
  counts: 0.01,
  filter: 0.07,
  originals: 1,
  csv: 0.07,
  parquet: 0.04,
  /** Of the counts: what is left once they are merged. */
  merged: 0.7,
  /** Of ranked entries: their rows in the summary and a CSV together. */
  rows: 4,
  /** Of all tasks: those that are paid for twice. */
  retried: 0.05,
} as const;

/** How long one part of a joined file takes. Bytes that pass through a Lambda cross its network twice. */
export function joiningSeconds(ranges: readonly ByteRange[]): number {
  const transfer = bytesIn(ranges) / MODEL.networkBytesPerSecond;
  if (ranges.length === 1) return MODEL.firstByteSeconds + transfer;
  return MODEL.firstByteSeconds * (1 + Math.ceil(ranges.length / FETCHES.atOnce)) + 2 * transfer;
}
