import type { Post } from '../records.ts';
import { KIB } from '../text/quantities.ts';
import { encodedStart, inLowerCase } from '../text/span.ts';
import { kernels, setAside } from '../text/workspace.ts';
import { authorOf, standsAlone } from './identity.ts';

/** With this many, a share of 1% is estimated to within about a third of itself. */
const SAMPLE_SIZE = 4096;
const SLOTS = 4 * SAMPLE_SIZE;
/** Up to this many posts, every hash is kept too, and the count is exact. They take 3 MB in a receipt. */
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
  // An open hash table, since a `Map` makes an object of each hash. A count of 0 marks a free slot.
  private readonly hashes = new Float64Array(SLOTS);
  private readonly counts = new Float64Array(SLOTS);
  private size = 0;
  private greatest = Infinity;
  /** While there are few enough posts: the hashes that were added, and the runs that were merged. */
  private all: { added: Float64Array; count: number; runs: string[] } | undefined;

  /** In an input that is sure to have too many posts, `mayBeExact` spares each task its share of the hashes. */
  constructor(mayBeExact = true) {
    if (mayBeExact) this.all = { added: new Float64Array(MAX_EXACT_POSTS), count: 0, runs: [] };
  }

  add(hash: number): void {
    if (this.all?.count === MAX_EXACT_POSTS) this.all = undefined;
    if (this.all) this.all.added[this.all.count++] = hash;
    if (hash <= this.greatest) this.count(hash, 1);
  }

  merge({ hashes, counts, all }: StoredSample): void {
    if (all) this.all?.runs.push(...all);
    else this.all = undefined;
    for (const [at, hash] of hashes.entries()) if (hash <= this.greatest) this.count(hash, counts[at]!);
  }

  save(): StoredSample {
    const sample = this.smallest();
    if (!this.all) return sample;
    const { added, count, runs } = this.all;
    const own = Buffer.from(added.buffer, 0, count * added.BYTES_PER_ELEMENT).toString('base64');
    const all = [...runs, own].filter(Boolean);
    return hashCount(all) > MAX_EXACT_POSTS ? sample : { ...sample, all };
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

  private smallest(): StoredSample {
    const used = this.hashes.filter((_, slot) => this.counts[slot] !== 0);
    const hashes = Array.from(used.sort().subarray(0, SAMPLE_SIZE));
    return { hashes, counts: hashes.map((hash) => this.counts[this.slotOf(hash)]!) };
  }

  private keepSmallest(): void {
    const { hashes, counts } = this.smallest();
    this.counts.fill(0);
    this.size = 0;
    this.greatest = hashes.at(-1)!;
    for (let at = 0; at < SAMPLE_SIZE; at++) this.count(hashes[at]!, counts[at]!);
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
