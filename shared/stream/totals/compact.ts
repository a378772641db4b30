import { randomBytes } from 'node:crypto';
import { writeBytes } from '../../storage/objects.ts';
import { MIB } from '../../text/quantities.ts';
import { BUCKETS } from './keys.ts';
import { bytesOf, layerFile, lookUp, readRecords, slicesOf, writeLayer } from './layers.ts';
import { Leaders, readLeaders } from './leaders.ts';
import { readSegments, type Segment, segmentsBetween } from './log.ts';
import { addressesOf, newestRecords, type Records, recordsOf } from './records.ts';
import { type Head, isOutdated, type Layer, type TotalsFolder, type TotalsStore } from './store.ts';
import { sweep } from './sweep.ts';
import { Tail } from './tail.ts';
import { Totals } from './totals.ts';

/** Each layer is more than this many times the size of all newer ones. So layers are few, and seldom written again. */
const GROWTH = 2;

/** A byte of the tail is decoded, merged and ranked, which takes about this many times as long as copying one. */
const TAIL_WEIGHT = 16;

export interface CompactOptions {
  /** How much of the log is held in memory. The rest waits for the next compaction. */
  maxLogBytes?: number;
  /** How much is worked on at a time. Larger slices take fewer requests, and make longer pauses. */
  sliceBytes?: number;
  /** Encoded totals to add besides the log's. */
  extra?: Iterable<Buffer>;
  /** Given the new encoded totals of the keys that changed, a few at a time. */
  onChanged?(encoded: Buffer): void;
  /** Awaited between short steps, with the share of the work that is done. */
  onProgress?(share: number): Promise<void>;
}

/** `behind`: committed, with some of the log left. `outrun`: another compactor committed first. */
export type Outcome = 'done' | 'behind' | 'outrun';

function firstSegments(segments: readonly Segment[], maxBytes: number): Segment[] {
  let bytes = 0;
  return segments.filter(({ size }) => {
    bytes += size;
    return bytes - size < maxBytes;
  });
}

/** How many of the newest layers are joined with a new one of this size. */
function layersToJoin(layers: readonly Layer[], newBytes: number): number {
  const isLarge = (layer: Layer, place: number) =>
    bytesOf([layer]) > GROWTH * (newBytes + bytesOf(layers.slice(0, place)));
  return layers.findLastIndex((layer, place) => !isLarge(layer, place)) + 1;
}

/** Writes the whole totals of every key in the tail to a new layer, and returns the layers that then count. */
async function fold(totals: TotalsFolder, head: Head, tail: Tail, options: CompactOptions): Promise<Layer[]> {
  const joined = head.layers.slice(0, layersToJoin(head.layers, tail.bytes));
  const leaders = new Leaders(await readLeaders(totals, head), head.leadersPerGroup);

  async function* records(): AsyncGenerator<Records> {
    for (const slice of slicesOf(bytesOf(head.layers) + TAIL_WEIGHT * tail.bytes, options.sliceBytes)) {
      const changed = new Totals();
      for (const encoded of tail.within(slice)) changed.addEncoded(encoded);
      changed.addEncoded(await lookUp(totals, head.layers, slice, addressesOf(changed)));
      const fresh = recordsOf(changed);
      leaders.offer(fresh.data);
      options.onChanged?.(fresh.data);
      yield newestRecords([fresh, ...(await readRecords(totals, joined, slice))]);
      await options.onProgress?.(slice[1] / BUCKETS);
    }
  }

  // Rival compactors write under different names, and only one of them can commit.
  const name = `${head.revision + 1}-${randomBytes(8).toString('hex')}`;
  const layer = await writeLayer(totals, name, records());
  await writeBytes(totals.storage, layerFile(totals.folder, name, 'leaders'), leaders.encode());
  return [layer, ...head.layers.slice(joined.length)];
}

/**
 * Folds the log into the layers, and commits the head that follows `head`. It changes no file, so it may die at any
 * point or run beside another compactor, and every reader still gets exact totals.
 */
export async function compact<OwnHead extends Head>(
  store: TotalsStore<OwnHead>,
  head: OwnHead,
  options: CompactOptions = {},
): Promise<Outcome> {
  try {
    const waiting = await segmentsBetween(store, head.folded, await store.readMarks());
    const segments = firstSegments(waiting, options.maxLogBytes ?? 256 * MIB);
    const tail = new Tail();
    for (const encoded of options.extra ?? []) tail.add(encoded);
    for await (const encoded of readSegments(store, segments)) {
      tail.add(encoded);
      await options.onProgress?.(0);
    }
    const layers = tail.bytes > 0 ? await fold(store, head, tail, options) : head.layers;
    // What this compaction makes needless stays until the next one, for those who are still reading it.
    await sweep(store, head);
    const folded = { ...head.folded, ...Object.fromEntries(segments.map(({ writer, through }) => [writer, through])) };
    if (!(await store.commit({ ...head, revision: head.revision + 1, folded, layers }))) return 'outrun';
    return segments.length < waiting.length ? 'behind' : 'done';
  } catch (error) {
    if (await isOutdated(store, head)) return 'outrun';
    throw error;
  }
}
