import type { CountedHashes } from '../tally/hash-counts.ts';
import { joinStretches, type Stretches } from './covered-periods.ts';
import { type FieldsSeen, MAX_NOTED_NAMES } from './field-presence.ts';
import type { PeriodUnit } from './periods.ts';
import { MAX_EXACT_POSTS, mergeSamples } from './repeats.ts';
import type { Refusal } from './selection.ts';

/** The option that left a record out. */
export type LeftOutBy = Refusal | 'unique' | 'languages';

/** What a task saw of the selection. It stays small however many posts there are. */
export interface SelectionStats {
  /** The posts and the articles that were kept. */
  posts: number;
  articles: number;
  /** Of the posts that were kept. Those without an author are counted only where a job counts accounts. */
  retweets: number;
  withoutId: number;
  withoutAuthor: number;
  firstPostMs?: number;
  lastPostMs?: number;
  firstArticleMs?: number;
  lastArticleMs?: number;
  /** The periods that hold a post. Only where a job compares a period with the one before. */
  covered?: Stretches;
  /** Each record is under the first option that left it out. */
  leftOut: Partial<Record<LeftOutBy, number>>;
  /** Lines of text and GDELT rows that were kept. */
  others: number;
  /** The sum of the numbers of `--count FIELD`, without their signs. No key's count can exceed it. */
  weight: number;
  fields: FieldsSeen;
  sample: CountedHashes;
  /** Where the mappers stored the hashes of all their posts, and what the publisher counted in them. */
  hashes: { location: string; start: number; end: number }[];
  exactRepeats?: number;
  /** What the jobs said about records, and of how many. */
  warnings: Record<string, number>;
  /** Set by combiners: the jobs in which `--compare` found no second group. */
  uncompared?: string[];
  /** Set by the combiner that folds the timeline. */
  timelineUnit?: PeriodUnit;
}

export function noSelection(): SelectionStats {
  return {
    posts: 0,
    articles: 0,
    others: 0,
    weight: 0,
    fields: { filled: [], names: [] },
    retweets: 0,
    withoutId: 0,
    withoutAuthor: 0,
    leftOut: {},
    warnings: {},
    sample: { hashes: [], counts: [] },
    hashes: [],
  };
}

function addCounts(sums: Record<string, number>, counts: Record<string, number>): void {
  for (const [name, count] of Object.entries(counts)) sums[name] = (sums[name] ?? 0) + count;
}

export function mergeSelections(all: readonly SelectionStats[]): SelectionStats {
  const merged = noSelection();
  for (const stats of all) {
    for (const name of ['posts', 'articles', 'others', 'weight', 'retweets', 'withoutId', 'withoutAuthor'] as const)
      merged[name] += stats[name];
    addCounts(merged.leftOut, stats.leftOut);
    addCounts(merged.warnings, stats.warnings);
    for (const name of ['firstPostMs', 'firstArticleMs'] as const)
      if (stats[name] !== undefined) merged[name] = Math.min(stats[name], merged[name] ?? Infinity);
    for (const name of ['lastPostMs', 'lastArticleMs'] as const)
      if (stats[name] !== undefined) merged[name] = Math.max(stats[name], merged[name] ?? -Infinity);
    for (const list of ['filled', 'names'] as const)
      merged.fields[list] = [...new Set([...merged.fields[list], ...stats.fields[list]])].slice(0, MAX_NOTED_NAMES);
    merged.sample = mergeSamples(merged.sample, stats.sample);
    if (stats.uncompared) merged.uncompared = [...new Set([...(merged.uncompared ?? []), ...stats.uncompared])];
    merged.timelineUnit ??= stats.timelineUnit;
  }
  const covered = all.flatMap((stats) => stats.covered ?? []);
  if (merged.posts - merged.withoutId <= MAX_EXACT_POSTS) merged.hashes = all.flatMap(({ hashes }) => hashes);
  return { ...merged, ...(covered.length > 0 && { covered: joinStretches(covered) }) };
}
