import type { TimedPost } from '../post.ts';
import { type Destination, newPosition, type Position } from '../pump.ts';
import type { WindowRules } from '../rules.ts';
import { type SlidingState, SlidingWindows } from '../sliding.ts';
import { Totals, type TotalsState } from '../totals.ts';
import type { StreamWindow } from '../window.ts';
import type { StateFolder } from './state.ts';

const SAVE_EVERY_MS = 1000;

/** However large the totals grow, saving them takes at most a tenth of the time. */
const WORK_PER_SAVE = 9;

export interface CounterState {
  position: Position;
  windows: SlidingState;
  totals: TotalsState;
}

/** Counts in this process. A window is published before the state is saved, so a kill may repeat one but loses none. */
export class LocalCounter implements Destination {
  readonly position: Position;
  private readonly windows: SlidingWindows;
  /** Totals are kept only with a state folder, since nothing else could read them. */
  private readonly totals: Totals | undefined;
  private savedPosition = '';
  private hasPublished = false;
  private savedMs = 0;
  private saveCostMs = 0;

  constructor(
    rules: WindowRules,
    private readonly publish: (window: StreamWindow) => Promise<void>,
    private readonly state?: StateFolder<CounterState>,
  ) {
    this.position = state?.saved?.position ?? newPosition();
    this.windows = new SlidingWindows(rules, state?.saved?.windows);
    this.totals = state && new Totals(state.saved?.totals);
    if (!state?.saved) this.save();
  }

  async accept(posts: readonly TimedPost[], dueMs: number): Promise<void> {
    for (const post of posts) {
      this.totals?.add(post);
      if (!post.isLate) this.windows.add(post);
    }
    await this.publishDue(dueMs);
    this.windows.forget(this.position.clock.watermarkMs);
    const waitMs = Math.max(this.hasPublished ? 0 : SAVE_EVERY_MS, this.saveCostMs * WORK_PER_SAVE);
    if (performance.now() - this.savedMs >= waitMs) this.save();
  }

  async finish(isComplete: boolean): Promise<void> {
    if (isComplete) await this.publishDue(Infinity);
    this.save();
  }

  private async publishDue(throughMs: number): Promise<void> {
    for (const window of this.windows.takeDue(throughMs)) {
      await this.publish(window);
      this.hasPublished = true;
    }
  }

  private save(): void {
    if (!this.state || !this.totals) return;
    const startedMs = performance.now();
    const position = JSON.stringify(this.position);
    if (this.hasPublished || position !== this.savedPosition) {
      this.state.save({ position: this.position, windows: this.windows.save(), totals: this.totals.save() });
      this.saveCostMs = performance.now() - startedMs;
    }
    this.savedPosition = position;
    this.hasPublished = false;
    this.savedMs = performance.now();
  }
}
