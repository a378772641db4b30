import type { Command } from 'commander';
import { JOBS } from '../shared/jobs/registry.ts';
import { LeadingRows, type ShownSummary, withLeading } from '../shared/results/report/leading-rows.ts';
import { rankingsOf } from '../shared/results/report/rankings.ts';
import type { SummaryHead } from '../shared/results/summary.ts';
import { readSummary } from '../shared/results/summary-file.ts';
import { anyStorage } from '../shared/storage/any.ts';
import { formatCount } from '../shared/text/quantities.ts';
import type { ExecuteOptions } from './execute.ts';
import { interruptSignal } from './interrupt.ts';
import { progressBar } from './terminal/progress.ts';
import { printCaveats, renderSummary } from './terminal/summary.ts';
import { print, warn } from './terminal/text.ts';

const MAX_PRINTED_ROWS_PER_JOB = 100_000;

/** Of the rankings that are alternatives to each other, the terminal prints the one that `--stats` chooses. */
const ALTERNATIVES = JOBS.filter(({ shown }) => shown?.choice).sort((a, b) => a.shown!.place! - b.shown!.place!);
export const STATS_CHOICES = ALTERNATIVES.map(({ shown }) => shown!.choice!);

/** The first rows of a long result would lack its largest groups and its last periods, so it is read once more for those. */
export async function readForPrinting(
  location: string,
  maxRows = MAX_PRINTED_ROWS_PER_JOB,
): Promise<{ summary: ShownSummary; omittedRows: number }> {
  const first = await readSummary(anyStorage, location, maxRows);
  const { group, by, fillGaps } = first.summary.request;
  if (first.omittedRows === 0 || (group === undefined && !by && !fillGaps)) return first;
  // A job that this release does not know is told by its first row.
  for (const rows of Object.values(first.summary.results)) rows.splice(1);
  const limits = { rowsPerRanking: Infinity, rowsPerLane: maxRows };
  const kept = new Map(rankingsOf(first.summary).map((job) => [job.name, new LeadingRows(job, by, limits)]));
  const { summary, omittedRows } = await readSummary(anyStorage, location, 0, (job, row) => kept.get(job)!.add([row]));
  const leading = [...kept].map(([job, rows]) => [job, rows.whole()] as const);
  return {
    summary: withLeading(summary, Object.fromEntries(leading)),
    omittedRows: leading.reduce((rest, [, { rows }]) => rest - rows.length, omittedRows),
  };
}

async function printResults(location: string, command: Command, warned: ReadonlySet<string>): Promise<SummaryHead> {
  const { json, top, out, stats } = command.opts();
  const chosen = ALTERNATIVES[stats ? STATS_CHOICES.indexOf(stats) : 0]!.name;
  const shows = ({ name }: { name: string }) => name === chosen || !ALTERNATIVES.some((job) => job.name === name);
  const { summary, omittedRows } = await (json ? readSummary(anyStorage, location, 0) : readForPrinting(location));
  try {
    if (json) for await (const chunk of anyStorage.read(location)) await print(chunk);
    else await print(renderSummary(summary, { shows, hasTop: top !== undefined, output: out }));
  } finally {
    // Last, where they stay on the screen, and also if the reader of the results has gone.
    printCaveats({ ...summary, warnings: summary.warnings.filter((warning) => !warned.has(warning)) });
  }
  if (stats && (json || !(chosen in summary.results)))
    warn('--stats had no effect: it chooses between the printed tables of entities');
  // Where groups are left out, the results say so themselves.
  if (!json && omittedRows > 0 && summary.request.group === undefined)
    warn(`${formatCount(omittedRows)} more rows are not printed; --out and --json give them all`);
  return summary;
}

/** Shows a run's progress and early warnings while it goes. `run` returns the location of its summary. */
export async function followRun(run: (options: ExecuteOptions) => Promise<string>) {
  const bar = progressBar();
  const warned = new Set<string>();
  const location = await run({
    signal: interruptSignal(),
    onProgress: process.stderr.isTTY ? bar.show : undefined,
    onStart({ executionArn, attachCommand }) {
      bar.clear();
      process.stderr.write(`Started ${executionArn}\nTo follow it from elsewhere, or later: ${attachCommand}\n`);
    },
    onWarning(warning) {
      bar.clear();
      warned.add(warning);
      warn(warning);
    },
  }).finally(bar.clear);
  return { location, warned };
}

/** Follows a run, and then prints its results. */
export async function showRun(
  command: Command,
  run: (options: ExecuteOptions) => Promise<string>,
): Promise<SummaryHead> {
  const { location, warned } = await followRun(run);
  return printResults(location, command, warned);
}
