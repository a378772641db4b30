import { BUCKET_COUNT } from '../../tally/buckets.ts';
import { mergeEncoded } from '../../tally/codec.ts';
import { workLayout } from '../layout.ts';
import { readBuckets, writePartial } from '../partials/partial.ts';
import { gather, loadReceipts, type PartialReceipt } from '../partials/receipt.ts';
import { splitOutputs } from '../plan/store.ts';
import type { Host, Plan, Task } from '../types.ts';

/** Gathers many mappers' partials into one, so that requests do not grow as mappers × partitions. */
export async function merge(host: Host, plan: Plan, { index }: Task): Promise<void> {
  const outputs = (await splitOutputs(host.storage, plan)).slice(index * plan.fanIn, (index + 1) * plan.fanIn);
  const receipts = await loadReceipts<PartialReceipt>(host.storage, outputs);
  await writePartial(host, plan, workLayout(plan.work).merged(index), async (partial) => {
    for await (const { jobIndex, entries } of readBuckets(host.storage, receipts, 0, BUCKET_COUNT)) {
      // Partials of the first round hold places, for which the second has no tally.
      const tally = partial.tallies.all[jobIndex];
      if (tally) mergeEncoded(tally, entries);
      await partial.spillIfFull();
    }
    return { ...gather(plan, receipts), lines: [] };
  });
}
