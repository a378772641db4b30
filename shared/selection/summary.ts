import type { RecordKind } from '../records.ts';
import type { PeriodUnit } from './periods.ts';
import { repeatsIn } from './repeats.ts';
import type { LeftOutBy, SelectionStats } from './stats.ts';

/** What a summary says of the selection. What is about posts is missing if none were read. */
export interface SelectionSummary {
  /** The articles of feeds that were kept, and the range of their times. Missing if none were read. */
  articles?: { count: number; firstTime?: string; lastTime?: string };
  /** Set if the input says how many likes its posts have. */
  hasLikes?: true;
  /** The posts that were kept. */
  selected?: number;
  /** Their range, as ISO instants in UTC. Missing if none of them has a time. */
  firstTime?: string;
  lastTime?: string;
  /** How many of them are retweets. */
  retweets?: number;
  /** How many of them repeat an earlier one. In a large input, this is estimated from a sample. */
  repeats?: number;
  repeatsAreEstimated?: boolean;
  /** How many of them have no id, and so cannot be known as repeats. Missing if all have one. */
  withoutId?: number;
  /** How many posts and articles each option left out. `untimed` are those that have no time to select by. */
  leftOut?: Partial<Record<LeftOutBy, number>>;
  /** The length of the periods of the `timeline` job. */
  timelineUnit?: PeriodUnit;
}

export function selectionSummary(
  stats: SelectionStats,
  read: { kinds: readonly RecordKind[]; hasLikes?: true },
): SelectionSummary {
  const { posts, retweets, withoutId, firstPostMs, lastPostMs, timelineUnit } = stats;
  const counts = Object.entries(stats.leftOut).sort(([a], [b]) => (a < b ? -1 : 1));
  const leftOut = counts.length > 0 ? Object.fromEntries(counts) : undefined;
  const instant = (timeMs?: number) => (timeMs === undefined ? undefined : new Date(timeMs).toISOString());
  const articles = read.kinds.includes('article')
    ? { count: stats.articles, firstTime: instant(stats.firstArticleMs), lastTime: instant(stats.lastArticleMs) }
    : undefined;
  if (!read.kinds.includes('post')) return { articles, leftOut, timelineUnit };
  const repeats = repeatsIn(stats);
  return {
    articles,
    hasLikes: read.hasLikes,
    selected: posts,
    firstTime: instant(firstPostMs),
    lastTime: instant(lastPostMs),
    retweets,
    repeats: repeats.count,
    repeatsAreEstimated: repeats.isEstimate,
    withoutId: withoutId || undefined,
    leftOut,
    timelineUnit,
  };
}
