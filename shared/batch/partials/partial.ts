import { bucketByStart, type Pass } from '../../engine/pass.ts';
import type { AskedJob } from '../../jobs/asked.ts';
import { selectJobs } from '../../jobs/requested.ts';
import type { SelectionStats } from '../../selection/stats.ts';
import { isS3 } from '../../storage/location.ts';
import { writeObject } from '../../storage/objects.ts';
import type { ByteRange, Storage } from '../../storage/storage.ts';
import { BUCKET_COUNT, bucketOf } from '../../tally/buckets.ts';
import { EntryView } from '../../tally/entry.ts';
import { Tally } from '../../tally/tally.ts';
import { largest } from '../../text/collections.ts';
import { KIB } from '../../text/quantities.ts';
import { newDataLocation } from '../layout.ts';
import type { Host, Plan } from '../types.ts';
import { findsRepeats, identityEnd } from '../unique/places.ts';
import { DataWriter, type Frame, newWindow, readFrames } from './frames.ts';
import { type PartialReceipt, READ_CONCURRENCY, saveReceipt } from './receipt.ts';

/** A run has few tallies. After more than this, V8 would spend longer compiling the merge than running it. */
const BYTES_BEFORE_KERNEL = 8 * KIB;

/** The entry numbers that the tally with this index has in one bucket. */
interface Share {
  index: number;
  entries: Int32Array;
}

/** Adds a share to each bucket in which the tally has keys. */
function shareOut(tally: Tally, index: number, bucketOfKey: Pass<never>['bucketOf'], shares: Share[][]): void {
  const entries = tally.entryNumbers();
  if (entries.length === 0) return;
  const buckets = new Uint8Array(entries.length);
  const sizes = new Int32Array(BUCKET_COUNT);
  const view = new EntryView();
  for (let at = 0; at < entries.length; at++) {
    const bucket = bucketOfKey ? bucketOfKey(tally.view(entries[at]!, view)) : bucketOf(tally.hashOf(entries[at]!));
    buckets[at] = bucket;
    sizes[bucket]!++;
  }
  const next = new Int32Array(BUCKET_COUNT);
  const grouped = new Int32Array(entries.length);
  for (let bucket = 0, start = 0; bucket < BUCKET_COUNT; start += sizes[bucket++]!) {
    next[bucket] = start;
    if (sizes[bucket]) shares[bucket]!.push({ index, entries: grouped.subarray(start, start + sizes[bucket]!) });
  }
  for (let at = 0; at < entries.length; at++) grouped[next[buckets[at]!]!++] = entries[at]!;
}

/** A tally for each of a run's jobs. */
export class Tallies {
  readonly jobs: readonly AskedJob[];
  /** What is to be done with each job's tally. A job that needs fewer passes has none. */
  readonly passes: readonly (Pass<SelectionStats> | undefined)[];
  readonly byJob: readonly Tally[];
  /** Where each post is, in the round in which `--unique` looks for repeats. */
  readonly places: Tally | undefined;
  /** All of the above, by the numbers that they have in a partial. */
  readonly all: readonly Tally[];

  /** Left by this thread's last task. Fresh memory costs a page fault every few entries. */
  private static spare: { runId: string; all: readonly Tally[] } | undefined;

  constructor(
    private readonly plan: Plan,
    private readonly budgetBytes: number,
    pass = 0,
  ) {
    this.jobs = selectJobs(plan.request).map(({ job }) => job);
    this.passes = this.jobs.map(({ answering }) => answering.passes[pass]);
    const spare = Tallies.spare?.runId === plan.runId ? Tallies.spare.all : [];
    this.byJob = this.jobs.map((_, index) => spare[index] ?? new Tally(BYTES_BEFORE_KERNEL));
    this.places = pass === 0 && findsRepeats(plan) ? (spare[this.jobs.length] ?? new Tally()) : undefined;
    this.all = this.places ? [...this.byJob, this.places] : this.byJob;
    Tallies.spare = undefined;
    this.clear();
  }

