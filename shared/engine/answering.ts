import { countDistinct } from '../tally/distinct.ts';
import type { Entry, EntryView } from '../tally/entry.ts';
import { Tally } from '../tally/tally.ts';
import { Comparison } from './comparison.ts';
import { Layout } from './layout.ts';
import type { Question, Row } from './question.ts';
import { relay } from './relay.ts';
import { entriesToRank } from './step.ts';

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

/** How a question is answered: the state that counts its records, the passes over its keys, and its rows. */
export class Answering<Context> {
  readonly first: Layout<Context>;
  readonly last: Layout<Context>;
  readonly passes: readonly Pass<Context>[];
  private readonly comparison: Comparison | undefined;

  /** `compared` is the column of the group whose values are compared with each other. */
  constructor(question: Question<Context>, compared?: string) {
    const layouts = [new Layout(question)];
    for (let next = layouts[0]!.next; next; next = next.next) layouts.push(next);
    this.first = layouts[0]!;
    this.last = layouts.at(-1)!;
    const comparison = compared === undefined ? undefined : new Comparison(this.last, compared);
    this.comparison = comparison;

    const passes = layouts.map(
      (layout): Pass<Context> => ({
        sharedEnd: layout.sharedEnd,
        countsDistinct: layout.question.distinct !== undefined,
        *run(merged, { context, limit, next, totalsOut }) {
          if (layout.next) yield* relay(layout, merged, next, context);
          else if (comparison) comparison.passOn(entriesToRank(layout, merged, context, Infinity), next, totalsOut);
          else return entriesToRank(layout, merged, context, limit);
          return undefined;
        },
      }),
    );
    if (comparison) {
      passes.push({
        sharedEnd: comparison.sharedEnd,
        countsDistinct: false,
        // biome-ignore lint/correctness/useYield: it passes nothing on, and so has no need to pause.
        *run(merged, { totalsIn, limit }) {
          return comparison.score(merged, totalsIn, limit);
        },
      });
    }
    this.passes = passes;
  }

  /** All the values of a ranked entry, by their names. */
  valuesOf(entry: Entry): Row {
    return (this.comparison ?? this.last).valuesOf(entry);
  }
}

/** Runs all the passes at once, for a state that fits in memory. Returns the entries to rank. */
export function answerInMemory<Context>(
  { passes }: Answering<Context>,
  counted: Tally,
  context: Context,
  limit: number,
): Tally {
  let [merged, totalsIn] = [counted, new Tally()];
  for (const pass of passes) {
    const [next, totalsOut] = [new Tally(), new Tally()];
    const running = pass.run(pass.countsDistinct ? countDistinct(merged) : merged, {
      context,
      limit,
      next,
      totalsIn,
      totalsOut,
    });
    let step = running.next();
    while (!step.done) step = running.next();
    [merged, totalsIn] = [step.value ?? next, totalsOut];
  }
  return merged;
}
