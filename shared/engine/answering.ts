import { countDistinct } from '../tally/distinct.ts';
import type { Entry } from '../tally/entry.ts';
import { Tally } from '../tally/tally.ts';
import { Comparison } from './comparison.ts';
import { Layout } from './layout.ts';
import { bucketByStart, type Pass } from './pass.ts';
import type { Question, Row } from './question.ts';
import { relayPasses } from './relay.ts';
import { entriesToRank } from './step.ts';
import { spellingPasses } from './veiling.ts';

/** How a question is answered: the state that counts its records, the passes over its keys, and its rows. */
export class Answering<Context> {
  readonly first: Layout<Context>;
  readonly last: Layout<Context>;
  readonly passes: readonly Pass<Context>[];
  private readonly comparison: Comparison | undefined;

  /** `compared` is the column of the group whose values are compared with each other. */
  constructor(question: Question<Context>, compared?: string) {
    const first = new Layout(question);
    const last = first.next ?? first;
    this.first = first;
    this.last = last;
    const comparison = compared === undefined ? undefined : new Comparison(this.last, compared);
    this.comparison = comparison;

    const passes: Pass<Context>[] = [...spellingPasses(first), ...(first.relay ? relayPasses(first, first.relay) : [])];
    const joined = first.relay?.recordsAreWhole ? passes.pop() : undefined;
    passes.push({
      bucketOf: bucketByStart(last.sharedEnd),
      countsDistinct: last.question.distinct !== undefined,
      ...joined,
      *run(merged, surroundings) {
        const { context, limit, next, totalsOut } = surroundings;
        const whole = joined ? new Tally() : merged;
        if (joined) yield* joined.run(merged, { ...surroundings, next: whole });
        if (!comparison) return entriesToRank(last, whole, context, limit);
        comparison.passOn(entriesToRank(last, whole, context, Infinity), next, totalsOut);
        return undefined;
      },
    });
    if (comparison) {
      passes.push({
        bucketOf: bucketByStart(comparison.sharedEnd),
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
    pass.check?.(totalsIn);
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
