import { clipped } from '../post.ts';
import type { Total, TotalKind } from '../totals.ts';
import { type Item, type Key, MAX_KEY_TEXT } from './table.ts';

export function rankingOf(kind: TotalKind, language: string): string {
  return `${kind}#${language}`;
}

export function totalKey({ kind, language, key }: Pick<Total, 'kind' | 'language' | 'key'>): Key {
  return { pk: `${kind}#${clipped(key, MAX_KEY_TEXT)}`, sk: `#${language}` };
}

/** The index sorts by this and not by the count, so it costs a write only when a count doubles. */
export function tierOf(count: number): number {
  return count < 2 ** 32 ? 31 - Math.clz32(count) : 32;
}

/** The item that follows `stored`. Beside these attributes it has each shard's mark, under the shard's id. */
export function totalItem({ pk, sk }: Key, total: Total, stored: Item | undefined): Item {
  const { kind, language, key, count, label, latest } = total;
  const item: Item = stored ? { ...stored } : { pk, sk, revision: 0, ranking: rankingOf(kind, language), key };
  item.revision++;
  item.count = count;
  item.tier = tierOf(count);
  if (kind === 'hashtags') item.latest = JSON.stringify(latest);
  else [item.postId, item.handle] = label;
  return item;
}

export function totalOf(kind: TotalKind, item: Item): Total {
  return {
    kind,
    language: item.sk.slice(1),
    key: item.key as string,
    count: item.count as number,
    label: kind === 'users' ? [item.postId as string, item.handle as string] : [],
    latest: kind === 'hashtags' ? JSON.parse(item.latest as string) : [],
  };
}
