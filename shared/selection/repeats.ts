import type { Post } from '../records.ts';
import { KIB } from '../text/quantities.ts';
import { encodedStart, inLowerCase } from '../text/span.ts';
import { kernels, setAside } from '../text/workspace.ts';
import { authorOf, standsAlone } from './identity.ts';

/** With this many, a share of 1% is estimated to within about a third of itself. */
const SAMPLE_SIZE = 4096;
const SLOTS = 4 * SAMPLE_SIZE;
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
  // An open hash table, since a `Map` makes an object of each hash. A count of 0 marks a free slot.
  private readonly hashes = new Float64Array(SLOTS);
  private readonly counts = new Float64Array(SLOTS);
  private size = 0;
  private greatest = Infinity;

  add(hash: number): void {
    if (hash <= this.greatest) this.count(hash, 1);
  }

  addAll(hashes: Float64Array): void {
    for (let at = 0; at < hashes.length; at++) this.add(hashes[at]!);
  }

  private slotOf(hash: number): number {
    let slot = hash & (SLOTS - 1);
    while (this.counts[slot] !== 0 && this.hashes[slot] !== hash) slot = (slot + 1) & (SLOTS - 1);
    return slot;
  }

  private count(hash: number, count: number): void {
    const slot = this.slotOf(hash);
    if (this.counts[slot] === 0) this.size++;
    this.hashes[slot] = hash;
    this.counts[slot]! += count;
    if (this.size === 2 * SAMPLE_SIZE) this.keepSmallest();
  }

  save(): StoredSample {
    const used = this.hashes.filter((_, slot) => this.counts[slot] !== 0);
    const hashes = Array.from(used.sort().subarray(0, SAMPLE_SIZE));
    return { hashes, counts: hashes.map((hash) => this.counts[this.slotOf(hash)]!) };
  }

  private keepSmallest(): void {
    const { hashes, counts } = this.save();
    this.counts.fill(0);
    this.size = 0;
    this.greatest = hashes.at(-1)!;
    for (let at = 0; at < SAMPLE_SIZE; at++) this.count(hashes[at]!, counts[at]!);
  }
}

/** The sample of two parts of the input together. */
export function mergeSamples(first: StoredSample, second: StoredSample): StoredSample {
  if (first.hashes.length === 0 || second.hashes.length === 0) return first.hashes.length > 0 ? first : second;
  const merged: StoredSample = { hashes: [], counts: [] };
  for (let [left, right] = [0, 0]; merged.hashes.length < SAMPLE_SIZE; ) {
    const hash = Math.min(first.hashes[left] ?? Infinity, second.hashes[right] ?? Infinity);
    if (hash === Infinity) break;
    const inFirst = first.hashes[left] === hash ? first.counts[left++]! : 0;
    merged.counts.push(inFirst + (second.hashes[right] === hash ? second.counts[right++]! : 0));
    merged.hashes.push(hash);
  }
  return merged;
}

/** The hashes of all of a task's posts. */
export class AllHashes {
  private readonly hashes = new Float64Array(MAX_EXACT_POSTS);
  private count = 0;

  add(hash: number): void {
    if (this.count < MAX_EXACT_POSTS) this.hashes[this.count] = hash;
    this.count++;
  }

  addAll(hashes: Float64Array): void {
    if (this.count + hashes.length <= MAX_EXACT_POSTS) this.hashes.set(hashes, this.count);
    this.count += hashes.length;
  }

  /** Nothing if there were none, or too many. */
  get bytes(): Buffer | undefined {
    if (this.count === 0 || this.count > MAX_EXACT_POSTS) return undefined;
    return Buffer.from(this.hashes.buffer, 0, this.count * this.hashes.BYTES_PER_ELEMENT);
  }
}

interface Counted {
  sample: StoredSample;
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
