import { setTimeout } from 'node:timers/promises';
import { joinLocation } from '../../storage/location.ts';
import { readJson } from '../../storage/objects.ts';
import type { S3Storage } from '../../storage/s3.ts';

/** A run is started just after its slot is taken, and Step Functions may take a moment more to show it. */
const START_GRACE_MS = 90_000;
const PAUSE_MS = { first: 100, longest: 2000 };

export type RunState = 'running' | 'ended' | 'unknown';

interface Slot {
  runId: string;
  takenMs: number;
}

/**
 * Bounds how many runs go at once. A slot is a small object that names the run that took it last, and is free once
 * that run has ended, so nothing has to release it. Of two that reach for one slot, S3 lets one through.
 */
export class RunSlots {
  private next: number;

  constructor(
    private readonly storage: Pick<S3Storage, 'stat' | 'read' | 'replaceIfUnchanged'>,
    private readonly folder: string,
    private readonly count: number,
    private readonly stateOf: (runId: string) => Promise<RunState>,
  ) {
    this.next = Math.floor(Math.random() * count);
  }

  /** Waits for a slot and takes it for this run. Returns false if none came free by `untilMs`. */
  async take(runId: string, untilMs: number): Promise<boolean> {
    for (let pauseMs = PAUSE_MS.first; Date.now() < untilMs; pauseMs = Math.min(PAUSE_MS.longest, pauseMs * 1.2)) {
      if (await this.tryToTake(joinLocation(this.folder, `${this.next++ % this.count}.json`), runId)) return true;
      await setTimeout(pauseMs);
    }
    return false;
  }

  private async tryToTake(location: string, runId: string): Promise<boolean> {
    const stored = await this.storage.stat(location);
    if (stored && !(await this.isFree(await readJson<Slot>(this.storage, location)))) return false;
    const slot: Slot = { runId, takenMs: Date.now() };
    return this.storage.replaceIfUnchanged(location, stored?.etag, JSON.stringify(slot));
  }

  private async isFree({ runId, takenMs }: Slot): Promise<boolean> {
    const state = await this.stateOf(runId);
    return state === 'ended' || (state === 'unknown' && Date.now() - takenMs > START_GRACE_MS);
  }
}
