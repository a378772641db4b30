import type { Post, Utf8 } from '../records.ts';
import { encodedStart, inLowerCase } from '../text/span.ts';
import { kernels } from '../text/workspace.ts';
import { authorOf, standsAlone } from './identity.ts';

/** With this many, a share of 1% is estimated to within about a third of itself. */
const SAMPLE_SIZE = 4096;
/** Up to this many posts, every hash is kept too, and the count is exact. They take 3 MB in a receipt. */
export const MAX_EXACT_POSTS = 300_000;
/** A sampled hash is 32 bits from the id, followed by this range from the whole identity. */
const IDENTITY_RANGE = 2 ** 20;

/** A text's first kilobyte tells it apart, and is the same whether it came as bytes or as a string. */
function hashOf({ start, end }: Utf8, seed: number): number {
  return kernels.hash(start, Math.min(end, start + 1024), seed) >>> 0;
}

/** As `identityOf` has it: the author, or else the text. */
function hashBesideId(post: Post, seed: number): number {
  const author = inLowerCase(post.utf8?.('userId')) ?? encodedStart(authorOf(post));
  return author.end > author.start ? hashOf(author, seed) : hashOf(encodedStart(post.text), ~seed);
}

/** The smallest hashes, ascending, and how many posts had each. */
export interface StoredSample {
  hashes: number[];
  counts: number[];
  /** The hashes of all posts, as runs of doubles in Base64. Missing where there were too many. */
  all?: string[];
}

function hashCount(runs: readonly string[]): number {
  return runs.reduce((sum, run) => sum + Buffer.byteLength(run, 'base64'), 0) / Float64Array.BYTES_PER_ELEMENT;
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
  /** While there are few enough posts: the hashes that were added, and the runs that were merged. */
  private all: { added: Float64Array; count: number; runs: string[] } | undefined;

  /** In an input that is sure to have too many posts, `mayBeExact` spares each task its share of the hashes. */
  constructor(mayBeExact = true) {
    if (mayBeExact) this.all = { added: new Float64Array(MAX_EXACT_POSTS), count: 0, runs: [] };
  }

  /** `id` has the bytes of `identity`, or of the post's id where that is empty. */
  add(post: Post, id: Utf8, identity = ''): void {
    const idHash = hashOf(id, 0) * IDENTITY_RANGE;
    if (idHash > this.greatest && !this.all) return;
    const seed = hashOf(id, 1);
    const hash =
      idHash + ((identity && standsAlone(identity) ? seed : hashBesideId(post, seed)) & (IDENTITY_RANGE - 1));
    if (this.all?.count === MAX_EXACT_POSTS) this.all = undefined;
    if (this.all) this.all.added[this.all.count++] = hash;
    if (hash > this.greatest) return;
    this.offered[this.offeredCount++] = hash;
    if (this.offeredCount === SAMPLE_SIZE) this.takeOffered();
  }

  merge({ hashes, counts, all }: StoredSample): void {
    if (all) this.all?.runs.push(...all);
    else this.all = undefined;
    this.mergeSorted(new Float64Array(hashes), new Float64Array(counts));
  }

  save(): StoredSample {
    this.takeOffered();
    const sample = { hashes: Array.from(this.hashes), counts: Array.from(this.counts) };
    if (!this.all) return sample;
    const { added, count, runs } = this.all;
    const own = Buffer.from(added.buffer, 0, count * added.BYTES_PER_ELEMENT).toString('base64');
    const all = [...runs, own].filter(Boolean);
    return hashCount(all) > MAX_EXACT_POSTS ? sample : { ...sample, all };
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

/** An open hash table, which is several times as fast as sorting. */
function repeatsAmong(runs: readonly string[]): number {
  const slots = new Float64Array(2 ** Math.ceil(Math.log2(2 * hashCount(runs) + 1)));
  const mask = slots.length - 1;
  let repeats = 0;
  for (const run of runs) {
    const hashes = new Float64Array(new Uint8Array(Buffer.from(run, 'base64')).buffer);
    for (let at = 0; at < hashes.length; at++) {
      // Zero marks a free slot.
      const hash = hashes[at]! + 1;
      let slot = hash & mask;
      while (slots[slot] !== 0 && slots[slot] !== hash) slot = (slot + 1) & mask;
      if (slots[slot] === hash) repeats++;
      slots[slot] = hash;
    }
  }
  return repeats;
}

/** The summary and its warnings both ask. */
const counted = new WeakMap<readonly string[], number>();

/** How many of the `posts` that were offered to the sample repeat an earlier one. */
export function repeatsIn({ counts, all }: StoredSample, posts: number): { count: number; isEstimate: boolean } {
  if (all && !counted.has(all)) counted.set(all, repeatsAmong(all));
  if (all) return { count: counted.get(all)!, isEstimate: false };
  const sampled = counts.reduce((sum, count) => sum + count, 0);
  return { count: Math.round((posts * (sampled - counts.length)) / (sampled || 1)), isEstimate: sampled < posts };
}
