/** Stored tallies are cut into this many buckets. A partition is a range of them, so they suit any partition count. */
export const BUCKET_COUNT = 256;

/** Takes the top bits of a key's hash, since a tally's slots go by the bottom ones. */
export function bucketOf(hash: number): number {
  return hash >>> 24;
}
