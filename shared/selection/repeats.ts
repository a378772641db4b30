import { once } from '../once.ts';
import type { Post } from '../records.ts';
import { type CountedHashes, HashCounts } from '../tally/hash-counts.ts';
import { KIB } from '../text/quantities.ts';
import { encodedStart, inLowerCase } from '../text/span.ts';
import { kernels, setAside } from '../text/workspace.ts';
import { authorOf, standsAlone } from './identity.ts';

/** With this many, a share of 1% is estimated to within about a third of itself. */
const SAMPLE_SIZE = 4096;
/** So many hashes may wait before they are added to the sample. */
const MAX_WAITING = 4096;
/** Up to this many posts, every hash is kept too, and the count is exact. */
export const MAX_EXACT_POSTS = 300_000;
/** Where an id waits while its post's author is read. Only so much of it is hashed. */
const MAX_ID_BYTES = KIB;
const ID = setAside(MAX_ID_BYTES);

/** The same for posts that `identityOf` takes for one. Nothing for a post without an id. */
export function repeatHashOf(post: Post): number | undefined {
  const { identity } = post;
  const id = identity ? encodedStart(identity) : (post.utf8?.('id') ?? encodedStart(post.id));
  if (id.end === id.start) return undefined;
  const idEnd = kernels.copy(id.start, Math.min(id.end, id.start + MAX_ID_BYTES), ID);
  if (identity && standsAlone(identity)) return kernels.repeatHash(ID, idEnd, 0, 0, 0);
  const author = inLowerCase(post.utf8?.('userId')) ?? encodedStart(authorOf(post));
  if (author.end > author.start) return kernels.repeatHash(ID, idEnd, author.start, author.end, 0);
  const text = encodedStart(post.text);
  return kernels.repeatHash(ID, idEnd, text.start, text.end, 1);
}

/**
 * Notes the hashes of a task's posts. Its sample is the posts with the smallest ones. All copies of a post have the
 * same hash, so they are all in the sample or all out of it, however the input was split.
 */
export class PostHashes {
  /** Those that are not yet in the sample lie at the end, and all others before them for as long as they fit. */
  private readonly hashes: Float64Array;
  private sampled = 0;
  private count = 0;
  private hasAll = true;
  private readonly sample = once(() => new HashCounts(2 * SAMPLE_SIZE + MAX_WAITING));

  constructor(private readonly maxKept: number) {
    this.hashes = new Float64Array(maxKept + MAX_WAITING);
  }

  add(hash: number): void {
    this.makeRoom(1);
    this.hashes[this.count++] = hash;
  }

  /** Takes up to `MAX_WAITING`. */
  addAll(hashes: Float64Array): void {
    this.makeRoom(hashes.length);
    this.hashes.set(hashes, this.count);
    this.count += hashes.length;
  }

  saveSample(): CountedHashes {
    if (this.hasAll && this.count === 0) return { hashes: [], counts: [] };
    this.updateSample();
    return this.sample().smallest(SAMPLE_SIZE);
  }

  /** All of them, once the sample is saved. Nothing if there were none, or too many. */
  get bytes(): Buffer | undefined {
    if (this.count === 0 || !this.hasAll) return undefined;
    return Buffer.from(this.hashes.buffer, 0, this.count * this.hashes.BYTES_PER_ELEMENT);
  }

  private makeRoom(hashes: number): void {
    if (this.count - this.sampled + hashes > MAX_WAITING) this.updateSample();
  }

  private updateSample(): void {
    const sample = this.sample();
    sample.add(this.hashes.subarray(this.sampled, this.count));
    if (sample.size > 2 * SAMPLE_SIZE) sample.keepSmallest(SAMPLE_SIZE);
    this.hasAll &&= this.count <= this.maxKept;
    if (!this.hasAll) this.count = 0;
    this.sampled = this.count;
  }
}

/** The sample of two parts of the input together. */
export function mergeSamples(first: CountedHashes, second: CountedHashes): CountedHashes {
  if (first.hashes.length === 0 || second.hashes.length === 0) return first.hashes.length > 0 ? first : second;
  const merged: CountedHashes = { hashes: [], counts: [] };
  for (let [left, right] = [0, 0]; merged.hashes.length < SAMPLE_SIZE; ) {
    const hash = Math.min(first.hashes[left] ?? Infinity, second.hashes[right] ?? Infinity);
    if (hash === Infinity) break;
    const inFirst = first.hashes[left] === hash ? first.counts[left++]! : 0;
    merged.counts.push(inFirst + (second.hashes[right] === hash ? second.counts[right++]! : 0));
    merged.hashes.push(hash);
  }
  return merged;
}

interface Counted {
  sample: CountedHashes;
  posts: number;
  withoutId: number;
  exactRepeats?: number;
}

/** How many of the posts that were kept repeat an earlier one. */
export function repeatsIn({ sample: { counts }, posts, withoutId, exactRepeats }: Counted) {
  if (exactRepeats !== undefined) return { count: exactRepeats, isEstimate: false };
  const [offered, sampled] = [posts - withoutId, counts.reduce((sum, count) => sum + count, 0)];
  return { count: Math.round((offered * (sampled - counts.length)) / (sampled || 1)), isEstimate: sampled < offered };
}
