import type { Periods } from './periods.ts';

/** Stretches of neighbouring periods that each hold a post, as `[start, end)`. They ascend, and never touch. */
export type Stretches = [start: number, end: number][];

export function joinStretches(all: Stretches): Stretches {
  const joined: Stretches = [];
  for (const [start, end] of all.toSorted(([a], [b]) => a - b)) {
    const last = joined.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else joined.push([start, end]);
  }
  return joined;
}

/** Whether the period that starts here is the first, or follows one without a post. */
export function startsStretch(stretches: Stretches, start: number): boolean {
  let [low, high] = [0, stretches.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (stretches[middle]![0] < start) low = middle + 1;
    else high = middle;
  }
  return stretches[low]?.[0] === start;
}

/** Notes which periods hold a post. */
export class CoveredPeriods {
  private readonly starts = new Set<number>();

  constructor(private readonly periods: Periods) {}

  add(timeMs: number | undefined): void {
    if (timeMs !== undefined) this.starts.add(this.periods.startOf(timeMs));
  }

  save(): Stretches {
    return joinStretches([...this.starts].map((start) => [start, this.periods.next(start)]));
  }
}
