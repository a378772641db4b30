import type { RecordSink } from '../../formats/format.ts';
import { parseFields } from '../../formats/json/reference.ts';
import type { ReadingOptions } from '../../formats/options.ts';
import { readPostRecord } from '../../formats/posts/registry.ts';
import { noSkips, type SkipCounts } from '../../input/stats.ts';
import type { InputRecord, SkipKind } from '../../records.ts';
import { type CompactPost, compact } from '../post.ts';

/** Posts and the cursor just past them, which are counted together or not at all. */
export interface Batch {
  posts: readonly CompactPost[];
  skipped?: SkipCounts;
  /** How many posts the source itself put back in order. */
  reordered?: number;
  /** Any JSON. Left out, the earlier cursor stands. */
  cursor?: unknown;
  /** A promise that no earlier post is to come. */
  reachedMs?: number;
}

export interface Following {
  /** The last one delivered, by this run or an earlier one. */
  cursor: unknown;
  /** Throws once the stream has stopped. */
  deliver(batch: Batch): Promise<void>;
  warn(message: string): void;
  signal: AbortSignal;
}

export interface Source {
  /** Its cursor is saved under this name. */
  readonly name: string;
  /** Whether it may go quiet, as opposed to a replay, which ends. */
  readonly isLive: boolean;
  follow(following: Following): Promise<void>;
}

/** Gathers what a format reads into a batch. */
export class BatchSink implements RecordSink {
  posts: CompactPost[] = [];
  skipped = noSkips();

  record(record: InputRecord): void {
    if (record.kind === 'post') this.posts.push(compact(record));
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

/** Reads one JSON message of any platform. */
export function readMessage(text: string, options: ReadingOptions): ReturnType<BatchSink['take']> {
  const sink = new BatchSink();
  const fields = parseFields(text);
  if (fields) readPostRecord(fields, 0, sink, options);
  else sink.skip('malformed');
  return sink.take();
}
