import { DAY_MS, HOUR_MS } from '../text/time-zone.ts';
import { type CompactPost, type TimedPost, timed } from './post.ts';
import { paneStartOf, type WindowRules } from './rules.ts';

/** Clocks differ, so a post may be dated this far ahead of this machine's time. */
export const MAX_SKEW_MS = 60_000;

export interface ClockState {
  /** Slides that end by this time take no more posts. */
  watermarkMs: number;
  /** The times of the last three posts, the latest last. */
  recentMs: number[];
}

/** A time before any post. It stands for -Infinity, which JSON cannot hold. */
const BEGINNING_MS = -6e13;

export function newClockState(): ClockState {
  return { watermarkMs: BEGINNING_MS, recentMs: [] };
}

/** The lower median of up to three times, which one stray date cannot move. */
function middleOf([a = BEGINNING_MS, b = a, c = Math.min(a, b)]: readonly number[]): number {
  return Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
}

/** A stream's own time, which only its posts move. It decides which of them are late. */
export class StreamClock {
  /** How long to wait for posts out of order. It is zero while posts are timed by their arrival. */
  private waitMs = 0;

  constructor(
    private readonly rules: WindowRules,
    readonly state: ClockState,
  ) {}

  /**
   * If most of a stream's first posts are from the last hour, the clock starts a day ago. An old post among
   * them is then late, even if it comes first.
   */
  startLive(posts: readonly CompactPost[], nowMs: number): void {
    if (this.state.recentMs.length > 0) return;
    const current = posts.filter(({ timeMs = nowMs }) => timeMs > nowMs - HOUR_MS);
    if (current.length * 2 >= posts.length) this.state.watermarkMs = nowMs - DAY_MS;
  }

  /** Settles a post's time and whether it is late, and moves the clock. */
  judge(post: CompactPost, nowMs: number): TimedPost {
    const { state, rules } = this;
    const { timeMs = nowMs } = post;
    if (timeMs > nowMs + MAX_SKEW_MS) return timed(post, nowMs, true);
    if (paneStartOf(timeMs, rules) + rules.slideMs <= state.watermarkMs) return timed(post, timeMs, true);
    if (state.recentMs.push(Math.min(timeMs, nowMs)) > 3) state.recentMs.shift();
    if (state.recentMs.length > 1)
      state.watermarkMs = Math.max(state.watermarkMs, middleOf(state.recentMs) - rules.latenessMs);
    this.waitMs = post.timeMs === undefined ? 0 : rules.latenessMs;
    return timed(post, timeMs, false);
  }

  /** The time through which windows are due once no post has come for `quietMs`. */
  dueAfter(quietMs: number, nowMs: number): number {
    return Math.min(nowMs, (this.state.recentMs.at(-1) ?? BEGINNING_MS) + quietMs) - this.waitMs;
  }
}

/** Decides whether a single post is late, taking the time of its arrival for the stream's clock. */
export function judgeByArrival(post: CompactPost, arrivalMs: number, rules: WindowRules): TimedPost {
  return new StreamClock(rules, { watermarkMs: arrivalMs - rules.latenessMs, recentMs: [] }).judge(post, arrivalMs);
}
