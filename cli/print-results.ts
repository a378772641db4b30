import type { Command } from 'commander';
import { entities, entitiesByKind, entitiesByTopic } from '../shared/jobs/entities.ts';
import { JOBS } from '../shared/jobs/registry.ts';
import { isTimeline } from '../shared/results/report/rankings.ts';
import { readSummary } from '../shared/results/summary-file.ts';
import { anyStorage } from '../shared/storage/any.ts';
import { formatCount } from '../shared/text/quantities.ts';
import type { ExecuteOptions } from './execute.ts';
import { interruptSignal } from './interrupt.ts';
import { progressBar } from './terminal/progress.ts';
import { printCaveats, renderSummary } from './terminal/summary.ts';
import { print, warn } from './terminal/text.ts';

const MAX_PRINTED_ROWS_PER_JOB = 100_000;

/** The ranking that each choice of `--stats` prints, in place of the other two. */
const PRINTED_BY_STATS: Record<string, string> = {
  kind: entitiesByKind.name,
  cat: entities.name,
  topic: entitiesByTopic.name,
};
export const STATS_CHOICES = Object.keys(PRINTED_BY_STATS);

/** A part of the timeline would show the wrong peak. */
const maxPrintedRows = (name: string) =>
  isTimeline(JOBS.find((job) => job.name === name)) ? Infinity : MAX_PRINTED_ROWS_PER_JOB;

async function printResults(location: string, command: Command, warned: ReadonlySet<string>): Promise<void> {
  const { json, top, out, stats } = command.opts();
  const chosen = PRINTED_BY_STATS[stats ?? 'kind']!;
  const shows = ({ name }: { name: string }) => name === chosen || !Object.values(PRINTED_BY_STATS).includes(name);
  const { summary, omittedRows } = await readSummary(anyStorage, location, json ? 0 : maxPrintedRows);
  try {
    if (json) for await (const chunk of anyStorage.read(location)) await print(chunk);
    else await print(renderSummary(summary, { shows, hasTop: top !== undefined, output: out }));
  } finally {
    // Last, where they stay on the screen, and also if the reader of the results has gone.
    printCaveats({ ...summary, warnings: summary.warnings.filter((warning) => !warned.has(warning)) });
  }
  if (stats && (json || !(chosen in summary.results)))
    warn('--stats had no effect: it chooses between the printed tables of entities');
  if (!json && omittedRows > 0)
    warn(`${formatCount(omittedRows)} more rows are not printed; --out and --json give them all`);
}

/** Shows a run's progress and early warnings while it goes, and then the results whose summary it returns. */
export async function showRun(command: Command, run: (options: ExecuteOptions) => Promise<string>): Promise<void> {
  const bar = progressBar();
  const warned = new Set<string>();
  const summary = await run({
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
  await printResults(summary, command, warned);
}
