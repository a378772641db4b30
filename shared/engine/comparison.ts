import { type Entry, EntryView } from '../tally/entry.ts';
import { GROUP_SEPARATOR, KeyBuilder, SEPARATOR } from '../tally/key.ts';
import { Tally } from '../tally/tally.ts';
import type { Layout } from './layout.ts';
import type { Row } from './question.ts';
import { Cutoffs, entrySets } from './step.ts';

/** A key that a group has less often says too little about it. */
export const MIN_TYPICAL_COUNT = 5;

/** As a key, this byte of no text stands for all those that are too rare in every group. It only adds to the totals. */
export const RARE_KEYS = 0xfd;

export const COMPARISON_COLUMNS = ['rest', 'score', 'logRatio'];

/** G² of the 2×2 table of a key with `a` of a group's `groupTotal`, and `b` of the other groups' `restTotal`. */
export function logLikelihood(a: number, groupTotal: number, b: number, restTotal: number): number {
  const total = groupTotal + restTotal;
  // Each cell differs from its expected count by the same amount. Taking that first keeps small scores of large totals exact.
  const excess = (a * restTotal - b * groupTotal) / total;
  const term = (seen: number, beyond: number) => (seen > 0 ? -seen * Math.log1p(-beyond / seen) : 0);
  return 2 * (term(a, excess) + term(groupTotal - a, -excess) + term(b, -excess) + term(restTotal - b, excess));
}

/** Whether the totals of a comparison hold a group that has another beside it. */
export function hasRivals(totals: Tally): boolean {
  const view = new EntryView();
  const wholes = totals.entryNumbers().filter((entry) => totals.view(entry, view).bytes[view.keyEnd - 1] === SEPARATOR);
  return totals.size > 2 * wholes.length;
}

function toHundredths(number: number): number {
  return Number(number.toFixed(2));
}

/**
 * Ranks a question's keys by how typical they are of their group against the others. It takes one more pass: the first
 * sends each key's counts in all groups to one place, and the groups' totals to every place.
 */
export class Comparison {
  /** Which of the group's values is the one that differs between the groups that are compared. */
  private readonly part: number;

  constructor(
    private readonly layout: Layout,
    readonly column: string,
  ) {
    this.part = layout.ranked.findIndex(([name]) => name === column);
  }

  /** A key is passed on without the compared value, which follows as its last part. */
  readonly sharedEnd = (key: EntryView): number => key.endBeforeLastPart();

  /** Adds whole counts to `next`, and to `totals` under their group and under that group without the compared value. */
  passOn(ranked: Tally, next: Tally, totals: Tally): void {
    const [view, key] = [new EntryView(), new KeyBuilder()];
    for (const entry of ranked.entryNumbers()) {
      const { bytes, data, keyStart, keyEnd, labelStart, labelEnd, count } = ranked.view(entry, view);
      // A weight can make a count negative, and a table of counts has no place for that.
      if (count <= 0) continue;
      const [start, end] = this.comparedValueIn(view);
      key.length = 0;
      key
        .appendBytes(bytes, keyStart, start)
        .appendBytes(bytes, end, keyEnd)
        .byte(SEPARATOR)
        .appendBytes(bytes, start, end);
      next.offerLabel(next.addEncoded(key.data, 0, key.length, count), bytes, labelStart, labelEnd);
      const groupEnd = view.endOfParts(1);
      totals.addEncoded(data, keyStart, groupEnd, count);
      // With the separator that ends it, which tells it from a group whose value is empty.
      totals.addEncoded(key.data, 0, groupEnd - keyStart - (end - start) + 1, count);
    }
  }

  /** The entries to rank, with at least the first `limit` of each group. */
  score(merged: Tally, totals: Tally, limit: number): Tally {
    const [scored, cutoffs] = [new Tally(), new Cutoffs(limit)];
    const [view, other, key, label] = [new EntryView(), new EntryView(), new KeyBuilder(), new KeyBuilder()];
    const totalOf = (data: DataView, start: number, end: number) =>
      totals.view(totals.addEncoded(data, start, end, 0), other).count;

    for (const entries of entrySets(merged, this.sharedEnd)) {
      const inAllGroups = entries.reduce((sum, entry) => sum + merged.view(entry, view).count, 0);
      for (const entry of entries) {
        const { bytes, data, keyStart, keyEnd, labelStart, labelEnd, count } = merged.view(entry, view);
        if (count < MIN_TYPICAL_COUNT || bytes[view.endOfParts(1) + 1] === RARE_KEYS) continue;
        const [gap] = this.comparedValueIn(view);
        const [valueStart, groupEnd] = [view.endBeforeLastPart() + 1, view.endOfParts(1)];
        key.length = 0;
        key
          .appendBytes(bytes, keyStart, gap)
          .appendBytes(bytes, valueStart, keyEnd)
          .appendBytes(bytes, gap, valueStart - 1);
        const groupTotal = totalOf(key.data, 0, groupEnd - keyStart + keyEnd - valueStart);
        const [rest, restTotal] = [inAllGroups - count, totalOf(data, keyStart, groupEnd + 1) - groupTotal];
        if (count * restTotal <= rest * groupTotal) continue;
        const score = logLikelihood(count, groupTotal, rest, restTotal);
        if (!cutoffs.admit(key, score)) continue;
        const logRatio = Math.log2(count / groupTotal / (Math.max(rest, 0.5) / restTotal));
        label.set([JSON.stringify({ count, rest, score: toHundredths(score), logRatio: toHundredths(logRatio) })]);
        scored.addLabelled(key, label.byte(SEPARATOR).appendBytes(bytes, labelStart, labelEnd), score);
      }
    }
    return scored;
  }

  valuesOf({ key, label: [figures = '', ...label] }: Entry): Row {
    const { count, ...others } = JSON.parse(figures);
    return Object.assign(this.layout.valuesOf({ key, label, count }), others);
  }

  private comparedValueIn({ bytes, keyStart }: EntryView): [start: number, end: number] {
    let start = keyStart;
    for (let passed = 0; passed < this.part; start++) if (bytes[start] === GROUP_SEPARATOR) passed++;
    let end = start;
    while (bytes[end]! < GROUP_SEPARATOR) end++;
    return [start, end];
  }
}
