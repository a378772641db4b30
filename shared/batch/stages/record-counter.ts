import { loadDefinitions } from '../../deployment/job-bundles.ts';
import { startCounters } from '../../jobs/counters.ts';
import { ALL_LANGUAGES, type Job } from '../../jobs/job.ts';
import { selectJobs } from '../../jobs/requested.ts';
import type { InputRecord, RecordKind } from '../../records.ts';
import type { ValidRequest } from '../../request.ts';
import { loadExportFormat } from '../../results/export/registry.ts';
import { PseudonymisedPost } from '../../results/pseudonyms/post.ts';
import type { Pseudonyms } from '../../results/pseudonyms/pseudonyms.ts';
import { RecordSelector } from '../../selection/record-selector.ts';
import type { Tally } from '../../tally/tally.ts';
import { type WatchedOptions, watchOptions } from '../options-used.ts';
import { ExportOutput } from '../partials/export-output.ts';
import { LineOutput } from '../partials/line-output.ts';
import type { PartialWriter } from '../partials/partial.ts';
import type { PartialReceipt } from '../partials/receipt.ts';
import type { Plan } from '../types.ts';
import type { RepeatFilter } from '../unique/places.ts';

interface CountingJob extends WatchedOptions {
  job: Job;
  kinds: readonly RecordKind[];
  tally: Tally;
  count: Awaited<ReturnType<Job['counter']>>;
}

/** The options by which the engine selects records of each kind. */
const SELECTS_BY: Partial<Record<RecordKind, string[]>> = {
  post: ['from', 'to', 'match', 'without', 'user', 'withoutUser', 'retweets', 'unique'],
  article: ['from', 'to'],
};

/** Gives each selected record to the jobs that read its kind. They count it into a mapper's partial. */
export class RecordCounter {
  private readonly lines: LineOutput;
  private readonly selector: RecordSelector;
  /** The jobs that read the current file, and that file's piece of the split. */
  private readers: readonly CountingJob[] = [];
  private piece = 0;
  private readonly kindsRead = new Set<RecordKind>();

  static async create(
    { request, prepared, jobFolder }: Plan,
    partial: PartialWriter,
    pseudonyms?: Pseudonyms,
    isRepeat?: RepeatFilter,
  ): Promise<RecordCounter> {
    const selected = selectJobs(request);
    const watched = new Map(selected.map(({ job }) => [job.name, watchOptions(request)]));
    const watchedOf = ({ name, companionOf }: Job) => watched.get(companionOf ?? name)!;
    const warnings: Record<string, number> = {};
    const counters = await startCounters(
      selected.map(({ job }) => job),
      (job) => watchedOf(job).options,
      { ...prepared, ...(await loadDefinitions(request.ownJobs ?? [], jobFolder)) },
      (message) => {
        warnings[message] = (warnings[message] ?? 0) + 1;
      },
    );
    const jobs = selected.map(({ job, kinds }, index) => ({
      job,
      kinds,
      tally: partial.tallies.byJob[index]!,
      count: counters[index]!,
      ...watchedOf(job),
    }));
    const exported =
      request.export && request.output
        ? new ExportOutput(await loadExportFormat(request.export), partial.data)
        : undefined;
    return new RecordCounter(request, partial, jobs, warnings, pseudonyms, exported, isRepeat);
  }

  private constructor(
    private readonly request: ValidRequest,
    private readonly partial: PartialWriter,
    private readonly jobs: readonly CountingJob[],
    private readonly warnings: Record<string, number>,
    private readonly pseudonyms: Pseudonyms | undefined,
    private readonly exported: ExportOutput | undefined,
    private readonly isRepeat: RepeatFilter | undefined,
  ) {
    this.lines = new LineOutput(partial.data);
    this.selector = new RecordSelector(
      request,
      jobs.some(({ job }) => job.needsAuthors),
    );
  }

  /** Makes ready for a file with records of this kind. Returns false if no job reads them. */
  beginFile(kind: RecordKind, piece: number): boolean {
    this.readers = this.jobs.filter(({ kinds }) => kinds.includes(kind));
    this.piece = piece;
    this.kindsRead.add(kind);
    return this.readers.length > 0 || (kind === 'post' && this.exported !== undefined);
  }

  count(record: InputRecord): void {
    // Posts are selected by their real accounts. Whatever is written, the places of repeats too, sees only pseudonyms.
    const shown = this.pseudonyms && record.kind === 'post' ? new PseudonymisedPost(record, this.pseudonyms) : record;
    if (this.isRepeat && shown.kind === 'post' && this.isRepeat(shown, this.piece)) {
      this.selector.leaveOut('unique');
      return;
    }
    if (!this.selector.keeps(record)) return;
    const { request } = this;
    let group = ALL_LANGUAGES;
    if (shown.kind === 'post') {
      if (request.languages) group = shown.language;
      this.exported?.add(shown, this.piece);
    }
    for (const { job, tally, count, options } of this.readers) {
      count(tally, shown, group);
      if (job.line && request.output) this.lines.add(job, group, this.piece, shown, options);
    }
  }

  /** The options that were looked at by the jobs that had something to read. */
  optionsUsed(): string[] {
    const byJobs = this.jobs.flatMap(({ kinds, used }) =>
      kinds.some((kind) => this.kindsRead.has(kind)) ? [...used] : [],
    );
    const selecting = [...this.kindsRead].flatMap((kind) => SELECTS_BY[kind] ?? []);
    if (selecting.length > 0 && (this.request.from || this.request.to)) selecting.push('timezone');
    const writing = this.kindsRead.has('post') ? ['pseudonymise', ...(this.exported ? ['export'] : [])] : [];
    return [...byJobs, ...selecting, ...writing];
  }

  /** Writes out the tallies and the output lines if they have grown too large to hold. */
  async drain(): Promise<void> {
    await this.partial.spillIfFull();
    await this.lines.flushIfFull();
    await this.exported?.flushIfFull();
  }

  /** Writes out the last output lines, and says where all of them are. */
  async finish(): Promise<Pick<PartialReceipt, 'lines' | 'exported' | 'selection'>> {
    await this.lines.flush();
    await this.exported?.flush();
    const selection = { ...this.selector.finish(), warnings: this.warnings };
    return { lines: this.lines.runs, exported: this.exported?.blocks, selection };
  }
}
