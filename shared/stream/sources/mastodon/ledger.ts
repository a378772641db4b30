import { sortableId } from '../../../tally/key.ts';
import type { CompactPost } from '../../post.ts';
import type { Batch } from '../source.ts';

const SAVED_IDS = 200;
const REMEMBERED_IDS = 20_000;

/** Posts that the stream did not bring, and that the timeline has yet to give. */
export interface Gap {
  /** The missing ids are above `afterId` and no greater than `untilId`. */
  afterId: string;
  untilId: string;
  fromMs: number;
  toMs: number;
  /** The ids in that range that the stream did bring. */
  streamedIds: string[];
}

export interface MastodonCursor {
  /** The greatest id counted. */
  id: string;
  /** The time given to the newest post. */
  atMs: number;
  recentIds: string[];
  /** Oldest first. */
  gaps?: Gap[];
}

export function isAbove(id: string, other: string): boolean {
  return sortableId(id) > sortableId(other);
}

export function greatestId(ids: readonly string[]): string {
  return ids.reduce((greatest, id) => (isAbove(id, greatest) ? id : greatest), '');
}

function holds({ afterId, untilId }: Gap, id: string): boolean {
  return isAbove(id, afterId) && !isAbove(id, untilId);
}

/**
 * Knows which posts of a timeline are counted and which are missing. Each change makes a new cursor,
 * because the previous one may still be waiting to be saved with its posts.
 */
export class Ledger {
  private readonly seen: Set<string>;

  constructor(public cursor: MastodonCursor | undefined) {
    this.seen = new Set(cursor?.recentIds);
  }

  get gaps(): readonly Gap[] {
    return this.cursor?.gaps ?? [];
  }

  /** Records that the posts between the cursor and `untilId` are missing. */
  openGap(untilId: string): void {
    const { id, atMs } = this.cursor!;
    const gap = { afterId: id, untilId, fromMs: atMs, toMs: Date.now(), streamedIds: [] };
    this.cursor = { ...this.cursor!, id: untilId, gaps: [...this.gaps, gap] };
  }

  closeOldestGap(): Batch {
    this.cursor = { ...this.cursor!, gaps: this.gaps.slice(1) };
    return { posts: [], cursor: this.cursor };
  }

  /** `arrivalMs` is left out for a post that has only just arrived. */
  addStreamed(post: CompactPost, arrivalMs?: number): Batch {
    this.updateGap(post.id, (gap) => ({ ...gap, streamedIds: [...gap.streamedIds, post.id] }));
    return this.add(post, arrivalMs);
  }

  /** Times a post from the timeline by its own date, held within its gap. Timing it by now would raise false alerts. */
  addFetched(post: CompactPost): Batch {
    const gap = this.updateGap(post.id, (earlier) => ({ ...earlier, afterId: post.id }));
    if (gap?.streamedIds.includes(post.id)) return { posts: [], cursor: this.cursor };
    const earliestMs = gap?.fromMs ?? this.cursor?.atMs ?? Infinity;
    return this.add(post, Math.min(gap?.toMs ?? Date.now(), Math.max(post.timeMs ?? Infinity, earliestMs)));
  }

  private updateGap(id: string, update: (gap: Gap) => Gap): Gap | undefined {
    const found = this.gaps.find((gap) => holds(gap, id));
    if (found) this.cursor = { ...this.cursor!, gaps: this.gaps.map((gap) => (gap === found ? update(gap) : gap)) };
    return found;
  }

  private add(post: CompactPost, timeMs: number | undefined): Batch {
    const { cursor } = this;
    if (this.seen.has(post.id)) return { posts: [], cursor };
    if (this.seen.add(post.id).size > REMEMBERED_IDS) this.seen.delete(this.seen.values().next().value!);
    this.cursor = {
      id: greatestId([post.id, cursor?.id ?? '']),
      atMs: Math.max(timeMs ?? Date.now(), cursor?.atMs ?? 0),
      recentIds: [...(cursor?.recentIds.slice(1 - SAVED_IDS) ?? []), post.id],
      gaps: cursor?.gaps,
    };
    return { posts: [{ ...post, timeMs }], cursor: this.cursor };
  }
}
