import type { Chunks } from '../../bytes/chunks.ts';
import { InputError } from '../../errors.ts';
import { UNKNOWN_JSON } from '../../formats/posts/dialect.ts';
import { type InputSink, readInput, type Surroundings } from '../../input/read.ts';
import type { Findings } from '../../input/stats.ts';
import { emptyStats, MAX_EXAMPLES_PER_KIND, noSkips } from '../../input/stats.ts';
import { judge, noteUnreadable, noteUnused } from '../../input/verdict.ts';
import { BatchSink, type PostReading } from './source.ts';

export interface PostReader {
  options: PostReading;
  /** Set for a pipe, whose first post is waited for. */
  isLive?: boolean;
  surroundings?: Surroundings;
  warn(message: string): void;
  take(batch: ReturnType<BatchSink['take']>): void | Promise<void>;
}

/** For each stream, since a watched folder may get a file of the same kind every minute. */
const toldGuesses = new WeakMap<PostReading, Set<string>>();
const MAX_TOLD_GUESSES = 5;

/** An input holds something other than posts. Among other inputs it is passed over. */
export class NoPostsError extends InputError {}

/** Reads the posts of one input of any format, batch by batch, and judges it as a batch run would. */
export async function readPosts(name: string, chunks: Chunks, reader: PostReader): Promise<void> {
  const { options, isLive, warn, take } = reader;
  const sink = new BatchSink(options);
  const told = toldGuesses.get(options) ?? new Set();
  toldGuesses.set(options, told);
  const verdicts = emptyStats();
  const findings: Findings = { file: name, records: 0, skipped: noSkips(), unknown: 0 };
  const drain = async () => take(sink.take());
  const inputSink: InputSink = {
    isLive,
    record(record) {
      findings.records++;
      sink.record(record);
    },
    skip(kind, offset, reason) {
      sink.skip(kind);
      if (reason === UNKNOWN_JSON) findings.unknown++;
      if (findings.skipped[kind]++ < MAX_EXAMPLES_PER_KIND && kind !== 'notice')
        warn(`skipped (${kind}): ${name} at byte ${offset}: ${reason}`);
    },
    source({ guess }) {
      if (guess && told.size < MAX_TOLD_GUESSES && told.size < told.add(guess).size) warn(`columns taken: ${guess}`);
    },
    begin(member, kind) {
      if (kind !== 'post')
        noteUnused(verdicts, `${member}: holds ${kind === 'document' ? 'plain text' : 'news'}, not posts`);
      return kind === 'post';
    },
    passOver: (reason) => noteUnused(verdicts, reason),
    giveUp: (_, reason) => noteUnreadable(verdicts, reason, findings.records),
    warn,
    drain,
  };
  await readInput(name, chunks, options, inputSink, reader.surroundings);
  await drain();
  judge(verdicts, findings, options);
  if (findings.records === 0 && verdicts.unused.first) throw new NoPostsError(verdicts.unused.first);
  for (const warning of verdicts.warnings) warn(warning);
}
