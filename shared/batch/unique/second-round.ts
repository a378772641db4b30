import { createHash } from 'node:crypto';
import { joinLocation } from '../../storage/location.ts';
import { readBytes, readJson, writeObject } from '../../storage/objects.ts';
import type { Storage } from '../../storage/storage.ts';
import { MIB } from '../../text/quantities.ts';
import { type TaskStage, workLayout } from '../layout.ts';
import { loadReceipts, type RankedReceipt } from '../partials/receipt.ts';
import { PartialCache } from '../plan/reuse.ts';
import { digest, splitBytes } from '../plan/splits.ts';
import { loadSplits, savePlan } from '../plan/store.ts';
import type { Host, Plan, Split, Task } from '../types.ts';
import { sumUsage } from '../usage.ts';
import { findsRepeats } from './places.ts';
import { REPEAT_BYTES } from './repeat-finder.ts';

const WINDOW_BYTES = REPEAT_BYTES * MIB;

/** For each split with repeats, by its index, a bit for every post up to the last repeat. */
async function loadRepeats(storage: Storage, receipts: readonly RankedReceipt[]): Promise<Map<number, Buffer>> {
  const growing = new Map<number, Buffer>();
  for (const { repeats } of receipts) {
    for (const range of repeats) {
      for (let start = range.start; start < range.end; start += WINDOW_BYTES) {
        const stored = await readBytes(storage, range.location, {
          start,
          end: Math.min(range.end, start + WINDOW_BYTES),
        });
        for (let at = 0; at < stored.length; at += REPEAT_BYTES) {
          const [split, ordinal] = [stored.readUInt32LE(at), stored.readUInt32LE(at + 4)];
          const byte = ordinal >>> 3;
          let bits = growing.get(split);
          if (!bits || byte >= bits.length) {
            const larger = Buffer.alloc(2 * byte + 1);
            bits?.copy(larger);
            bits = larger;
            growing.set(split, bits);
          }
          bits[byte]! |= 1 << (ordinal & 7);
        }
      }
    }
  }
  return new Map([...growing].map(([split, bits]) => [split, bits.subarray(0, bits.findLastIndex(Boolean) + 1)]));
}

/** Stores the bits, and gives each split that has some a new id. So its partial is reused only for the same repeats. */
function markRepeats(storage: Storage, location: string, splits: readonly Split[], repeats: Map<number, Buffer>) {
  return writeObject(storage, location, async (writer) => {
    const marked = [...splits];
    let start = 0;
    for (const [index, bits] of repeats) {
      const { id, ...split } = splits[index]!;
      const bitsHash = createHash('sha256').update(bits).digest('hex');
      marked[index] = { ...split, id: digest([id, bitsHash]), repeats: { location, start, end: start + bits.length } };
      await writer.write(bits);
      start += bits.length;
    }
    return marked;
  });
}

/**
 * Plans the round that leaves out the repeats which `first` found, or nothing if it found none. The round has a work
 * folder of its own, so planning it twice does no harm.
 */
export async function planSecondRound(
  host: Host,
  first: Plan,
  maxPartialAgeMs: number,
): Promise<{ plan: Plan; tasks: Record<TaskStage, Task[]>; bytesToRead: number } | undefined> {
  if (!findsRepeats(first)) return undefined;
  const { storage } = host;
  const layout = workLayout(first.work);
  const partitions = Array.from({ length: first.tasks.combine }, (_, index) => layout.ranked(index));
  const receipts = await loadReceipts<RankedReceipt>(storage, partitions);
  const repeats = await loadRepeats(storage, receipts);
  if (repeats.size === 0) return undefined;

  const firstSplits: Split[] = [];
  const order: string[] = [];
  for await (const { ranks, ...split } of loadSplits(storage, first)) {
    firstSplits.push(split);
    for (const [piece, { location }] of split.pieces.entries()) order[ranks[piece]!] = location;
  }
  const work = joinLocation(first.work, 'second-round');
  const splits = await markRepeats(storage, joinLocation(work, 'repeats.bin'), firstSplits, repeats);
  const cache = await PartialCache.open(storage, first.partials, maxPartialAgeMs, []);
  const pending = await cache.lacking(splits.filter((split) => split.repeats));
  const pendingIds = new Set(pending.map(({ id }) => id));
  const mappedFirst = new Set((await readJson<Task[]>(storage, layout.manifest('map'))).map(({ index }) => index));
  const bytesOf = (some: readonly Split[]) => some.reduce((sum, split) => sum + splitBytes(split), 0);
  const plan: Plan = {
    ...first,
    work,
    firstRound: { work: first.work, tasks: first.tasks },
    tasks: { ...first.tasks, map: pending.length },
    reusedBytes: bytesOf(splits.filter(({ id }, index) => !pendingIds.has(id) && !mappedFirst.has(index))),
    usage: sumUsage([first.usage, ...receipts.map(({ usage }) => usage)]),
  };
  const tasks = await savePlan(host, { plan, splits, pending, order });
  return { plan, tasks, bytesToRead: bytesOf(pending) };
}
