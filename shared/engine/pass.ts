import { bucketOf } from '../tally/buckets.ts';
import type { EntryView } from '../tally/entry.ts';
import { hashKey } from '../tally/key.ts';
import type { Tally } from '../tally/tally.ts';

/** What a pass has beside its own merged keys. */
export interface Surroundings<Context> {
  context: Context;
  /** How many rows of each group are wanted. */
  limit: number;
  /** Takes the keys of the next pass. */
  next: Tally;
  /** Sums that every part of the next pass gets whole, and those that this pass got. */
  totalsOut: Tally;
  totalsIn: Tally;
}

/** One merging of a question's keys. Most questions need only one. */
export interface Pass<Context> {
  /** Only where keys have to meet others. Otherwise the hash of the whole key decides. */
  readonly bucketOf: ((key: EntryView) => number) | undefined;
  /** Its keys end in a value of `distinct`, which `countDistinct` has to take off before `run`. */
  readonly countsDistinct: boolean;
  /** May refuse the pass, before any key is read. */
  check?(totalsIn: Tally): void;
  /** The last pass returns the entries to rank. Any other fills `next`, and yields whenever that may be written out. */
  run(merged: Tally, surroundings: Surroundings<Context>): Generator<void, Tally | undefined>;
}

/** Brings together the keys that share their start. `sharedEnd` says where that ends. */
export function bucketByStart(sharedEnd?: (key: EntryView) => number): Pass<never>['bucketOf'] {
  return sharedEnd && ((key) => bucketOf(hashKey(key.data, key.keyStart, sharedEnd(key))));
}
