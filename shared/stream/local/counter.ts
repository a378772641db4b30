import type { Top } from '../../tally/rank.ts';
import type { TimedPost } from '../post.ts';
import { type Destination, newPosition, type Position } from '../pump.ts';
import { Questions } from '../questions.ts';
import type { WindowRules } from '../rules.ts';
import { type SlidingState, SlidingWindows } from '../sliding.ts';
import type { StreamFacts } from '../stored.ts';
import { TOTALS_FORMAT_VERSION } from '../version.ts';
import type { StreamWindow } from '../window.ts';
import type { OldTotals } from './old-totals.ts';
import { PaneFiles, type SavedJobs } from './pane-files.ts';
import type { StateFolder } from './state.ts';
import { TotalsKeeper } from './totals-keeper.ts';

const SAVE_EVERY_MS = 1000;

/** However slow the disk, saving takes at most a tenth of the time, unless memory calls for it. */
const WORK_PER_SAVE = 9;

export interface CounterState {
  position: Position;
  windows: SlidingState;
  jobs?: SavedJobs;
  thresholds?: StreamFacts['thresholds'];
  /** How many segments of the totals' log belong to this position. */
  segments?: number;
  /** What Tallybird 0.1 saved in place of `segments`. */
  totals?: OldTotals;
}

/** Counts in this process. A window is published before the state is saved, so a kill may repeat one but loses none. */
export class LocalCounter implements Destination {
  readonly position: Position;
  private readonly windows: SlidingWindows;
  /** Totals are kept only with a state folder, since nothing else could read them. */
  private readonly totals: TotalsKeeper | undefined;
  private readonly paneFiles: PaneFiles | undefined;
  private readonly thresholds: CounterState['thresholds'];
  private savedPosition = '';
  private hasPublished = false;
  private savedMs = 0;
  private saveCostMs = 0;

  constructor(
    rules: WindowRules,
    private readonly publish: (window: StreamWindow) => Promise<void>,
    private readonly state?: StateFolder<CounterState>,
    questions = new Questions(),
    /** How many rows of each job's ranking are needed. */
    private readonly top: Top = 'all',
  ) {
    this.position = state?.saved?.position ?? newPosition();
    this.thresholds = { alert: rules.alertThreshold, alertScore: questions.alertScore };
    this.windows = new SlidingWindows(rules, questions, state?.saved?.windows);
    this.totals = state && new TotalsKeeper(state.storage, state.folder);
    this.paneFiles = state && new PaneFiles(state.storage, state.folder, this.windows, questions.id);
  }

  /** Must be called before the first post. */
  async open(): Promise<void> {
    const saved = this.state?.saved;
    await this.totals?.open(saved);
    await this.paneFiles?.open(saved?.jobs);
    // They can take hundreds of megabytes, and are in the log now.
    delete saved?.totals;
    await this.save();
  }

  async accept(posts: readonly TimedPost[], dueMs: number): Promise<void> {
    await this.totals?.add(posts);
    for (const post of posts) if (!post.isLate) this.windows.add(post);
    await this.publishDue(dueMs);
    this.windows.forget(this.position.clock.watermarkMs);
    const waitMs = Math.max(this.hasPublished ? 0 : SAVE_EVERY_MS, this.saveCostMs * WORK_PER_SAVE);
    if (performance.now() - this.savedMs >= waitMs || this.totals?.needsSaving) await this.save();
  }

  async finish(isComplete: boolean): Promise<void> {
    if (isComplete) await this.publishDue(Infinity);
    await this.save();
    await this.totals?.finish();
  }

  /** Ends the work in the background, also after a fault. */
  async close(): Promise<void> {
    await this.totals?.stop();
  }

  private async publishDue(throughMs: number): Promise<void> {
    for (const window of this.windows.takeDue(throughMs, this.top)) {
      await this.publish(window);
      this.hasPublished = true;
    }
  }

  private async save(): Promise<void> {
    const { state, totals, paneFiles, position, thresholds } = this;
    if (!state || !totals || !paneFiles) return;
    const startedMs = performance.now();
    const positionText = JSON.stringify(position);
    if (this.hasPublished || positionText !== this.savedPosition) {
      const windows = this.windows.save();
      await paneFiles.save((jobs) =>
        totals.save((segments) => state.save({ position, windows, jobs, segments, thresholds }, TOTALS_FORMAT_VERSION)),
      );
      this.saveCostMs = performance.now() - startedMs;
    }
    this.savedPosition = positionText;
    this.hasPublished = false;
    this.savedMs = performance.now();
  }
}
