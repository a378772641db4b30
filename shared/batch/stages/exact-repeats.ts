// In a small input each mapper stores the hash of every post, and the publisher counts those that come again.
import pMap from 'p-map';
import { readBytes } from '../../storage/objects.ts';
import type { ByteRange, Storage } from '../../storage/storage.ts';
import { HashCounts } from '../../tally/hash-counts.ts';
import { READ_CONCURRENCY } from '../partials/receipt.ts';

const HASH_BYTES = Float64Array.BYTES_PER_ELEMENT;

/** Nothing unless the ranges hold the hashes of all these posts. */
export async function countRepeats(
  storage: Storage,
  ranges: readonly ByteRange[],
  posts: number,
): Promise<number | undefined> {
  if (ranges.reduce((sum, { start, end }) => sum + end - start, 0) !== posts * HASH_BYTES) return undefined;
  if (posts === 0) return 0;
  const counts = new HashCounts(posts);
  const addRange = async ({ location, start, end }: ByteRange) => {
    // The copy starts at a multiple of 8, as doubles must.
    counts.add(new Float64Array(new Uint8Array(await readBytes(storage, location, { start, end })).buffer));
  };
  await pMap(ranges, addRange, { concurrency: READ_CONCURRENCY });
  return posts - counts.size;
}
