import { encodeTally, mergeEncoded } from '../tally/codec.ts';
import type { Top } from '../tally/rank.ts';
import { Pane } from './pane.ts';
import type { TimedPost } from './post.ts';
import type { Questions } from './questions.ts';
import { withResults } from './results.ts';
import { paneStartOf, panesOf, type WindowRules, windowsOf } from './rules.ts';
import { buildWindow, type StreamWindow } from './window.ts';

/** A server gives one post at a time, and the engine is fast only for many. */
const MAX_WAITING_POSTS = 2048;

export interface SlidingState {
  /** Each pane's start and its encoded tally in base64. */
  panes: [number, string][];
  /** The starts of the windows that hold posts not yet published. */
  pending: number[];
}

/** The windows of one process, in memory. */
export class SlidingWindows {
  readonly panes = new Map<number, Pane>();
  /** The start of the first pane in which the jobs counted a post. */
  firstMs = Infinity;
  /** Posts that are not in their panes yet, by the start of the pane. */
  private readonly waiting = new Map<number, TimedPost[]>();
  private readonly pending: Set<number>;

  constructor(
    private readonly rules: WindowRules,
    private readonly questions: Questions,
    state?: SlidingState,
  ) {
    for (const [startMs, encoded] of state?.panes ?? [])
      mergeEncoded(this.paneAt(startMs).tally, Buffer.from(encoded, 'base64'));
    this.pending = new Set(state?.pending);
  }

  add(post: TimedPost): void {
    const { rules, questions, waiting } = this;
    const paneMs = paneStartOf(post.timeMs, rules);
    if (!waiting.has(paneMs)) {
      waiting.set(paneMs, []);
      this.firstMs = Math.min(this.firstMs, paneMs);
      for (const startMs of windowsOf(paneMs, rules, questions.looksBack)) this.pending.add(startMs);
    }
    if (waiting.get(paneMs)!.push(post) >= MAX_WAITING_POSTS) this.countWaiting();
  }

  /** The windows that end by `throughMs` and have changed since they were last taken, oldest first. */
  *takeDue(throughMs: number, top: Top): Generator<StreamWindow> {
    const { rules, questions } = this;
    const due = [...this.pending].filter((startMs) => startMs + rules.windowMs <= throughMs);
    if (due.length > 0) this.countWaiting();
    const panesFrom = (startMs: number) => panesOf(startMs, rules).map((paneMs) => this.panes.get(paneMs));
    for (const startMs of due.sort((a, b) => a - b)) {
      const [own, before] = [panesFrom(startMs), panesFrom(startMs - rules.windowMs)];
      if (own.some(Boolean))
        yield withResults(buildWindow(startMs, own, rules), { own, before, firstMs: this.firstMs }, questions, top);
      this.pending.delete(startMs);
    }
  }

  /** Drops the panes that no window after `watermarkMs` needs. Call `takeDue` first, since it needs them. */
  forget(watermarkMs: number): void {
    const neededMs = this.rules.windowMs * (this.questions.looksBack ? 2 : 1);
    for (const startMs of this.panes.keys()) if (startMs + neededMs <= watermarkMs) this.panes.delete(startMs);
  }

  save(): SlidingState {
    this.countWaiting();
    return {
      panes: Array.from(this.panes, ([startMs, { tally }]) => [startMs, encodeTally(tally).toString('base64')]),
      pending: [...this.pending],
    };
  }

  private paneAt(startMs: number): Pane {
    if (!this.panes.has(startMs)) this.panes.set(startMs, new Pane());
    return this.panes.get(startMs)!;
  }

  private countWaiting(): void {
    for (const [startMs, posts] of this.waiting) this.questions.count(posts, this.paneAt(startMs));
    this.waiting.clear();
  }
}
