import type { EntryView } from '../tally/entry.ts';
import type { Tally } from '../tally/tally.ts';

/** What a pass has beside its own merged keys. */
export interface Surroundings<Context> {
  context: Context;
  /** How many rows of each group are wanted. */
  limit: number;
  /** Takes the keys of the next pass. */
  next: Tally;
  /** A few sums that every part of the next pass gets whole, and those that this pass got. */
  totalsOut: Tally;
  totalsIn: Tally;
}

/** One merging of a question's keys. Most questions need only one. */
export interface Pass<Context> {
  /** Where the start of a key ends that must bring it together with others, if it has to meet any. */
  readonly sharedEnd: ((key: EntryView) => number) | undefined;
  /** Its keys end in a value of `distinct`, which `countDistinct` has to take off before `run`. */
  readonly countsDistinct: boolean;
  /** The last pass returns the entries to rank. Any other fills `next`, and yields whenever that may be written out. */
  run(merged: Tally, surroundings: Surroundings<Context>): Generator<void, Tally | undefined>;
}
