// In a small input each mapper stores the hash of every post, and the publisher counts those that come again.
import pMap from 'p-map';
import { readBytes } from '../../storage/objects.ts';
import type { ByteRange, Storage } from '../../storage/storage.ts';
import { READ_CONCURRENCY } from '../partials/receipt.ts';

const HASH_BYTES = Float64Array.BYTES_PER_ELEMENT;

/** Nothing unless the ranges hold the hashes of all these posts. */
export async function countRepeats(
  storage: Storage,
  ranges: readonly ByteRange[],
  posts: number,
): Promise<number | undefined> {
  if (ranges.reduce((sum, { start, end }) => sum + end - start, 0) !== posts * HASH_BYTES) return undefined;
  // An open hash table, which is several times as fast as sorting. Zero marks a free slot.
  const slots = new Float64Array(2 ** Math.ceil(Math.log2(1.5 * posts + 1)));
  let repeats = 0;
  const addRange = async ({ location, start, end }: ByteRange) => {
    const bytes = await readBytes(storage, location, { start, end });
    repeats += addAll(new DataView(bytes.buffer, bytes.byteOffset, bytes.length), slots);
  };
  await pMap(ranges, addRange, { concurrency: READ_CONCURRENCY });
  return repeats;
}

/** Says how many of them were there already. */
function addAll(hashes: DataView, slots: Float64Array): number {
  const mask = slots.length - 1;
  let repeats = 0;
  for (let at = 0; at < hashes.byteLength; at += HASH_BYTES) {
    const hash = hashes.getFloat64(at, true) + 1;
    let slot = hash & mask;
    while (slots[slot] !== 0 && slots[slot] !== hash) slot = (slot + 1) & mask;
    if (slots[slot] === hash) repeats++;
    slots[slot] = hash;
  }
  return repeats;
}
