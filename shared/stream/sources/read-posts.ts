import { finishFile, MAX_EXAMPLES_PER_KIND, noSkips } from '../../batch/stats.ts';
import { InputError } from '../../errors.ts';
import type { Chunks } from '../../input/chunks.ts';
import type { ReadingOptions } from '../../input/options.ts';
import { readInput } from '../../input/read.ts';
import { SKIP_KINDS } from '../../records.ts';
import { BatchSink } from './source.ts';

export interface PostReader {
  options: ReadingOptions;
  warn(message: string): void;
  take(batch: ReturnType<BatchSink['take']>): void | Promise<void>;
}

/** An input holds news or plain text, which a stream does not count. */
export class NoPostsError extends InputError {}

/** Reads the posts of one input of any format, batch by batch, and fails on it where a batch run would. */
export async function readPosts(name: string, chunks: Chunks, { options, warn, take }: PostReader): Promise<void> {
  const sink = new BatchSink();
  const seen = { file: name, bytes: 0, records: 0, skipped: noSkips(), languages: {} };
  let examples = 0;
  let otherKind: string | undefined;
  const drain = async () => {
    const batch = sink.take();
    seen.records += batch.posts.length;
    for (const kind of SKIP_KINDS) seen.skipped[kind] += batch.skipped[kind];
    await take(batch);
  };
  await readInput(name, chunks, options, {
    record: (record) => sink.record(record),
    skip(kind, offset, reason) {
      sink.skip(kind);
      if (kind !== 'notice' && examples++ < MAX_EXAMPLES_PER_KIND)
        warn(`skipped (${kind}): ${name} at byte ${offset}: ${reason}`);
    },
    begin(member, kind) {
      if (kind !== 'post') otherKind ??= `${member}: holds ${kind === 'document' ? 'plain text' : 'news'}, not posts`;
      return kind === 'post';
    },
    passOver: warn,
    warn,
    drain,
  });
  await drain();
  finishFile(seen, options);
  if (otherKind && seen.records === 0) throw new NoPostsError(otherKind);
}
