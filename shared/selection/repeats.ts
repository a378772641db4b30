import type { Post, Utf8 } from '../records.ts';
import { EntryView } from '../tally/entry.ts';
import { hashKey } from '../tally/key.ts';
import { Tally } from '../tally/tally.ts';
import { codeUnitAt } from '../text/code-units.ts';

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

function hashText(text: string, seed: number): number {
  let hash = seed;
  for (let index = 0, { length } = text; index < length; index++) {
    hash = Math.imul(hash ^ codeUnitAt(text, index), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  hash = Math.imul(hash, 0x85ebca6b);
  return (hash ^ (hash >>> 13)) >>> 0;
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
  /** Its keys are hashes, as doubles. A `Map` would make an object of each. */
  private readonly counts = new Tally();
  private readonly key = new DataView(new ArrayBuffer(8));
  private offered = 0;
  private greatest = Infinity;

  add(post: Post, id: Utf8): void {
    const idHash = (hashKey(id.data, id.start, id.end) >>> 0) * IDENTITY_RANGE;
    if (idHash > this.greatest) return;
    let hash = 1;
    for (let at = id.start; at < id.end; at++) hash = (Math.imul(hash, 31) + id.bytes[at]!) | 0;
    const author = authorOf(post);
    hash = author ? hashText(author, hash) : hashText(post.text, ~hash);
    this.count(idHash + (hash % IDENTITY_RANGE), 1);
  }

  merge({ hashes, counts }: StoredSample): void {
    for (let index = 0; index < hashes.length; index++) this.count(hashes[index]!, counts[index]!);
  }

  save(): StoredSample {
    const view = new EntryView();
    const all = Float64Array.from(this.counts.entryNumbers(), (entry) =>
      this.counts.view(entry, view).data.getFloat64(view.keyStart),
    );
    const hashes = Array.from(all.sort().subarray(0, SAMPLE_SIZE));
    const countOf = (hash: number) => this.counts.view(this.counts.addEncoded(this.keyOf(hash), 0, 8, 0), view).count;
    return { hashes, counts: hashes.map(countOf) };
  }

  private keyOf(hash: number): DataView {
    this.key.setFloat64(0, hash);
    return this.key;
  }

  private count(hash: number, posts: number): void {
    if (hash > this.greatest) return;
    this.counts.count(this.keyOf(hash), 0, 8, posts);
    if (++this.offered % SAMPLE_SIZE === 0 && this.counts.size >= 2 * SAMPLE_SIZE) this.trim();
  }

  private trim(): void {
    const kept = this.save();
    this.counts.clear();
    this.merge(kept);
    this.greatest = kept.hashes.at(-1)!;
  }
}

/** How many of the `posts` that were offered to the sample repeat an earlier one. */
export function repeatsIn({ counts }: StoredSample, posts: number): { count: number; isEstimate: boolean } {
  const sampled = counts.reduce((sum, count) => sum + count, 0);
  return { count: Math.round((posts * (sampled - counts.length)) / (sampled || 1)), isEstimate: sampled < posts };
}
