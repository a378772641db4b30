import { byCodePoint } from './order.ts';

/** The items with each key, in the order in which the keys first appear. Node 20 lacks `Map.groupBy`. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** Adds up the numbers that have the same key. */
export function sumsByKey<Key>(entries: Iterable<readonly [Key, number]>): Map<Key, number> {
  const sums = new Map<Key, number>();
  for (const [key, number] of entries) sums.set(key, (sums.get(key) ?? 0) + number);
  return sums;
}

/** The keys by their descending sums. Equal ones keep their order. */
export function keysBySum<Key>(entries: Iterable<readonly [Key, number]>): Key[] {
  return [...sumsByKey(entries)].sort(([, a], [, b]) => b - a).map(([key]) => key);
}

/** The texts with their sums, the greatest first. Equal ones go by code point, so the order of the entries does not matter. */
export function commonestFirst(entries: Iterable<readonly [string, number]>): [string, number][] {
  return [...sumsByKey(entries)].sort(([a, aSum], [b, bSum]) => bSum - aSum || byCodePoint(a, b));
}

export function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

/** At least 0. Unlike `Math.max`, it takes a list of any length. */
export function largest(numbers: readonly number[]): number {
  return numbers.reduce((most, number) => Math.max(most, number), 0);
}
