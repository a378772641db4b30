// Counts kept keys by their numbers, and gives the mapper's tallies only those that may become rows.
import type { StandIn } from '../../shared/batch/types.ts';
import { Batch } from '../../shared/engine/batch.ts';
import { MIN_TYPICAL_COUNT, RARE_KEYS } from '../../shared/engine/comparison.ts';
import { type Field, type FieldContext, writtenField } from '../../shared/engine/field.ts';
import { BatchMemory } from '../../shared/engine/memory.ts';
import { fieldsOf } from '../../shared/engine/question.ts';
import { TEXT } from '../../shared/engine/value-types.ts';
import type { AskedJob } from '../../shared/jobs/asked.ts';
import type { Post } from '../../shared/records.ts';
import { KeyBuilder, SEPARATOR } from '../../shared/tally/key.ts';
import type { Tally } from '../../shared/tally/tally.ts';
import { Dictionary, forEachKey, KeptKeys, Numbers } from './kept-keys.ts';

/** A post has the same keys in every view of these jobs, and reading them warns of nothing. They have the same groups. */
const LASTING_JOBS = ['words', 'bigrams', 'hashtags', 'mentions', 'domains', 'links', 'users', 'sample'];
const KEYS_BETWEEN_PAUSES = 16_384;

/** What outlasts a count. */
export interface Keeper {
  readonly keys: Map<string, KeptKeys>;
  /** The number of the post that is being counted. */
  post: number;
  /** Throws if all that is kept has outgrown its limit. */
  checkSize(): void;
}

interface TakenJob {
  job: AskedJob;
  tally: Tally;
  kept: KeptKeys;
}

/** The counts of one group after another. */
class GroupCounts {
  readonly counts: Int32Array;
  /** The first `size` are the keys that the group has. */
  readonly present: Int32Array;
  size = 0;
  /** The sum of the counts. */
  total = 0;

  constructor(private readonly kept: KeptKeys) {
    this.counts = new Int32Array(kept.dictionary.tally.size);
    this.present = new Int32Array(this.counts.length);
  }

  /** Gives the keys that these posts have. */
  count(posts: readonly number[]): Int32Array {
    const { counts, present } = this;
    const { keys, starts, ends } = this.kept;
    for (let at = 0; at < this.size; at++) counts[present[at]!] = 0;
    let [size, total] = [0, 0];
    for (const post of posts) {
      for (let at = starts.get(post), end = ends.get(post); at < end; at++, total++) {
        const key = keys.get(at);
        if (counts[key]!++ === 0) present[size++] = key;
      }
    }
    this.size = size;
    this.total = total;
    return present.subarray(0, size);
  }
}

/** Several times as fast as a typed array's own `filter`. */
function passing(keys: Int32Array, numbers: Int32Array | Uint8Array, least: number): number[] {
  const passed = [];
  for (let at = 0; at < keys.length; at++) if (numbers[keys[at]!]! >= least) passed.push(keys[at]!);
  return passed;
}

/** The keys with at least the merit of the one at place `limit`. Ties are the engine's to break. */
function leading(keys: Int32Array, limit: number, meritOf: (key: number) => number): number[] {
  let [least, room, leaders] = [-Infinity, 2 * limit, [] as number[]];
  const trim = () => {
    least = Float64Array.from(leaders, meritOf).sort().at(-limit)!;
    leaders = leaders.filter((key) => meritOf(key) >= least);
    room = 2 * leaders.length;
  };
  for (const key of keys) if (meritOf(key) >= least && leaders.push(key) > room) trim();
  if (leaders.length > limit) trim();
  return leaders;
}

/** `entries` has the tally's entry for each chosen key of these posts' group. */
function offerLabels({ tally, kept }: TakenJob, posts: readonly number[], entries: Int32Array): void {
  const { keys, starts, ends, labels, labelStarts, labelEnds } = kept;
  for (const post of posts) {
    for (let at = starts.get(post); at < ends.get(post); at++) {
      const entry = entries[keys.get(at)];
      if (entry) tally.offerLabel(entry, labels.bytes, labelStarts.get(post), labelEnds.get(post));
    }
  }
}

/** For making the keys of the posts that lack them. */
let keyMemory: BatchMemory | undefined;

/** For one mapper. */
export class KeptCounting implements StandIn {
  private readonly taken: TakenJob[] = [];
  /** For each row of the mapper's batch, its post. */
  private readonly postOfRow = new Numbers();
  private readonly groups = new Dictionary();
  private readonly postsByGroup: number[][] = [];
  private lacking: Batch | undefined;
  private lackingPosts: number[] = [];

  /** Without `top`, other mappers add to the same keys, and so any key may become a row. */
  constructor(
    private readonly keeper: Keeper,
    private readonly top: number | undefined,
  ) {}

