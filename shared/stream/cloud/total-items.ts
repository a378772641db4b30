import { clipped } from '../post.ts';
import type { Total, TotalKind } from '../totals.ts';
import { type Item, type Key, MAX_KEY_TEXT } from './table.ts';

/** The last sequence number counted, by shard. */
export type Marks = Record<string, string>;

export function rankingOf(kind: TotalKind, language: string): string {
  return `${kind}#${language}`;
}

export function totalKey({ kind, language, key }: Pick<Total, 'kind' | 'language' | 'key'>): Key {
  return { pk: `${kind}#${clipped(key, MAX_KEY_TEXT)}`, sk: `#${language}` };
}

/** The index sorts by this and not by the count, so it costs a write only when a count doubles. */
export function tierOf(count: number): number {
  return count.toString(2).length - 1;
}

export function totalItem(total: Total, marks: Marks, revision: number): Item {
  const { kind, language, key, count, label, latest } = total;
  const { pk, sk } = totalKey(total);
  const detail = JSON.stringify([key, label, latest]);
  const ranking = rankingOf(kind, language);
  return { pk, sk, revision, count, detail, marks: JSON.stringify(marks), ranking, tier: tierOf(count) };
}

export function totalOf(kind: TotalKind, item: Item): Total {
  const [key, label, latest] = JSON.parse(item.detail as string);
  return { kind, language: item.sk.slice(1), key, count: item.count as number, label, latest };
}

export function marksOf(item: Item | undefined): Marks {
  return item ? JSON.parse(item.marks as string) : {};
}