  /** Hands the memory on to the run's next task. */
  release(): void {
    Tallies.spare = { runId: this.plan.runId, all: this.all };
  }

  /** For when the run has no more tasks. */
  static dropSpare(): void {
    Tallies.spare = undefined;
  }

  get isOverBudget(): boolean {
    return this.exceedBudget(this.all);
  }

  exceedBudget(some: readonly Tally[]): boolean {
    return (
      some.reduce((sum, tally) => sum + tally.memoryBytes, 0) > this.budgetBytes && some.some(({ size }) => size > 0)
    );
  }

  clear(): void {
    for (const tally of this.all) tally.clear();
  }
}

/** Tallies that are written out as a segment whenever they outgrow their budget. */
export class PartialWriter {
  readonly segments: number[][] = [];

  constructor(
    readonly data: DataWriter,
    readonly tallies: Tallies,
    private readonly pause?: Host['pause'],
  ) {}

  /** Called between blocks of input, so it is also where the task pauses. */
  async spillIfFull(): Promise<void> {
    await this.pause?.();
    if (this.tallies.isOverBudget) await this.spill();
  }

  async spill(): Promise<void> {
    const { passes, all } = this.tallies;
    const bucketsOf = [...passes.map((pass) => pass?.bucketOf), bucketByStart(identityEnd)];
    const buckets = Array.from({ length: BUCKET_COUNT }, (): Share[] => []);
    for (const [index, tally] of all.entries()) shareOut(tally, index, bucketsOf[index], buckets);
    const offsets = [this.data.position];
    for (const shares of buckets) {
      for (const { index, entries } of shares) await this.data.writeEntries(index, all[index]!, entries);
      offsets.push(this.data.position);
    }
    this.segments.push(offsets);
    this.tallies.clear();
  }
}

/** Writes the partial that `fill` counts, and then its receipt, which goes beside it unless `fill` names another place. */
export async function writePartial(
  host: Host,
  plan: Plan,
  output: string,
  fill: (
    partial: PartialWriter,
  ) => Promise<
    Pick<PartialReceipt, 'stats' | 'selection' | 'usage' | 'lines' | 'exported'> & { receiptOutput?: string }
  >,
): Promise<PartialReceipt['stats']> {
  const data = newDataLocation(output);
  const { receiptOutput = output, ...content } = await writeObject(host.storage, data, async (writer) => {
    const partial = new PartialWriter(
      new DataWriter(writer, data),
      new Tallies(plan, host.tallyBudgetBytes),
      host.pause,
    );
    const filled = await fill(partial);
    await partial.spill();
    await partial.data.flush();
    partial.tallies.release();
    return { ...filled, data, segments: partial.segments };
  });
  await saveReceipt<PartialReceipt>(host, plan, receiptOutput, content);
  return content.stats;
}

/** Where buckets `[first, end)` are in every one of the partials. */
function bucketRanges(receipts: readonly PartialReceipt[], first: number, end: number): ByteRange[] {
  return receipts
    .flatMap(({ data, segments }) =>
      segments.map((offsets) => ({ location: data, start: offsets[first]!, end: offsets[end]! })),
    )
    .filter((range) => range.end > range.start);
}

export async function* readBuckets(
  storage: Storage,
  receipts: readonly PartialReceipt[],
  first: number,
  end: number,
): AsyncGenerator<Frame> {
  const ranges = bucketRanges(receipts, first, end);
  const windowBytes = largest(ranges.map(({ start, end }) => end - start));
  const open = (range: ByteRange, window: Buffer) => ({ window, frames: readFrames(storage, range, window) });
  // On S3 several are open at once, to hide the wait for a first byte. Each that ends hands its window on.
  const atOnce = ranges.some(({ location }) => isS3(location)) ? READ_CONCURRENCY / 2 : 1;
  const readers = ranges.splice(0, atOnce).map((range) => open(range, newWindow(windowBytes)));
  for (let reader = readers.shift(); reader; reader = readers.shift()) {
    yield* reader.frames;
    const range = ranges.shift();
    if (range) readers.push(open(range, reader.window));
  }
}
