import type { Source } from '../../formats/format.ts';
import type { ReadingOptions } from '../../formats/options.ts';
import { UNKNOWN_JSON } from '../../formats/posts/dialect.ts';
import type { FileRange, RangeReport } from '../../input/cutters/range.ts';
import { cutterNamed } from '../../input/cutters/registry.ts';
import type { LanguageFiller } from '../../input/detected-language.ts';
import type { InputSink } from '../../input/read.ts';
import type { Findings } from '../../input/stats.ts';
import {
  emptyStats,
  joinExporters,
  joinGuesses,
  MAX_EXAMPLES_PER_KIND,
  noSkips,
  type ReadStats,
  withSortedLanguages,
} from '../../input/stats.ts';
import { judge, keepWhatWasRead, noteUnreadable, noteUnused } from '../../input/verdict.ts';
import { OwnJobError } from '../../jobs/own/job.ts';
import { type InputRecord, KIND_NAMES, type RecordKind, type SkipKind } from '../../records.ts';
import { NOTICES } from '../../text/plain-codes.ts';
import { deliverPlainPosts, type PlainPosts } from '../../text/plain-posts.ts';
import { pieceBytes } from '../plan/splits.ts';
import type { Piece } from '../types.ts';
import type { RecordCounter } from './record-counter.ts';

type Counter = Pick<RecordCounter, 'beginFile' | 'count' | 'drain'> & Partial<RecordCounter>;

function noFindings(file: string, kind?: RecordKind): Findings {
  return { file, kind, records: 0, skipped: noSkips(), unknown: 0 };
}

/** Passes one piece's records to the counter, and notes what the piece held. */
export class PieceSink implements InputSink {
  private readonly stats = emptyStats();
  private readonly languages = new Map<string, { posts: number }>();
  /** Many files have one language, or none. */
  private lastLanguage = '';
  private lastCount = { posts: 0 };
  private readonly guesses = new Set<string>();
  private readonly exporters = new Set<string>();
  /** One for a plain file, and one for each member of an archive. */
  private readonly begun: Findings[] = [];
  private readonly abandoned = new Set<Findings>();
  private current: Findings;
  /** False for a range of one file, which is judged only when its other ranges are in. */
  private readonly holdsWholeFiles: boolean;

  constructor(
    private readonly piece: Piece,
    private readonly index: number,
    private readonly counter: Counter,
    private readonly fillLanguage?: LanguageFiller,
    readonly skipsOriginals = true,
  ) {
    this.current = noFindings(piece.location);
    this.holdsWholeFiles = !piece.range || cutterNamed((piece.range as FileRange).by).holdsFiles === true;
  }

  begin(name: string, kind: RecordKind): boolean {
    if (!this.counter.beginFile(kind, this.index)) {
      this.passOver(`${name}: holds ${KIND_NAMES[kind]}, which none of the jobs reads`);
      return false;
    }
    this.current = noFindings(name, kind);
    this.begun.push(this.current);
    return true;
  }

  passOver(reason: string): void {
    // Every range of a split file comes here, and the file is to be named once.
    if (this.holdsWholeFiles || !this.piece.range?.start) noteUnused(this.stats, reason);
  }

  giveUp(name: string, reason: string): void {
    const read = this.begun.filter(({ file }) => file === name || file.startsWith(`${name}/`));
    if (this.current.file === name) this.abandoned.add(this.current);
    noteUnreadable(
      this.stats,
      reason,
      read.reduce((sum, { records }) => sum + records, 0),
    );
  }

  record(record: InputRecord, offset: number): void {
    // Lines keep the order of the input.
    if (this.counter.writesLines) deliverPlainPosts(this);
    this.current.records++;
    if (this.fillLanguage) {
      const asRead = record;
      record = this.fillLanguage(asRead);
      if (record !== asRead) this.stats.optionsUsed = ['detectLanguage'];
    }
    if (record.kind === 'post') this.countLanguage(record.language);
    try {
      this.counter.count(record);
    } catch (error) {
      throw error instanceof OwnJobError ? error.at(this.current.file, offset) : error;
    }
  }

  get plainParts(): number | undefined {
    const parts = this.fillLanguage ? undefined : this.counter.plainParts;
    const hasExamples = this.current.skipped.notice >= MAX_EXAMPLES_PER_KIND;
    return parts !== undefined && hasExamples ? parts | (1 << NOTICES) : parts;
  }

  get plainLanguages(): readonly number[] | undefined {
    return this.counter.plainLanguages;
  }

  plainPosts(posts: PlainPosts): void {
    this.current.records += posts.count;
    this.current.skipped.notice += posts.notices;
    this.stats.skipped.notice += posts.notices;
    posts.countLanguages(this.countLanguage);
    this.counter.countPlain!(posts);
  }

  private readonly countLanguage = (language: string, posts = 1): void => {
    if (language !== this.lastLanguage) {
      const known = this.languages.get(language);
      this.lastLanguage = language;
      this.lastCount = known ?? { posts: 0 };
      if (!known) this.languages.set(language, this.lastCount);
    }
    this.lastCount.posts += posts;
  };

  skip(kind: SkipKind, offset: number, reason: string): void {
    const { current, stats } = this;
    stats.skipped[kind]++;
    if (reason === UNKNOWN_JSON) current.unknown++;
    if (++current.skipped[kind] <= MAX_EXAMPLES_PER_KIND)
      stats.examples.push({ kind, file: current.file, offset, reason });
  }

  source({ exporter, hasLikes, guess }: Source): void {
    if (hasLikes) this.stats.hasLikes = true;
    if (guess) this.guesses.add(guess);
    this.exporters.add(exporter);
  }

  explainUnknown(explanation: string): void {
    this.current.whyUnknown ??= explanation;
  }

  warn(message: string): void {
    if (!this.stats.warnings.includes(message)) this.stats.warnings.push(message);
  }

  drain(): Promise<void> {
    return this.counter.drain();
  }

  /** The lists in the result are cut to length when it is merged. */
  finish(options: ReadingOptions, report?: RangeReport, sha256?: string): ReadStats {
    const { piece, stats } = this;
    stats.records = this.begun.reduce((sum, { records }) => sum + records, 0);
    stats.languages = Object.fromEntries(Array.from(this.languages, ([language, { posts }]) => [language, posts]));
    const file = {
      file: piece.location,
      exporter: joinExporters(this.exporters),
      guesses: joinGuesses(this.guesses),
      bytes: pieceBytes(piece),
      versionMark: piece.etag,
      sha256,
      records: stats.records,
      skipped: { ...stats.skipped },
      languages: stats.languages,
    };
    for (const findings of this.holdsWholeFiles ? this.begun : []) {
      if (!this.abandoned.has(findings)) judge(stats, findings, options);
      else keepWhatWasRead(stats, findings);
    }
    const { range, size } = piece;
    if (!range) return { ...stats, files: [withSortedLanguages(file)] };
    if (report?.length !== undefined) for (const example of stats.examples) example.from = range.start;
    return { ...stats, partFiles: [{ ...this.current, ...file, size, ranges: [{ ...range, ...report }] }] };
  }
}
