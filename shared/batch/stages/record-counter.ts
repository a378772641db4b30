import { ALL_LANGUAGES, type Job } from '../../jobs/job.ts';
import { selectJobs } from '../../jobs/requested.ts';
import type { InputRecord, RecordKind } from '../../records.ts';
import type { ValidRequest } from '../../request.ts';
import type { Tally } from '../../tally/tally.ts';
import { LineOutput } from '../partials/line-output.ts';
import type { PartialWriter } from '../partials/partial.ts';
import type { PartialReceipt } from '../partials/receipt.ts';
import type { Plan } from '../types.ts';

interface CountingJob {
  job: Job;
  kinds: readonly RecordKind[];
  tally: Tally;
  count: Awaited<ReturnType<Job['counter']>>;
}

/** Gives each record that passes `--lang` to the jobs that read its kind. They count it into a mapper's partial. */
export class RecordCounter {
  private readonly lines: LineOutput;
  private readonly languages: ReadonlySet<string> | undefined;
  /** The jobs that read the current file, and that file's piece of the split. */
  private readers: readonly CountingJob[] = [];
  private piece = 0;

  static async create({ request, prepared }: Plan, partial: PartialWriter): Promise<RecordCounter> {
    const jobs: CountingJob[] = [];
    for (const [index, { job, kinds }] of selectJobs(request).entries()) {
      const count = await job.counter(request, prepared[job.name]);
      jobs.push({ job, kinds, tally: partial.tallies.byJob[index]!, count });
    }
    return new RecordCounter(request, partial, jobs);
  }

  private constructor(
    private readonly request: ValidRequest,
    private readonly partial: PartialWriter,
    private readonly jobs: readonly CountingJob[],
  ) {
    this.lines = new LineOutput(partial.data);
    this.languages = request.languages && new Set(request.languages);
  }

  /** Makes ready for a file with records of this kind. Returns false if no job reads them. */
  beginFile(kind: RecordKind, piece: number): boolean {
    this.readers = this.jobs.filter(({ kinds }) => kinds.includes(kind));
    this.piece = piece;
    return this.readers.length > 0;
  }

  count(record: InputRecord): void {
    const { languages, request } = this;
    let group = ALL_LANGUAGES;
    if (languages && record.kind === 'post') {
      if (!languages.has(record.language)) return;
      group = record.language;
    }
    for (const { job, tally, count } of this.readers) {
      count(tally, record, group);
      if (!job.line || !request.output) continue;
      const out = this.lines.writerFor(job.name, group, this.piece);
      job.line(record, out, request);
      out.ascii('\n');
    }
  }

  /** Writes out the tallies and the output lines if they have grown too large to hold. */
  async drain(): Promise<void> {
    await this.partial.spillIfFull();
    await this.lines.flushIfFull();
  }

  /** Writes out the last output lines, and says where all of them are. */
  async finish(): Promise<PartialReceipt['lines']> {
    await this.lines.flush();
    return this.lines.runs;
  }
}