  takes(job: AskedJob, tally: Tally): boolean {
    const { sum, distinct, oncePerRecord } = job.question;
    if (!LASTING_JOBS.includes(job.name) || sum || distinct || job.answering.first.veiled.length > 0) return false;
    const name = oncePerRecord ? `${job.name} once` : job.name;
    const kept = this.keeper.keys.get(name) ?? new KeptKeys();
    this.keeper.keys.set(name, kept);
    this.taken.push({ job, tally, kept });
    return true;
  }

  get fields(): Field[] {
    const noting = writtenField('kept post', TEXT, (post, { row }, context) => {
      this.postOfRow.set(row, this.keeper.post);
      for (const { kept } of this.taken) if (!kept.has(this.keeper.post)) return this.addLacking(post, context);
    });
    return [noting, ...Object.values(this.taken[0]!.job.question.group)];
  }

  add(batch: Batch): void {
    if (this.taken.length === 0) return;
    const { groups, postsByGroup, postOfRow } = this;
    forEachKey({ group: this.taken[0]!.job.question.group, key: {} }, batch, (entry) => {
      const group = groups.numberOf(entry);
      if (group === postsByGroup.length) postsByGroup.push([]);
      postsByGroup[group]!.push(postOfRow.get(entry.count));
    });
  }

  async finish(pause: () => Promise<void>): Promise<void> {
    this.keepLacking();
    for (const taken of this.taken) {
      let sincePause = 0;
      for (const keyCount of this.fill(taken)) {
        sincePause += keyCount;
        if (sincePause < KEYS_BETWEEN_PAUSES) continue;
        sincePause = 0;
        await pause();
      }
    }
  }

  private addLacking(post: Post, context: FieldContext): void {
    if (!this.lacking) {
      keyMemory ??= new BatchMemory();
      keyMemory.clear();
      const fields = this.taken.flatMap(({ job }) => fieldsOf({ ...job.question, group: {} }));
      this.lacking = new Batch(keyMemory, fields, context);
    }
    this.lacking.add(post);
    this.lackingPosts.push(this.keeper.post);
    if (this.lacking.isFull) this.keepLacking();
  }

  private keepLacking(): void {
    if (!this.lacking) return;
    for (const { job, kept } of this.taken) kept.add(job.question, this.lacking, this.lackingPosts);
    this.lacking.clear();
    this.lackingPosts = [];
    this.keeper.checkSize();
  }

  /** Gives a choice of the keys of a group that was just counted: those that the engine needs one by one. */
  private chooser({ job, kept }: TakenJob, counted: GroupCounts): (keys: Int32Array) => Iterable<number> {
    const { top } = this;
    const { counts } = counted;
    const { smallest } = job.question;
    if (smallest !== undefined) return (keys) => leading(keys, smallest, (key) => -kept.beginnings.get(key));
    if (top === undefined) return (keys) => keys;
    if (!job.comparedColumn) return (keys) => leading(keys, top, (key) => counts[key]!);
    const mayBeTypical = new Uint8Array(counts.length);
    for (const posts of this.postsByGroup)
      for (const key of passing(counted.count(posts), counts, MIN_TYPICAL_COUNT)) mayBeTypical[key] = 1;
    return (keys) => passing(keys, mayBeTypical, 1);
  }

  /** Fills a job's tally. After each group, it yields the number of that group's keys. */
  private *fill(taken: TakenJob): Generator<number> {
    const { job, tally, kept } = taken;
    const counted = new GroupCounts(kept);
    const choose = this.chooser(taken, counted);
    const entries = new Int32Array(counted.counts.length);
    const whole = new KeyBuilder();
    for (const [number, posts] of this.postsByGroup.entries()) {
      const group = this.groups.keyOf(number);
      whole.length = 0;
      const groupEnd = whole.appendBytes(group.bytes, group.keyStart, group.keyEnd).byte(SEPARATOR).length;
      const present = counted.count(posts);
      let others = counted.total;
      const chosen = choose(present);
      for (const key of chosen) {
        const { bytes, keyStart, keyEnd } = kept.dictionary.keyOf(key);
        const count = job.question.smallest === undefined ? counted.counts[key]! : 0;
        whole.length = groupEnd;
        whole.appendBytes(bytes, keyStart, keyEnd);
        entries[key] = tally.addEncoded(whole.data, 0, whole.length, count);
        others -= count;
      }
      whole.length = groupEnd;
      if (job.comparedColumn && others > 0) tally.addEncoded(whole.byte(RARE_KEYS).data, 0, whole.length, others);
      if (job.question.greatest) offerLabels(taken, posts, entries);
      for (const key of chosen) entries[key] = 0;
      yield present.length;
    }
  }
}
