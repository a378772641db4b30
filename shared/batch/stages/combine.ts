import { entriesToRank } from '../../engine/step.ts';
import { emptyStats } from '../../input/stats.ts';
import { noSelection } from '../../selection/stats.ts';
import { writeObject } from '../../storage/objects.ts';
import { BUCKET_COUNT } from '../../tally/buckets.ts';
import { rowLimit } from '../../tally/rank.ts';
import { newDataLocation, workLayout } from '../layout.ts';
import { DataWriter } from '../partials/frames.ts';
import { Tallies } from '../partials/partial.ts';
import { Partition } from '../partials/partition.ts';
import { gather, loadReceipts, type PartialReceipt, type RankedReceipt, saveReceipt } from '../partials/receipt.ts';
import { writeSortedRuns } from '../partials/sorted-runs.ts';
import { splitOutputs } from '../plan/store.ts';
import type { Host, Plan, Task } from '../types.ts';
import { RepeatFinder } from '../unique/repeat-finder.ts';

async function partialOutputs({ storage }: Host, plan: Plan): Promise<string[]> {
  if (plan.tasks.merge === 0) return splitOutputs(storage, plan);
  return Array.from({ length: plan.tasks.merge }, (_, index) => workLayout(plan.work).merged(index));
}

/** Merges one partition of every partial and ranks it. A key lives in one bucket, so its count is whole here. */
export async function combine(host: Host, plan: Plan, { index }: Task): Promise<void> {
  const { storage } = host;
  const receipts = await loadReceipts<PartialReceipt>(storage, await partialOutputs(host, plan));
  const totals = gather(plan, receipts);
  const tallies = new Tallies(plan, host.tallyBudgetBytes);
  const repeatFinder = new RepeatFinder(storage, plan);
  const boundary = (partition: number) => Math.floor((partition * BUCKET_COUNT) / plan.tasks.combine);

  const output = workLayout(plan.work).ranked(index);
  const data = newDataLocation(output);
  const runs: RankedReceipt['runs'] = [];
  const repeats: RankedReceipt['repeats'] = [];
  await writeObject(storage, data, async (objectWriter) => {
    const writer = new DataWriter(objectWriter);
    for await (const byJob of new Partition(host, receipts, tallies).steps(boundary(index), boundary(index + 1))) {
      const found = tallies.places && (await repeatFinder.repeatsIn(tallies.places));
      if (found?.length) {
        repeats.push({ start: writer.position, end: writer.position + found.length });
        await writer.write(found);
      }
      // After a repeat there will be a second round, and only its rankings are used.
      if (repeats.length > 0) continue;
      for (const [jobIndex, job] of tallies.jobs.entries()) {
        const merged = byJob[jobIndex]!;
        if (merged.size === 0) continue;
        const tally = entriesToRank(job.layout, merged, totals.selection, rowLimit(plan.request.top));
        runs.push(...(await writeSortedRuns(writer, job, jobIndex, tally, plan.request)));
      }
    }
    await writer.flush();
    tallies.release();
  });
  // Every combiner reads the same receipts; the first alone passes their totals on.
  const own = { stats: emptyStats(), selection: { ...noSelection(), timelineUnit: totals.selection.timelineUnit } };
  await saveReceipt<RankedReceipt>(host, plan, output, { data, runs, repeats, ...(index === 0 ? totals : own) });
}
