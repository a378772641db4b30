import type { Marks } from '../marks.ts';
import { clipped } from '../post.ts';
import type { Total } from '../totals/totals.ts';
import { type Item, type Key, MAX_KEY_TEXT } from './table.ts';

export function totalKey({ kind, language, key }: Pick<Total, 'kind' | 'language' | 'key'>): Key {
  return { pk: `${kind}#${clipped(key, MAX_KEY_TEXT)}`, sk: `#${language}` };
}

/** The index sorts by this and not by the count, so it costs a write only when a count doubles. */
function tierOf(count: number): number {
  return count < 2 ** 32 ? 31 - Math.clz32(count) : 32;
}

/** The item that shows a hashtag's total. Counts only grow, so as a revision one stops an older total from winning. */
export function hashtagItem(total: Total, stored: Item | undefined): Item {
  const { kind, language, key, count, latest } = total;
  return {
    ...totalKey(total),
    revision: count,
    marks: stored?.marks,
    ranking: `${kind}#${language}`,
    tier: tierOf(count),
    key,
    count,
    latest: JSON.stringify(latest),
  };
}

/** How far Tallybird 0.1 had added each shard to an item. It wrote `shard=sequence;` for each. */
export function marksOf(item: Item | undefined): Marks {
  const parts = String(item?.marks ?? '').split(';');
  return Object.fromEntries(parts.slice(0, -1).map((part) => part.split('=')));
}

/** The total in an item that Tallybird 0.1 wrote. */
export function totalOf(item: Item): Total {
  const kind = item.pk.startsWith('users#') ? 'users' : 'hashtags';
  return {
    kind,
    language: item.sk.slice(1),
    key: item.key as string,
    count: item.count as number,
    label: kind === 'users' ? [item.postId as string, item.handle as string] : [],
    latest: kind === 'hashtags' ? JSON.parse(item.latest as string) : [],
  };
}
