import { dirname, join } from 'node:path';
import type { Row } from '../../shared/jobs/job.ts';
import { selectJobs } from '../../shared/jobs/requested.ts';
import type { ValidRequest } from '../../shared/request.ts';
import {
  LeadingRows,
  REPORT_LIMITS,
  type ShownSummary,
  withLeading,
} from '../../shared/results/report/leading-rows.ts';
import { readSummary } from '../../shared/results/summary-file.ts';
import { anyStorage } from '../../shared/storage/any.ts';
import { formatBytes } from '../../shared/text/quantities.ts';
import { type LocalOptions, type RunOptions, runLocally } from '../local/run.ts';
import { withScratch } from '../local/scratch.ts';
import { CannotKeep, type KeptPosts } from './kept-posts.ts';

type Watching = Pick<RunOptions, 'signal' | 'onProgress'>;

/** The rows that a report would draw, and all those of the sample. */
async function shownSummary(location: string, request: ValidRequest): Promise<ShownSummary> {
  const kept = new Map(
    selectJobs(request).map(({ job }) => {
      const limits = job.name === 'sample' ? { ...REPORT_LIMITS, rowsPerRanking: Infinity } : REPORT_LIMITS;
      return [job.name, new LeadingRows(job, request.by, limits)];
    }),
  );
  const keep = (job: string, row: Row) => kept.get(job)!.add([row]);
  const { summary } = await readSummary(anyStorage, location, 0, keep);
  return withLeading(
    summary,
    Object.fromEntries(Object.keys(summary.results).map((job) => [job, kept.get(job)!.whole()])),
  );
}

/** Runs the requests of an explorer's views. */
export class Counter {
  private latest: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly missingSources: string[],
    private readonly options: LocalOptions,
    /** Or why none are kept. */
    private kept: KeptPosts | string,
  ) {}

  /** Where the next count will get its posts from. */
  get source(): string {
    return typeof this.kept === 'string'
      ? `${this.kept}, so each view reads the input again.`
      : `The posts are kept in about ${formatBytes(this.kept.bytes)} of memory.`;
  }

  /** Counts take turns, since they share the kept posts. */
  count(request: ValidRequest, watching: Watching): Promise<ShownSummary> {
    const counted = this.latest.then(() => this.countNow(request, watching));
    this.latest = counted.catch(() => {});
    return counted;
  }

  /** Runs a request as `--out` would. The folder lasts until `use` is done. */
  withResults(request: ValidRequest, signal: AbortSignal, use: (folder: string) => Promise<void>): Promise<void> {
    return withScratch(async (scratch) => {
      const saving = { ...request, output: join(scratch, 'saved') };
      await use(dirname(await runLocally(saving, this.missingSources, scratch, { ...this.options, signal })));
    });
  }

  private async countNow(request: ValidRequest, watching: Watching): Promise<ShownSummary> {
    watching.signal?.throwIfAborted();
    const run = (options: LocalOptions) =>
      withScratch(async (scratch) =>
        shownSummary(await runLocally(request, this.missingSources, scratch, { ...options, ...watching }), request),
      );
    if (typeof this.kept === 'string') return run(this.options);
    try {
      return await run({ workers: 1, readPiece: this.kept.reader(request, watching.onProgress) });
    } catch (error) {
      if (!(error instanceof CannotKeep)) throw error;
      this.kept = error.message;
      return run(this.options);
    }
  }
}
