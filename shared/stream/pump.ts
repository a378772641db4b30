import { noSkips, type SkipCounts } from '../input/stats.ts';
import { SKIP_KINDS } from '../records.ts';
import { formatDuration } from '../text/durations.ts';
import { type ClockState, newClockState, StreamClock } from './clock.ts';
import type { TimedPost } from './post.ts';
import type { WindowRules } from './rules.ts';
import type { Batch, Following, Source } from './sources/source.ts';

const TICK_MS = 200;

export interface StreamStats {
  /** The selected posts, late ones included. */
  posts: number;
  /** Posts that came after a later one and still reached their own windows. */
  outOfOrder: number;
  /** Posts that count in the running totals and in no window. */
  late: number;
  /** Posts that the selection left out. Absent while there are none. */
  unselected?: number;
  skipped: SkipCounts;
}

/** How far the sources have been read. Saved together with the counts, it is what makes a resume exact. */
export interface Position {
  cursors: Record<string, unknown>;
  clock: ClockState;
  stats: StreamStats;
}

export function newPosition(): Position {
  return { cursors: {}, clock: newClockState(), stats: { posts: 0, outOfOrder: 0, late: 0, skipped: noSkips() } };
}

/** Where posts go: local counts, or Kinesis. Calls never overlap, and the position always matches the posts given. */
export interface Destination {
  readonly position: Position;
  /** `dueMs` is the time through which windows may be published. */
  accept(posts: readonly TimedPost[], dueMs: number): Promise<void>;
  /** `isComplete` is false where a replay was cut short, so that its open windows lack posts. */
  finish(isComplete: boolean): Promise<void>;
}

export interface PumpOptions extends Pick<Following, 'onHealth'> {
  rules: WindowRules;
  signal?: AbortSignal;
  warn(message: string): void;
}

/** Moves posts from sources to a destination until the sources end or the signal aborts. Files go first. */
export async function pump(sources: readonly Source[], destination: Destination, options: PumpOptions): Promise<void> {
  const { rules, warn, onHealth } = options;
  const { position } = destination;
  const { stats } = position;
  const clock = new StreamClock(rules, position.clock);
  const failure = new AbortController();
  const signal = AbortSignal.any([failure.signal, ...(options.signal ? [options.signal] : [])]);
  const lateBefore = stats.late;
  let quietSinceMs = Date.now();
  let queue = Promise.resolve();
  let waiting = 0;

  function inTurn(step: () => Promise<void>): Promise<void> {
    waiting++;
    queue = queue.then(step).finally(() => waiting--);
    queue.catch((error) => failure.abort(error));
    return queue;
  }

  function judged(batch: Batch): TimedPost[] {
    const nowMs = Date.now();
    const posts: TimedPost[] = [];
    for (const given of batch.posts) {
      const previousMs = position.clock.recentMs.at(-1) ?? -Infinity;
      const post = clock.judge(given, nowMs);
      if (given.isUnselected) {
        stats.unselected = (stats.unselected ?? 0) + 1;
        continue;
      }
      posts.push(post);
      if (!post.isLate) stats.outOfOrder += Number(post.timeMs < previousMs);
      else if (stats.late++ === lateBefore)
        warn(
          `a post is dated in the future or more than --lateness ${formatDuration(rules.latenessMs)} behind the stream: such posts count in the totals and in no window`,
        );
    }
    return posts;
  }

  async function take(source: Source, batch: Batch): Promise<void> {
    if (source.isLive && batch.posts.length > 0) clock.startLive(batch.posts, Date.now());
    const posts = judged(batch);
    stats.posts += posts.length;
    stats.outOfOrder += batch.reordered ?? 0;
    for (const kind of SKIP_KINDS) stats.skipped[kind] += batch.skipped?.[kind] ?? 0;
    if (batch.cursor !== undefined) position.cursors[source.name] = batch.cursor;
    await destination.accept(posts, Math.max(position.clock.watermarkMs, batch.reachedMs ?? -Infinity));
    if (batch.posts.length > 0) quietSinceMs = Date.now();
  }

  async function follow(source: Source): Promise<void> {
    const deliver = (batch: Batch) => {
      signal.throwIfAborted();
      return inTurn(() => take(source, batch));
    };
    try {
      await source.follow({ cursor: position.cursors[source.name], deliver, warn, onHealth, signal });
    } catch (error) {
      if (!signal.aborted) failure.abort(error);
    }
  }

  function tick(): void {
    const nowMs = Date.now();
    const quietMs = nowMs - quietSinceMs;
    if (waiting > 0 || quietMs < TICK_MS) return;
    inTurn(() => destination.accept([], Math.max(position.clock.watermarkMs, clock.dueAfter(quietMs, nowMs))));
  }

  for (const source of sources) if (!source.isLive) await follow(source);
  const isReplayed = !signal.aborted;
  const ticker = setInterval(tick, TICK_MS);
  if (isReplayed) await Promise.all(sources.filter(({ isLive }) => isLive).map(follow));
  clearInterval(ticker);
  // A destination that failed may hold half a batch, and must not save it.
  await queue;
  await destination.finish(isReplayed && !failure.signal.aborted);
  failure.signal.throwIfAborted();
}
