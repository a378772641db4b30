// The table shows each hashtag's total in an item, for programs that read it. `top` does not use these items.
import pMap from 'p-map';
import type { EntryView } from '../../tally/entry.ts';
import { addressOf, bucketAt, isHashtag } from '../totals/keys.ts';
import { bytesOf, readRecords, slicesOf } from '../totals/layers.ts';
import { newestRecords } from '../totals/records.ts';
import type { Head, TotalsFolder } from '../totals/store.ts';
import { type Total, Totals } from '../totals/totals.ts';
import { CONCURRENCY, type Table } from './table.ts';
import { hashtagItem, totalKey } from './total-items.ts';

/** How many items one call of the compactor refreshes: the most used of those that changed, and some others in turn. */
export const REFRESH_LIMITS = { changed: 500, inTurn: 250 };

const TURN_KEY = { pk: 'totals#turn', sk: '-' };

/** Collects the most used of the hashtags that a compaction changed. */
export class ChangedHashtags {
  private kept: Total[] = [];
  private leastCount = 0;

  add(encoded: Buffer): void {
    const isWanted = (view: EntryView) => isHashtag(view) && view.count > this.leastCount;
    const totals = new Totals().addEncoded(encoded, (view) => (isWanted(view) ? view : undefined));
    for (const entry of totals.tally.entryNumbers()) this.kept.push(totals.totalAt(entry));
    if (this.kept.length < 2 * REFRESH_LIMITS.changed) return;
    this.kept = this.mostUsed();
    this.leastCount = this.kept.at(-1)!.count;
  }

  mostUsed(): Total[] {
    return this.kept.sort((a, b) => b.count - a.count).slice(0, REFRESH_LIMITS.changed);
  }
}

/** Reading an item costs a fifth of writing it, so only those that are behind are written. */
export async function refreshItems(table: Table, totals: readonly Total[]): Promise<void> {
  const stored = await table.get(totals.map(totalKey));
  const behind = totals.flatMap((total, place) =>
    Number(stored[place]?.count ?? 0) < total.count ? [hashtagItem(total, stored[place])] : [],
  );
  await pMap(behind, (item) => table.put(item), { concurrency: CONCURRENCY });
}

/** Goes round all the hashtags by their addresses, so that every item catches up in the end. */
export async function refreshInTurn(table: Table, folder: TotalsFolder, { layers }: Head): Promise<void> {
  const [turn] = await table.get([TURN_KEY]);
  const first = Number(turn?.address ?? 0);
  const slice = slicesOf(bytesOf(layers)).find(([, to]) => bucketAt(first) < to)!;
  let next = (slice[1] * 2 ** 24) % 2 ** 32;
  let isFull = false;
  let last = -1;
  const totals = new Totals();
  totals.addEncoded(newestRecords(await readRecords(folder, layers, slice)).data, (view) => {
    if (isFull || !isHashtag(view)) return undefined;
    const address = addressOf(view);
    if (address < first) return undefined;
    isFull = totals.tally.size >= REFRESH_LIMITS.inTurn && address !== last;
    if (isFull) next = address;
    last = address;
    return isFull ? undefined : view;
  });
  await refreshItems(
    table,
    Array.from(totals.tally.entryNumbers(), (entry) => totals.totalAt(entry)),
  );
  await table.put({ ...TURN_KEY, revision: (turn?.revision ?? 0) + 1, address: next });
}
