import type { RecordSink } from '../../formats/format.ts';
import { parseFields } from '../../formats/json/reference.ts';
import type { ReadingOptions } from '../../formats/options.ts';
import { readPostRecord } from '../../formats/posts/json-posts.ts';
import { noSkips, type SkipCounts } from '../../input/stats.ts';
import type { InputRecord, Post, SkipKind } from '../../records.ts';
import { type CompactPost, compact } from '../post.ts';
import type { Selects } from '../selection.ts';

/** How a source reads its posts. It applies the selection and reads the jobs' fields, since no later step sees a record. */
export interface PostReading extends ReadingOptions {
  selects?: Selects;
  valuesOf?(post: Post): string;
}

/** Posts and the cursor just past them, which are counted together or not at all. */
export interface Batch {
  posts: readonly CompactPost[];
  skipped?: SkipCounts;
  /** How many posts the source itself put back in order. */
  reordered?: number;
  /** Where to resume, as any JSON value. If it is left out, the previous cursor is kept. */
  cursor?: unknown;
  /** The source will deliver no post that is older than this time. */
  reachedMs?: number;
}

/** What a source is given while it is being followed. */
export interface Following {
  /** The cursor that was saved when the stream last stopped, if any. */
  cursor: unknown;
  /** Throws once the stream has stopped. */
  deliver(batch: Batch): Promise<void>;
  warn(message: string): void;
  /** A server says why it is down, and then that it is up again, by giving no fault. */
  onHealth?(server: string, fault?: string): void;
  signal: AbortSignal;
}

export interface Source {
  /** The source's cursor is saved under this name. */
  readonly name: string;
  /** A live source may go quiet and then send more. A replay of files never pauses, and it ends. */
  readonly isLive: boolean;
  /** For a server: the time of the newest post or event behind one of its cursors. */
  timeOf?(cursor: unknown): number;
  follow(following: Following): Promise<void>;
}

/** Gathers what a format reads into a batch. */
export class BatchSink implements RecordSink {
  posts: CompactPost[] = [];
  skipped = noSkips();

  constructor(
    private readonly reading: PostReading,
    private readonly arrivalMs?: number,
  ) {}

  record(record: InputRecord): void {
    if (record.kind !== 'post') return;
    const post = compact(record);
    if (this.reading.selects?.(record, this.arrivalMs ?? post.timeMs ?? Date.now()) === false) post.isUnselected = true;
    else post.values = this.reading.valuesOf?.(record);
    this.posts.push(post);
  }

  skip(kind: SkipKind): void {
    this.skipped[kind]++;
  }

  take(): { posts: CompactPost[]; skipped: SkipCounts } {
    const { posts, skipped } = this;
    this.posts = [];
    this.skipped = noSkips();
    return { posts, skipped };
  }
}

/** Reads one JSON message of any platform. Give `arrivalMs` if its post is timed by its arrival. */
export function readMessage(text: string, options: PostReading, arrivalMs?: number): ReturnType<BatchSink['take']> {
  const sink = new BatchSink(options, arrivalMs);
  const fields = parseFields(text);
  if (fields) readPostRecord(fields, 0, sink, options);
  else sink.skip('malformed');
  return sink.take();
}
