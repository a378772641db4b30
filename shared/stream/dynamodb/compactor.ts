import { MIB } from '../../text/quantities.ts';
import { compact, type Outcome } from '../totals/compact.ts';
import { nextOldTotals } from './carry-over.ts';
import { ChangedHashtags, refreshInTurn, refreshItems } from './hashtag-items.ts';
import { type CloudTotals, cloudTotalsStore, storedHead } from './totals-store.ts';

/** Nothing waits for this compactor, and each of its requests is billed. */
const SLICE_BYTES = 32 * MIB;

/**
 * One call of the deployed compactor. It folds the log, and any totals of Tallybird 0.1, into the layers for as long
 * as `hasTime` allows another round. Then it refreshes some of the table's hashtag items.
 */
export async function compactInCloud(cloud: CloudTotals, hasTime: () => boolean): Promise<Outcome> {
  const { table } = cloud;
  const store = cloudTotalsStore(cloud);
  const unstored = await store.readHead();
  if (unstored.revision === 0 && !unstored.carryOver) return 'done';

  for (;;) {
    const head = await storedHead(store);
    const { carryOver } = head;
    const isCarrying = carryOver && !carryOver.isDone && Date.now() >= carryOver.notBeforeMs;
    const { encoded, after } = isCarrying ? await nextOldTotals(table, carryOver) : { encoded: [], after: carryOver };
    const changed = new ChangedHashtags();
    const options = { extra: encoded, sliceBytes: SLICE_BYTES, onChanged: (totals: Buffer) => changed.add(totals) };
    const outcome = await compact(store, { ...head, carryOver: after }, options);
    if (outcome === 'outrun') return outcome;
    if ((outcome === 'behind' || (isCarrying && !after?.isDone)) && hasTime()) continue;

    // Until the old totals are carried over, the items are their only copy.
    if (!after || after.isDone) {
      await refreshItems(table, changed.mostUsed());
      await refreshInTurn(table, store, await store.readHead());
    }
    return outcome;
  }
}
