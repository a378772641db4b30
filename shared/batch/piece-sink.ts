import type { ReadingOptions } from '../input/options.ts';
import type { InputSink } from '../input/read.ts';
import type { InputRecord, RecordKind, SkipKind } from '../records.ts';
import { pieceBytes } from './splits.ts';
import { emptyStats, finishFile, MAX_EXAMPLES_PER_KIND, MAX_WARNINGS, type ReadStats } from './stats.ts';
import type { Piece } from './types.ts';

const KIND_NAMES: Record<RecordKind, string> = {
  post: 'posts',
  article: 'news articles',
  document: 'plain text',
  mentions: 'GDELT rows',
};

export type RecordHandler = (record: InputRecord) => void;

/** Passes one piece's records to the jobs, and keeps the books on what it held. */
export class PieceSink implements InputSink {
  private readonly stats = emptyStats();
  private readonly languages = new Map<string, number>();
  private name: string;
  private handle: RecordHandler | undefined;

  constructor(
    private readonly piece: Piece,
    private readonly handlerFor: (kind: RecordKind) => RecordHandler | undefined,
    readonly drain: () => Promise<void>,
  ) {
    this.name = piece.location;
  }

  begin(name: string, kind: RecordKind): boolean {
    this.name = name;
    this.handle = this.handlerFor(kind);
    if (!this.handle) this.passOver(`${name}: holds ${KIND_NAMES[kind]}, which none of the jobs reads`);
    else if (!this.stats.kinds.includes(kind)) this.stats.kinds.push(kind);
    return this.handle !== undefined;
  }

  passOver(reason: string): void {
    // Every range of a split file comes here, and the file is to be named once.
    if (this.piece.range && this.piece.range.start > 0) return;
    this.stats.unused.count++;
    this.stats.unused.first ??= reason;
    this.warn(`${reason}; passed over`);
  }

  record(record: InputRecord): void {
    this.stats.records++;
    if (record.kind === 'post') this.languages.set(record.language, (this.languages.get(record.language) ?? 0) + 1);
    this.handle?.(record);
  }

  skip(kind: SkipKind, offset: number, reason: string): void {
    if (++this.stats.skipped[kind] <= MAX_EXAMPLES_PER_KIND)
      this.stats.examples.push({ kind, file: this.name, offset, reason });
  }

  warn(message: string): void {
    const { warnings } = this.stats;
    if (warnings.length < MAX_WARNINGS && !warnings.includes(message)) warnings.push(message);
  }

  finish(options: ReadingOptions): ReadStats {
    const { piece, stats } = this;
    const { records, skipped } = stats;
    const file = {
      file: piece.location,
      bytes: pieceBytes(piece),
      records,
      skipped,
      languages: Object.fromEntries(this.languages),
    };
    return piece.range
      ? { ...stats, partFiles: [{ ...file, size: piece.size }] }
      : { ...stats, files: [finishFile(file, options)] };
  }
}
