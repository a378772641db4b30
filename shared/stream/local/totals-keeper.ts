import { EventEmitter, once } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Storage } from '../../storage/storage.ts';
import { MIB } from '../../text/quantities.ts';
import type { TimedPost } from '../post.ts';
import { compact } from '../totals/compact.ts';
import { segmentsBetween, writeSegment } from '../totals/log.ts';
import type { TotalsStore } from '../totals/store.ts';
import { sweep } from '../totals/sweep.ts';
import { Totals } from '../totals/totals.ts';
import { DRAFT } from './durable.ts';
import { convertOldTotals, type OldTotals } from './old-totals.ts';
import { localTotalsStore, markAfter, WRITER } from './totals-store.ts';

/**
 * The log is compacted when it reaches `bytes` or `segments`, because `top` reads all of it. A batch of posts waits
 * at most `waitMs` for a compaction that is behind, because some of its steps take a while.
 */
export const LOG_LIMITS = { bytes: 16 * MIB, segments: 600, waitMs: 50 };

const MAX_UNSAVED_BYTES = 3 * MIB;
const MAX_COMPACTED_BYTES = 64 * MIB;

/** A stream that stops gives a compaction this long to end. The next run starts it afresh. */
const CLOSING_MS = 2000;
const CLOSED = new Error('the stream has stopped');

const TOTALS_FILE = /\/(?:head\.json|\d*_\d+\.segment|\d+-[\da-f]{16}\.(?:index|data|leaders))$/;

/** Keeps a state folder's totals: it logs what changed at each save, and compacts the log in the background. */
export class TotalsKeeper {
  private readonly store: TotalsStore;
  private unsaved = new Totals();
  private savedSegments = 0;
  private writtenSegments = 0;
  /** What is written and not yet compacted. */
  private readonly log = { bytes: 0, segments: 0 };
  private compaction: { share: number; ended: Promise<void> } | undefined;
  private saving: Promise<void> | undefined;
  private readonly steps = new EventEmitter();
  private readonly stopped = new AbortController();

  constructor(storage: Storage, stateFolder: string) {
    this.store = localTotalsStore(storage, stateFolder, () => this.savedSegments);
  }

  /** Takes up the totals that the saved state names. Old ones are written to the log, and count from the next save. */
  async open(saved: { segments?: number; totals?: OldTotals } | undefined): Promise<void> {
    const { store } = this;
    // Unless the state names them, files are left from a first save that was cut short, or from a state that was removed.
    const isNew = saved?.segments === undefined;
    for await (const { location } of store.storage.list(store.folder))
      if (DRAFT.test(location) || (isNew && TOTALS_FILE.test(location))) await store.storage.remove(location);
    this.savedSegments = this.writtenSegments = saved?.segments ?? 0;
    const waiting = await segmentsBetween(store, (await store.readHead()).folded, await store.readMarks());
    this.log.segments = waiting.length;
    this.log.bytes = waiting.reduce((sum, { size }) => sum + size, 0);
    if (saved?.totals) for (const encoded of convertOldTotals(saved.totals)) await this.append(encoded, encoded.length);
  }

  get needsSaving(): boolean {
    return this.unsaved.tally.memoryBytes >= MAX_UNSAVED_BYTES;
  }

  /** Posts that come faster than they can be compacted are slowed evenly, so that the log stays short. */
  async add(posts: readonly TimedPost[]): Promise<void> {
    for (const post of posts) this.unsaved.addPost(post);
    const bytes = () => this.log.bytes + this.unsaved.tally.memoryBytes;
    const isAhead = () => this.compaction && bytes() > LOG_LIMITS.bytes * (1.5 + this.compaction.share);
    if (isAhead()) {
      const signal = AbortSignal.timeout(LOG_LIMITS.waitMs);
      while (isAhead() && !signal.aborted) await once(this.steps, 'step', { signal }).catch(() => {});
    }
    this.stopped.signal.throwIfAborted();
  }

  /** Logs what changed. It counts once `saveState` has stored the number of segments together with the cursors. */
  async save(saveState: (segments: number) => Promise<void>): Promise<void> {
    this.saving = this.write(saveState);
    await this.saving;
    if (this.log.bytes >= LOG_LIMITS.bytes || this.log.segments >= LOG_LIMITS.segments) this.startCompaction();
  }

  /** Throws if a compaction has failed. */
  async finish(): Promise<void> {
    await this.stop(CLOSING_MS);
    if (this.stopped.signal.reason !== CLOSED) throw this.stopped.signal.reason;
    await sweep(this.store, await this.store.readHead());
  }

  /** Once this returns, nothing more is written. */
  async stop(graceMs = 0): Promise<void> {
    const timer = setTimeout(() => this.stopped.abort(CLOSED), graceMs);
    await this.compaction?.ended;
    clearTimeout(timer);
    this.stopped.abort(CLOSED);
  }

  private async write(saveState: (segments: number) => Promise<void>): Promise<void> {
    const { tally } = this.unsaved;
    if (tally.size > 0) await this.append(this.unsaved.encode(), tally.memoryBytes);
    this.unsaved = new Totals();
    await saveState(this.writtenSegments);
    this.savedSegments = this.writtenSegments;
  }

  private async append(encoded: Buffer, bytes: number): Promise<void> {
    const [after, through] = [markAfter(this.writtenSegments), markAfter(this.writtenSegments + 1)];
    await writeSegment(this.store, { writer: WRITER, after, through }, encoded);
    this.writtenSegments++;
    this.log.segments++;
    this.log.bytes += bytes;
  }

  private startCompaction(): void {
    if (this.compaction || this.stopped.signal.aborted) return;
    const ended = this.compactLog()
      .catch((error) => this.stopped.abort(error))
      .then(() => {
        this.compaction = undefined;
        this.steps.emit('step');
      });
    this.compaction = { share: 0, ended };
  }

  private async compactLog(): Promise<void> {
    const { bytes, segments } = this.log;
    const marks = await this.store.readMarks();
    const store = { ...this.store, readMarks: async () => marks };
    const onProgress = async (share: number) => {
      this.compaction!.share = share;
      this.steps.emit('step');
      await nextTurn();
      // Posts wait for a save, and a step between each two of its calls to the disk would make it slow.
      await this.saving;
      this.stopped.signal.throwIfAborted();
    };
    const options = { maxLogBytes: MAX_COMPACTED_BYTES, onProgress };
    while ((await compact(store, await store.readHead(), options)) !== 'done');
    this.log.bytes -= bytes;
    this.log.segments -= segments;
  }
}
