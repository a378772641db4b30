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

/** One shard's part of an item's `marks`, which are `shard=sequence;` for each shard that has added to it. */
export function markOf(item: Item | undefined, shardId: string): string | undefined {
  const marks = (item?.marks ?? '') as string;
  const at = marks.indexOf(`${shardId}=`);
  return at < 0 ? undefined : marks.slice(at + shardId.length + 1, marks.indexOf(';', at));
}

/** The item that follows `stored`, with this shard's mark moved. */
export function totalItem(
  { pk, sk }: Key,
  total: Total,
  stored: Item | undefined,
  shardId: string,
  mark: string,
): Item {
  const { kind, language, key, count, label, latest } = total;
  const marks = (stored?.marks ?? '') as string;
  const at = marks.indexOf(`${shardId}=`);
  const otherMarks = at < 0 ? marks : marks.slice(0, at) + marks.slice(marks.indexOf(';', at) + 1);
  return {
    pk,
    sk,
    revision: (stored?.revision ?? 0) + 1,
    marks: `${otherMarks}${shardId}=${mark};`,
    ranking: rankingOf(kind, language),
    tier: tierOf(count),
    key,
    count,
    postId: label[0],
    handle: label[1],
    latest: kind === 'hashtags' ? JSON.stringify(latest) : undefined,
  };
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
