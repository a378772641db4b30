import { pMapIterable } from 'p-map';
import type { HashtagRow } from '../../jobs/hashtags.ts';
import type { UserRow } from '../../jobs/users.ts';
import { EntryDecoder } from '../../tally/codec.ts';
import { EntryView } from '../../tally/entry.ts';
import { plainId } from '../../tally/key.ts';
import { rankEntryNumbers, rowLimit, type Top } from '../../tally/rank.ts';
import { Tally } from '../../tally/tally.ts';
import { ALL_LANGUAGES } from '../../text/language.ts';
import { addressOf, BUCKETS, bucketAt, groupOf, keysInGroup, type TotalKind } from './keys.ts';
import { type BucketRange, bytesOf, lookUp, readRecords, slicesOf } from './layers.ts';
import { readLeaders } from './leaders.ts';
import { readSegments, segmentsBetween } from './log.ts';
import { newestRecords } from './records.ts';
import { type Head, isOutdated, type TotalsFolder, type TotalsStore } from './store.ts';
import { Tail } from './tail.ts';
import { type Total, Totals } from './totals.ts';

const SLICES_AT_ONCE = 4;
const MAX_ATTEMPTS = 10;

export type TotalRow = (HashtagRow & { latestPostIds: string[] }) | UserRow;

/** The totals at one moment. */
interface Snapshot {
  head: Head;
  leaders: Buffer;
  tail: Tail;
}

/**
 * The addresses of all the keys that may be among a group's top rows. A leader's count is known. Any other key has at
 * most the last leader's count in the layers, so it matters only if the tail could lift that to the last row's.
 */
function contenders({ head, leaders, tail }: Snapshot, group: string, rows: number): Uint32Array {
  const known = new Tally();
  let mostUnknown = 0;
  for (const view = new EntryDecoder(leaders); view.next(); ) {
    if (view.bytes.toString('utf8', view.keyStart, view.endOfParts(1)) !== group) continue;
    known.addEntry(view);
    if (known.size === head.leadersPerGroup) mostUnknown = view.count;
  }
  const leaderCount = known.size;
  const keyOf = keysInGroup(group);
  for (const encoded of tail.within([0, BUCKETS])) {
    for (const view = new EntryDecoder(encoded); view.next(); ) {
      const key = keyOf(view);
      if (key) known.addEncoded(key.data, key.keyStart, key.keyEnd, view.count);
    }
  }
  const view = new EntryView();
  const entries = rankEntryNumbers(known, rows);
  if (mostUnknown > 0) {
    const lastRowCount = known.view(entries.at(-1)!, view).count;
    for (const entry of known.entryNumbers().subarray(leaderCount))
      if (known.view(entry, view).count + mostUnknown >= lastRowCount) entries.push(entry);
  }
  return new Uint32Array(entries).map((entry) => addressOf(known.view(entry, view)));
}

async function rankGroup(totals: TotalsFolder, snapshot: Snapshot, group: string, top: Top): Promise<Total[]> {
  const { head, tail } = snapshot;
  const rows = rowLimit(top);
  const wanted = rows <= head.leadersPerGroup ? contenders(snapshot, group, rows) : undefined;
  const byBucket = Array.from({ length: BUCKETS }, (): number[] => []);
  for (const address of wanted ?? []) byBucket[bucketAt(address)]!.push(address);

  async function totalsIn(slice: BucketRange): Promise<Buffer[]> {
    if (!wanted) return [newestRecords(await readRecords(totals, head.layers, slice)).data, ...tail.within(slice)];
    const addresses = new Uint32Array(byBucket.slice(...slice).flat());
    // The tail's other keys come without their earlier counts. That is harmless, as none of them is among the rows.
    return addresses.length > 0 ? [await lookUp(totals, head.layers, slice, addresses), ...tail.within(slice)] : [];
  }

  const keyOf = keysInGroup(group);
  const slices = slicesOf(bytesOf(head.layers) + tail.bytes);
  let best = new Totals();
  for await (const pieces of pMapIterable(slices, totalsIn, { concurrency: SLICES_AT_ONCE })) {
    for (const encoded of pieces) best.addEncoded(encoded, keyOf);
    if (best.tally.size > 2 * rows) best = new Totals().addEncoded(best.encode(best.best(top)));
  }
  return best.best(top).map((entry) => best.totalAt(entry));
}

function rowOf({ kind, key, count, label, latest }: Total, language: string): TotalRow {
  if (kind === 'users') return { language, userId: plainId(key), handle: label[1] ?? '', count };
  return { language, hashtag: key, count, latestPostIds: latest.map(([, id]) => id) };
}

/** A ranking for each language asked for, or else one over all of them. It is exact, and includes the log. */
export async function topTotals<OwnHead extends Head>(
  store: TotalsStore<OwnHead>,
  kind: TotalKind,
  languages: readonly string[] | undefined,
  top: Top,
): Promise<TotalRow[]> {
  for (let attempt = 1; ; attempt++) {
    const head = await store.readHead();
    try {
      const snapshot = { head, leaders: await readLeaders(store, head), tail: new Tail() };
      for await (const encoded of store.readOldTotals(head)) snapshot.tail.add(encoded);
      const segments = await segmentsBetween(store, head.folded, await store.readMarks());
      for await (const encoded of readSegments(store, segments)) snapshot.tail.add(encoded);
      const rankings: TotalRow[][] = [];
      for (const language of languages ?? [undefined]) {
        const ranked = await rankGroup(store, snapshot, groupOf(kind, language), top);
        rankings.push(ranked.map((total) => rowOf(total, language ?? ALL_LANGUAGES)));
      }
      return rankings.flat();
    } catch (error) {
      if (attempt === MAX_ATTEMPTS || !(await isOutdated(store, head))) throw error;
    }
  }
}
