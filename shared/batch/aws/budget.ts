import { UPLOAD_LIFETIME_DAYS } from '../../deployment/names.ts';
import { UsageError } from '../../errors.ts';
import { isS3, parseS3 } from '../../storage/location.ts';
import type { Storage } from '../../storage/storage.ts';
import { sum, sumsByKey } from '../../text/collections.ts';
import { formatBytes } from '../../text/quantities.ts';
import { pieceBytes } from '../plan/splits.ts';
import type { DraftPlan } from '../plan/store.ts';
import { formatDollars, PRICES } from './cost.ts';
import { ESTIMATED_STORAGE_DAYS, type Estimate, estimateRun } from './estimate.ts';

const LEAST_DOLLARS_TO_WARN_OF = 0.01;

/** What the mappers will read from each bucket that is in another region. */
async function foreignReads(storage: Storage, { pending }: DraftPlan) {
  const inS3 = pending.flatMap(({ pieces }) => pieces).filter(({ location }) => isS3(location));
  const bytesByBucket = sumsByKey(inS3.map((piece) => [`s3://${parseS3(piece.location).bucket}`, pieceBytes(piece)]));
  const reads: { bucket: string; region: string; bytes: number }[] = [];
  for (const [bucket, bytes] of bytesByBucket) {
    const region = await storage.foreignRegion?.(bucket);
    if (region) reads.push({ bucket, region, bytes });
  }
  return reads;
}

/** Estimates a plan, and adds to its warnings the transfer between regions that it would cause. */
export async function estimateAndWarn(storage: Storage, draft: DraftPlan, concurrency: number): Promise<Estimate> {
  const reads = await foreignReads(storage, draft);
  for (const { bucket, region, bytes } of reads) {
    const dollars = bytes * PRICES.transferredByte;
    if (dollars < LEAST_DOLLARS_TO_WARN_OF) continue;
    draft.plan.warnings.push(
      `${bucket} is in another region, so reading ${formatBytes(bytes)} from it costs its owner about ${formatDollars(dollars)}; a stack in ${region} reads it without that charge`,
    );
  }
  return estimateRun(draft, concurrency, sum(reads.map(({ bytes }) => bytes)));
}

/** What an estimate is made of, in words. */
export function costParts({ dollars }: Estimate['slow']): string {
  const purposes = {
    counting: 'counting',
    publishing: 'publishing',
    retries: 'retries',
    storage: `${ESTIMATED_STORAGE_DAYS} days of storage`,
    uploads: `keeping the uploaded files for ${UPLOAD_LIFETIME_DAYS} days`,
    transfer: 'transfer between regions',
  };
  return Object.entries(dollars)
    .filter(([, amount]) => amount > 0)
    .map(([name, amount]) => `${formatDollars(amount)} for ${purposes[name as keyof typeof purposes]}`)
    .join(', ');
}

/** From the fast end to the slow one, or one value where they read the same. */
export function rangeText(least: string, most: string): string {
  return least === most ? least : `${least} to ${most}`;
}

export function dollarRange(estimates: readonly Estimate[]) {
  const total = (ends: readonly Estimate['slow'][]) => sum(ends.map((end) => end.estimatedDollars));
  const most = total(estimates.map(({ slow }) => slow));
  return { most, text: rangeText(formatDollars(total(estimates)), formatDollars(most)) };
}

/** Judges one run, or several together, by the slow end. A request can lower the stack's limit, and cannot raise it. */
export function refuseOverBudget(estimates: readonly Estimate[], requestLimit = Infinity, stackLimit = Infinity): void {
  const limit = Math.min(requestLimit, stackLimit);
  const { most, text } = dollarRange(estimates);
  if (most <= limit) return;
  const source = limit === stackLimit ? 'the stack setting "maxDollars"' : '--max-dollars';
  const estimated =
    estimates.length === 1
      ? `the run is estimated at ${text} (at most ${costParts(estimates[0]!.slow)})`
      : `the ${estimates.length} runs are estimated at ${text} together`;
  throw new UsageError(`${estimated}, and ${source} allows ${formatDollars(limit)}; nothing was counted`);
}
