import type { Post, Utf8 } from '../records.ts';
import { encodedStart } from '../text/span.ts';
import { kernels } from '../text/workspace.ts';

/** With this many, a share of 1% is estimated to within about a third of itself. */
const SAMPLE_SIZE = 4096;
/** A sampled hash is 32 bits from the id, followed by this range from the whole identity. */
const IDENTITY_RANGE = 2 ** 20;

/** The account behind a post. Posts that name none share the empty one. */
export function authorOf(post: Pick<Post, 'userId' | 'handle'>): string {
  return post.userId || post.handle;
}

/** What a post has in common with its repeats. Only for a post that has an id. */
export function identityOf(post: Post): string[] {
  const author = authorOf(post);
  // Tables often number their rows, so an id alone says little.
  return author ? [post.id, author] : [post.id, '', post.text];
}

/** A text's first kilobyte tells it apart, and is the same whether it came as bytes or as a string. */
function hashOf({ start, end }: Utf8, seed: number): number {
  return kernels.hash(start, Math.min(end, start + 1024), seed) >>> 0;
}

/** The smallest hashes, ascending, and how many posts had each. */
export interface StoredSample {
  hashes: number[];
  counts: number[];
}

/**
 * Keeps the posts with the smallest hashes. All copies of a post have the same hash, so they are all in the sample or
 * all out of it, however the input was split.
 */
export class RepeatSample {
  // Sorted arrays, since a `Map` makes an object of each hash, and a `Tally` takes long to compile for a short run.
  private hashes = new Float64Array();
  private counts = new Float64Array();
  /** Hashes that are not yet among the sorted ones. */
  private readonly offered = new Float64Array(SAMPLE_SIZE);
  private offeredCount = 0;
  private greatest = Infinity;

  add(post: Post, id: Utf8): void {
    const idHash = hashOf(id, 0) * IDENTITY_RANGE;
    if (idHash > this.greatest) return;
    const seed = hashOf(id, 1);
    const author = post.utf8?.('userId') ?? encodedStart(authorOf(post));
    const hash = author.end > author.start ? hashOf(author, seed) : hashOf(encodedStart(post.text), ~seed);
    this.offered[this.offeredCount++] = idHash + (hash & (IDENTITY_RANGE - 1));
    if (this.offeredCount === SAMPLE_SIZE) this.takeOffered();
  }

  merge({ hashes, counts }: StoredSample): void {
    this.mergeSorted(new Float64Array(hashes), new Float64Array(counts));
  }

  save(): StoredSample {
    this.takeOffered();
    return { hashes: Array.from(this.hashes), counts: Array.from(this.counts) };
  }

  private takeOffered(): void {
    const sorted = this.offered.subarray(0, this.offeredCount).sort();
    this.mergeSorted(sorted, new Float64Array(sorted.length).fill(1));
    this.offeredCount = 0;
  }

  private mergeSorted(newHashes: Float64Array, newCounts: Float64Array): void {
    const { hashes: oldHashes, counts: oldCounts } = this;
    const room = Math.min(SAMPLE_SIZE, oldHashes.length + newHashes.length);
    const hashes = new Float64Array(room);
    const counts = new Float64Array(room);
    let size = 0;
    for (let old = 0, fresh = 0; size < room && (old < oldHashes.length || fresh < newHashes.length); size++) {
      const oldHash = old < oldHashes.length ? oldHashes[old]! : Infinity;
      const hash = fresh < newHashes.length ? Math.min(oldHash, newHashes[fresh]!) : oldHash;
      hashes[size] = hash;
      if (oldHash === hash) counts[size]! += oldCounts[old++]!;
      while (fresh < newHashes.length && newHashes[fresh] === hash) counts[size]! += newCounts[fresh++]!;
    }
    this.hashes = hashes.subarray(0, size);
    this.counts = counts.subarray(0, size);
    this.greatest = size === SAMPLE_SIZE ? hashes[size - 1]! : Infinity;
  }
}

/** How many of the `posts` that were offered to the sample repeat an earlier one. */
export function repeatsIn({ counts }: StoredSample, posts: number): { count: number; isEstimate: boolean } {
  const sampled = counts.reduce((sum, count) => sum + count, 0);
  return { count: Math.round((posts * (sampled - counts.length)) / (sampled || 1)), isEstimate: sampled < posts };
}
