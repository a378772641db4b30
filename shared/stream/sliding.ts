import { encodeTally, mergeEncoded } from '../tally/codec.ts';
import { Tally } from '../tally/tally.ts';
import type { TimedPost } from './post.ts';
import { paneStartOf, panesOf, type WindowRules, windowsOf } from './rules.ts';
import { addToPane, buildWindow, type StreamWindow } from './window.ts';

export interface SlidingState {
  /** Each pane's start and its encoded tally in base64. */
  panes: [number, string][];
  /** The starts of the windows that hold posts not yet published. */
  pending: number[];
}

/** The windows of one process, in memory. */
export class SlidingWindows {
  private readonly panes = new Map<number, Tally>();
  private readonly changedPanes = new Set<number>();
  private readonly pending: Set<number>;

  constructor(
    private readonly rules: WindowRules,
    state?: SlidingState,
  ) {
    for (const [startMs, encoded] of state?.panes ?? [])
      this.panes.set(startMs, mergeEncoded(new Tally(), Buffer.from(encoded, 'base64')));
    this.pending = new Set(state?.pending);
  }

  add(post: TimedPost): void {
    const startMs = paneStartOf(post.timeMs, this.rules);
    const pane = this.panes.get(startMs) ?? new Tally();
    this.panes.set(startMs, pane);
    this.changedPanes.add(startMs);
    addToPane(pane, post);
  }

  /** The windows that end by `throughMs` and have changed since they were last taken, oldest first. */
  *takeDue(throughMs: number): Generator<StreamWindow> {
    const { rules } = this;
    const due = this.pendingStarts().filter((startMs) => startMs + rules.windowMs <= throughMs);
    for (const startMs of due.sort((a, b) => a - b)) {
      const panes = panesOf(startMs, rules).map((paneMs) => this.panes.get(paneMs));
      yield buildWindow(startMs, panes, rules);
      this.pending.delete(startMs);
    }
  }

  /** Drops the panes whose last window ends by `watermarkMs`. Call `takeDue` first, since it needs them. */
  forget(watermarkMs: number): void {
    for (const startMs of this.panes.keys())
      if (startMs + this.rules.windowMs <= watermarkMs) this.panes.delete(startMs);
  }

  save(): SlidingState {
    return {
      panes: Array.from(this.panes, ([startMs, pane]) => [startMs, encodeTally(pane).toString('base64')]),
      pending: this.pendingStarts(),
    };
  }

  private pendingStarts(): number[] {
    for (const paneMs of this.changedPanes)
      for (const startMs of windowsOf(paneMs, this.rules)) this.pending.add(startMs);
    this.changedPanes.clear();
    return [...this.pending];
  }
}
