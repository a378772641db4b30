import { setTimeout as sleep } from 'node:timers/promises';

const DAY_SECONDS = 86_400;

/** Requests in flight from one step of the consumer. */
export const CONCURRENCY = 16;

/** The longest text in a partition key, in UTF-16 units. It takes at most 900 of the key's 2,048 bytes. */
export const MAX_KEY_TEXT = 300;

const MAX_CONFLICTS = 30;

export interface Key {
  pk: string;
  sk: string;
}

export interface Item extends Key {
  revision: number;
  /** In seconds since the epoch. */
  expiresAt?: number;
  [attribute: string]: string | number | object | undefined;
}

/** What the stream asks of DynamoDB. Reads by key are strongly consistent. */
export interface Table {
  /** The items, in the order of their keys. A missing one is undefined. */
  get(keys: readonly Key[]): Promise<(Item | undefined)[]>;
  /**
   * Writes the item only if its revision is greater than the stored one, and returns whether it did.
   * A caller that adds one to the revision that it read therefore loses to any writer that came between.
   */
  put(item: Item): Promise<boolean>;
  /** A partition's items, by descending sort key, from `through` down. */
  query(pk: string, options?: { through?: string; pageSize?: number }): AsyncIterable<Item>;
  /** The totals of Tallybird 0.1 in the table's next page. `cursor` is missing after the last page. */
  scanOldTotals(after: Key | undefined): Promise<{ items: Item[]; cursor?: Key }>;
}

export function expiryIn(days: number): number {
  return Math.floor(Date.now() / 1000) + days * DAY_SECONDS;
}

/**
 * Reads an item and lets `attempt` write it, until that returns true because no other writer came between.
 * `next` is the key with the revision to write.
 */
export async function update(
  table: Table,
  key: Key,
  attempt: (stored: Item | undefined, next: Item) => Promise<boolean>,
): Promise<void> {
  for (let conflicts = 0; ; conflicts++) {
    const [stored] = await table.get([key]);
    if (await attempt(stored, { ...key, revision: (stored?.revision ?? 0) + 1 })) return;
    if (conflicts === MAX_CONFLICTS) throw new Error(`a table item was contended ${MAX_CONFLICTS} times in a row`);
    await sleep(Math.random() * 10 * conflicts);
  }
}
