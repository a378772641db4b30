import { setTimeout as sleep } from 'node:timers/promises';
import type { Following } from './source.ts';

/** How often a paced replay wakes up, in real time. */
const STEP_MS = 50;

export interface Pace {
  /** Seconds of the posts' time for each second of real time. */
  speed: number;
  /** A longer silence between posts is cut to this. */
  maxGapMs: number;
}

/** Holds a replay back to the pace of its posts. */
export class Pacer {
  private reachedMs: number | undefined;
  private wallMs = 0;

  constructor(private readonly pace: Pace) {}

  isAhead(timeMs: number | undefined): timeMs is number {
    return timeMs !== undefined && timeMs > (this.reachedMs ?? -Infinity) && timeMs <= Date.now();
  }

  /** Waits until a post of this time is due, and lets windows close meanwhile. Deliver every earlier post first. */
  async reach(timeMs: number, { deliver, signal }: Following): Promise<void> {
    if (this.reachedMs === undefined) this.wallMs = Date.now();
    this.reachedMs ??= timeMs;
    const untilMs = Math.min(timeMs, this.reachedMs + this.pace.maxGapMs);
    while (this.reachedMs < untilMs) {
      await deliver({ posts: [], reachedMs: this.reachedMs });
      this.wallMs += STEP_MS;
      if (this.wallMs > Date.now()) await sleep(this.wallMs - Date.now(), undefined, { signal });
      this.reachedMs += STEP_MS * this.pace.speed;
    }
    this.reachedMs = Math.max(this.reachedMs, timeMs);
  }
}
