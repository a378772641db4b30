import { emptyStats } from '../../input/stats.ts';
import { rankedTop } from '../../jobs/requested.ts';
import { noSelection } from '../../selection/stats.ts';
import { writeObject } from '../../storage/objects.ts';
import { countAccounts } from '../../tally/accounts.ts';
import { BUCKET_COUNT } from '../../tally/buckets.ts';
import { mergeEncoded } from '../../tally/codec.ts';
import { rankEntryNumbers } from '../../tally/rank.ts';
import { newDataLocation, workLayout } from '../layout.ts';
import { DataWriter } from '../partials/frames.ts';
import { readBuckets, Tallies } from '../partials/partial.ts';
import { gather, loadReceipts, type PartialReceipt, type RankedReceipt, saveReceipt } from '../partials/receipt.ts';
import { splitOutputs } from '../plan/store.ts';
import type { Host, Plan, Task } from '../types.ts';

async function partialOutputs({ storage }: Host, plan: Plan): Promise<string[]> {
  if (plan.tasks.merge === 0) return splitOutputs(storage, plan);
  return Array.from({ length: plan.tasks.merge }, (_, index) => workLayout(plan.work).merged(index));
}

/**
 * Merges one partition of every partial and ranks it. A key lives in one bucket, so its count is
 * whole here. A partition that outgrows memory is taken a few buckets at a time.
 */
export async function combine(host: Host, plan: Plan, { index }: Task): Promise<void> {
  const { storage } = host;
  const receipts = await loadReceipts<PartialReceipt>(storage, await partialOutputs(host, plan));
  const totals = gather(plan, receipts);
  const context = { options: plan.request, selection: totals.selection };
  const tallies = new Tallies(plan, host.tallyBudgetBytes);

  const fitsInMemory = async (first: number, end: number) => {
    tallies.clear();
    for await (const { jobIndex, entries } of readBuckets(storage, receipts, first, end)) {
      mergeEncoded(tallies.byJob[jobIndex]!, entries);
      if (end - first > 1 && tallies.isOverBudget) return false;
    }
    return true;
  };

  const output = workLayout(plan.work).ranked(index);
  const data = newDataLocation(output);
  const runs: RankedReceipt['runs'] = [];
  await writeObject(storage, data, async (objectWriter) => {
    const writer = new DataWriter(objectWriter);
    const boundary = (partition: number) => Math.floor((partition * BUCKET_COUNT) / plan.tasks.combine);
    const end = boundary(index + 1);
    for (let first = boundary(index), step = end - first; first < end; first += step) {
      while (!(await fitsInMemory(first, Math.min(end, first + step)))) step = Math.ceil(step / 2);
      for (const [jobIndex, job] of tallies.jobs.entries()) {
        const merged = tallies.byJob[jobIndex]!;
        if (merged.size === 0) continue;
        const counted = job.countsAccounts ? countAccounts(merged) : merged;
        const tally = job.reduce?.fold(counted, context) ?? counted;
        const start = writer.position;
        await writer.writeEntries(jobIndex, tally, rankEntryNumbers(tally, rankedTop(job, plan.request)));
        runs.push({ job: job.name, start, end: writer.position });
      }
    }
    await writer.flush();
    tallies.release();
  });
  // Every combiner reads the same receipts; the first alone passes their totals on.
  const own = { stats: emptyStats(), selection: { ...noSelection(), timelineUnit: totals.selection.timelineUnit } };
  await saveReceipt<RankedReceipt>(host, plan, output, { data, runs, ...(index === 0 ? totals : own) });
}
