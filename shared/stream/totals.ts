import { countHashtags, type HashtagRow, hashtags as hashtagJob } from '../jobs/hashtags.ts';
import { ALL_LANGUAGES } from '../jobs/job.ts';
import { countUser, type UserRow, users as userJob } from '../jobs/users.ts';
import { encodeTally, mergeEncoded } from '../tally/codec.ts';
import { compareKeys, KeyBuilder } from '../tally/key.ts';
import { rank, type Top } from '../tally/rank.ts';
import { Tally } from '../tally/tally.ts';
import type { TimedPost } from './post.ts';

/** How many post ids are kept for each hashtag in each language. */
export const MAX_LATEST_POSTS = 5;

export const TOTAL_KINDS = ['hashtags', 'users'] as const;
export type TotalKind = (typeof TOTAL_KINDS)[number];

export type HashtagTotal = HashtagRow & { latestPostIds: string[] };
export type TotalRow = HashtagTotal | UserRow;
export type PostReference = [timeMs: number, id: string];

/** One key's running total in one language. */
export interface Total {
  kind: TotalKind;
  language: string;
  key: string;
  count: number;
  label: string[];
  /** The latest first. */
  latest: PostReference[];
}

export interface TotalsState {
  /** Encoded tallies in base64. */
  hashtags: string;
  users: string;
  latest: [string, PostReference[]][];
}

function isLater([timeMs, id]: PostReference, [otherMs, otherId]: PostReference): boolean {
  return (timeMs - otherMs || id.length - otherId.length || (id > otherId ? 1 : 0)) > 0;
}

function keepIfLatest(kept: PostReference[], reference: PostReference): void {
  const same = kept.findIndex(([, id]) => id === reference[1]);
  if (same >= 0 && !isLater(reference, kept[same]!)) return;
  if (same >= 0) kept.splice(same, 1);
  const place = kept.findIndex((other) => isLater(reference, other));
  kept.splice(place < 0 ? kept.length : place, 0, reference);
  if (kept.length > MAX_LATEST_POSTS) kept.pop();
}

const [left, right] = [new KeyBuilder(), new KeyBuilder()];

/** The one that a tally would keep. */
function greaterLabel(a: string[], b: string[]): string[] {
  if (a.length === 0) return b;
  return compareKeys(left.set(a).bytes, 0, left.length, right.set(b).bytes, 0, right.length) >= 0 ? a : b;
}

function latestKey(language: string, hashtag: string): string {
  return `${language}#${hashtag}`;
}

/** The most active users and hashtags since a stream began, by language. The order of posts does not matter. */
export class Totals {
  private readonly tallies = { hashtags: new Tally(), users: new Tally() };
  private readonly latest: Map<string, PostReference[]>;

  constructor(state?: TotalsState) {
    this.latest = new Map(state?.latest);
    if (state) for (const kind of TOTAL_KINDS) mergeEncoded(this.tallies[kind], Buffer.from(state[kind], 'base64'));
  }

  add(post: TimedPost): void {
    countUser(this.tallies.users, post, post.language);
    countHashtags(this.tallies.hashtags, post, post.language);
    if (!post.id) return;
    for (const hashtag of post.hashtags) this.offerLatest(latestKey(post.language, hashtag), [post.timeMs, post.id]);
  }

  merge({ kind, language, key, count, label, latest }: Total): void {
    this.tallies[kind].add([language, key], count, label.length > 0 ? label : undefined);
    for (const reference of latest) this.offerLatest(latestKey(language, key), reference);
  }

  *entries(kind: TotalKind): Generator<Total> {
    for (const { key: parts, count, label } of this.tallies[kind].entries()) {
      const [language = '', key = ''] = parts;
      const latest = (kind === 'hashtags' && this.latest.get(latestKey(language, key))) || [];
      yield { kind, language, key, count, label, latest };
    }
  }

  /** A ranking for each language asked for, or else one over all of them. */
  top(kind: TotalKind, languages: readonly string[] | undefined, top: Top): TotalRow[] {
    const selected = new Totals();
    for (const total of this.entries(kind)) {
      if (!languages) selected.merge({ ...total, language: ALL_LANGUAGES });
      else if (languages.includes(total.language)) selected.merge(total);
    }
    return rank(selected.tallies[kind], top).map((entry) => {
      if (kind === 'users') return userJob.row(entry);
      const row = hashtagJob.row(entry);
      const latest = selected.latest.get(latestKey(row.language, row.hashtag)) ?? [];
      return { ...row, latestPostIds: latest.map(([, id]) => id) };
    });
  }

  save(): TotalsState {
    const encoded = (kind: TotalKind) => encodeTally(this.tallies[kind]).toString('base64');
    return { hashtags: encoded('hashtags'), users: encoded('users'), latest: [...this.latest] };
  }

  private offerLatest(key: string, reference: PostReference): void {
    const kept = this.latest.get(key);
    if (kept) keepIfLatest(kept, reference);
    else this.latest.set(key, [reference]);
  }
}

/** The sum of two totals of one key. */
export function mergeTotals(a: Total, b: Total): Total {
  const latest = [...a.latest];
  for (const reference of b.latest) keepIfLatest(latest, reference);
  const { kind, language, key } = a;
  return { kind, language, key, count: a.count + b.count, label: greaterLabel(a.label, b.label), latest };
}
