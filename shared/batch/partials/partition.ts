import { BUCKET_COUNT, bucketOf } from '../../tally/buckets.ts';
import { EntryDecoder, mergeEncoded } from '../../tally/codec.ts';
import { countDistinct } from '../../tally/distinct.ts';
import { hashKey } from '../../tally/key.ts';
import { Tally } from '../../tally/tally.ts';
import type { Host } from '../types.ts';
import { readBuckets, type Tallies } from './partial.ts';
import type { PartialReceipt } from './receipt.ts';

function mergeSlice(tally: Tally, entries: Buffer, slice: number, slices: number): void {
  for (const entry = new EntryDecoder(entries); entry.next(); )
    if (slices === 1 || bucketOf(hashKey(entry.data, entry.keyStart, entry.keyEnd)) % slices === slice)
      tally.addEntry(entry);
}

/**
 * Merges a run of buckets from every partial, as many at a time as fit in memory. A key's accounts are all in one
 * bucket, and a common key can have millions, so those of a single bucket are counted a slice at a time.
 */
export class Partition {
  /** For each job that counts different values, such as accounts, its keys without them. */
  private readonly distinctCounts: (Tally | undefined)[];

  constructor(
    private readonly host: Host,
    private readonly receipts: readonly PartialReceipt[],
    private readonly tallies: Tallies,
  ) {
    this.distinctCounts = tallies.passes.map((pass) => (pass?.countsDistinct ? new Tally() : undefined));
  }

  /** Gives a tally for each job, again and again until it has covered buckets `[first, end)`. Each count is whole. */
  async *steps(first: number, end: number): AsyncGenerator<Tally[]> {
    for (let step = end - first; first < end; first += step) {
      for (let slices = 1; !(await this.merge(first, Math.min(end, first + step), slices)); ) {
        if (step > 1) step = Math.ceil(step / 2);
        else slices *= 2;
      }
      yield this.tallies.byJob.map((tally, index) => this.distinctCounts[index] ?? tally);
    }
  }

  /** Gives up, and returns false, if taking less at a time would keep it within the budget. */
  private async merge(first: number, end: number, slices: number): Promise<boolean> {
    const { tallies, distinctCounts } = this;
    const withMembers = tallies.byJob.filter((_, index) => distinctCounts[index]);
    const isTooMuch = () =>
      end - first > 1 ? tallies.isOverBudget : slices < BUCKET_COUNT && tallies.exceedBudget(withMembers);
    tallies.clear();
    for (const counts of distinctCounts) counts?.clear();
    for (let slice = 0; slice < slices; slice++) {
      for await (const { jobIndex, entries } of readBuckets(this.host.storage, this.receipts, first, end)) {
        // Partials of the first round hold places, for which the second has no tally.
        const tally = tallies.all[jobIndex];
        if (tally && distinctCounts[jobIndex]) mergeSlice(tally, entries, slice, slices);
        else if (tally && slice === 0) mergeEncoded(tally, entries);
        if (isTooMuch()) return false;
        await this.host.pause?.();
      }
      for (const [index, counts] of distinctCounts.entries()) if (counts) countDistinct(tallies.byJob[index]!, counts);
      for (const tally of withMembers) tally.clear();
    }
    return true;
  }
}
