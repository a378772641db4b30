import { keysBySum, sum } from '../../text/collections.ts';

const LANGUAGES_PER_MIX = 8;
/** Fewer files than this make no norm. */
const MIN_FILES = 3;
/** The share of a large file's posts that must depart from the norm, beyond what is usual for the files. */
const UNUSUAL_SHARE = 0.2;

/** A file's commonest languages, commonest first, as shares of all its posts. */
export interface Mix {
  posts: number;
  shares: Map<string, number>;
}

function median(numbers: readonly number[]): number {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1] ?? 0;
}

export function mixOf(postsByLanguage: Record<string, number>): Mix {
  const posts = sum(Object.values(postsByLanguage));
  const ranked = Object.entries(postsByLanguage).sort(([, a], [, b]) => b - a);
  return { posts, shares: new Map(ranked.slice(0, LANGUAGES_PER_MIX).map(([code, count]) => [code, count / posts])) };
}

/** Commonest first, with every file weighing the same. */
export function commonLanguages(mixes: readonly Mix[]): string[] {
  return keysBySum(mixes.flatMap(({ shares }) => [...shares]));
}

/** The mixes that have far less in common with the median mix than most do. */
export function unusualMixes(all: readonly Mix[]): Mix[] {
  const mixes = all.filter(({ posts }) => posts > 0);
  if (mixes.length < MIN_FILES) return [];
  const norm = new Map(
    commonLanguages(mixes).map((code) => [code, median(mixes.map(({ shares }) => shares.get(code) ?? 0))]),
  );
  const overlap = ({ shares }: Mix) => sum([...shares].map(([code, share]) => Math.min(share, norm.get(code)!)));
  const usual = median(mixes.map(overlap));
  // A small file's mix is noisy, so it must differ by more.
  return mixes.filter((mix) => usual - overlap(mix) > UNUSUAL_SHARE + 1 / Math.sqrt(mix.posts));
}
