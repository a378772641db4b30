import { InputError, UsageError } from '../../errors.ts';
import type { ReadStats } from '../../input/stats.ts';
import type { AskedJob } from '../../jobs/asked.ts';
import { selectJobs } from '../../jobs/requested.ts';
import { type JoinedFile, ResultFolder } from '../../results/folder.ts';
import { withoutFolders } from '../../results/pseudonyms/messages.ts';
import { claimFolder } from '../../results/replace.ts';
import { type Leading, withLeading } from '../../results/report/leading-rows.ts';
import { METHODS_FILE, REPORT_FILE, SUMMARY_FILE, SUMMARY_VERSION, type SummaryHead } from '../../results/summary.ts';
import { summaryEnd } from '../../results/summary-file.ts';
import { refuseUnknownFields } from '../../selection/field-presence.ts';
import { selectionSummary } from '../../selection/summary.ts';
import { writeBytes } from '../../storage/objects.ts';
import type { Storage } from '../../storage/storage.ts';
import { estimateCost } from '../aws/cost.ts';
import { workLayout } from '../layout.ts';
import { Tallies } from '../partials/partial.ts';
import { gather, loadReceipts, type RankedReceipt } from '../partials/receipt.ts';
import { wholeSlice } from '../partials/slices.ts';
import { digest } from '../plan/splits.ts';
import type { Host, Plan, Usage } from '../types.ts';
import { sumUsage } from '../usage.ts';
import { countRepeats } from './exact-repeats.ts';
import { explain } from './explain.ts';
import { lineFiles } from './line-files.ts';
import { provenanceOf } from './provenance.ts';
import { sectionsOf, writeSlice } from './sections.ts';

/** Named jobs always get a ranking; default ones only where the input suits them. */
function jobsToPublish({ request, shownRequest = request }: Plan, stats: ReadStats): AskedJob[] {
  return selectJobs(shownRequest)
    .filter(({ kinds, isNamed }) => isNamed || kinds.some((kind) => stats.kinds.includes(kind)))
    .map(({ job }) => job);
}

/** What the combiners left: the run's totals, and where the rows of each job to be published are. */
export async function loadRankings(storage: Storage, plan: Plan) {
  const partitions = Array.from({ length: plan.tasks.combine }, (_, index) => workLayout(plan.work).ranked(index));
  const receipts = await loadReceipts<RankedReceipt>(storage, partitions);
  const { stats, selection, usage } = gather(plan, receipts);
  if (stats.kinds.length === 0 && stats.unused.first) throw new InputError(stats.unused.first);
  if (stats.records > 0) refuseUnknownFields(plan.request, selection.fields);
  if (selection.weight > Number.MAX_SAFE_INTEGER)
    throw new UsageError(
      `--count cannot add up "${plan.request.count}" exactly: its numbers come to 2^53 or more; is it an id or a time?`,
    );
  stats.unreadable += plan.refusedFiles.length;
  stats.unused.count += plan.refusedFiles.length;
  const jobs = jobsToPublish(plan, stats);
  return { stats, selection, usage, jobs, sections: sectionsOf(jobs, plan.request, receipts) };
}

export type Rankings = Awaited<ReturnType<typeof loadRankings>>;

/** The part of the results that other tasks have written. */
interface WrittenAhead {
  files: JoinedFile[];
  /** The rows for the report, if `files` holds the files of rows too. */
  reported?: Record<string, Leading>;
  usage?: Usage;
}

/** Merges the ranked partitions into result files in `destination`, the summary last. */
export async function publish(host: Host, plan: Plan, destination: string, signal?: AbortSignal): Promise<SummaryHead> {
  Tallies.dropSpare();
  const rankings = await loadRankings(host.storage, plan);
  const files = await lineFiles(host.storage, plan, rankings.jobs);
  return writeResults(host, plan, destination, rankings, { files }, signal);
}

/** A publisher that runs a second time meets its own results, so the first notes that the folder was free. */
async function claimOutput(storage: Storage, { work, runId }: Plan, output: string): Promise<void> {
  const { claimed } = workLayout(work);
  await claimFolder(storage, output, digest(runId), (await storage.stat(claimed)) !== undefined);
  await writeBytes(storage, claimed, output);
}

/** Writes whatever of the results is not written ahead, and makes them all appear. */
export function writeResults(
  host: Host,
  plan: Plan,
  destination: string,
  { stats, selection, usage: taskUsage, jobs, sections }: Rankings,
  ahead: WrittenAhead,
  signal?: AbortSignal,
): Promise<SummaryHead> {
  const { storage } = host;
  const { request } = plan;
  return ResultFolder.write(storage, destination, async (folder) => {
    const reported = { ...ahead.reported };
    for (const { runs, ...section } of ahead.reported ? [] : sections) {
      const kept = await writeSlice(storage, request, section, wholeSlice(runs), (file) => folder.open(file), signal);
      if (section.kind === 'ranking') reported[section.job.name] = kept.whole();
    }
    for (const file of ahead.files) await folder.join(file);

    const tableWarnings = request.tables
      ? await (await import('./tables.ts')).writeTables(storage, request.tables, request, sections, signal)
      : [];

    selection.exactRepeats = await countRepeats(storage, selection.hashes, selection.posts - selection.withoutId);
    const report = request.output ? await folder.create(REPORT_FILE) : undefined;
    const methods = request.output ? await folder.create(METHODS_FILE) : undefined;
    const usage = sumUsage([plan.usage, taskUsage, ahead.usage, host.usage?.()]);
    const { bytes, reusedBytes, splits, missingSources } = plan;
    const { warnings, whyEmpty } = explain(
      plan,
      stats,
      selection,
      jobs.filter(({ name }) => reported[name]?.rows.length === 0),
    );
    const whole: SummaryHead = {
      version: SUMMARY_VERSION,
      request: plan.shownRequest ?? request,
      ...provenanceOf(plan, stats, jobs),
      complete: missingSources.length === 0 && stats.unreadable === 0,
      missingSources,
      stats: {
        files: plan.files + plan.refusedFiles.length,
        bytes,
        records: stats.records,
        ...selectionSummary(selection, stats),
        skipped: stats.skipped,
        unusedFiles: stats.unused.count,
        ...(stats.unreadable > 0 && { unreadableFiles: stats.unreadable }),
        reusedBytes,
        splits,
        partitions: plan.tasks.combine,
        seconds: (Date.now() - plan.startedMs) / 1000,
      },
      ...(usage && { cloud: estimateCost(usage) }),
      warnings: [...plan.warnings, ...warnings, ...tableWarnings, ...stats.warnings],
      whyEmpty,
      skipExamples: stats.examples,
      inputs: stats.files,
      outputs: request.output ? folder.names : [],
    };
    const head = request.pseudonymise ? withoutFolders(whole) : whole;
    await report?.write((await import('../../results/report/report.ts')).renderReport(withLeading(head, reported)));
    await methods?.write((await import('../../results/methods.ts')).renderMethods(withLeading(head, reported)));
    await (await folder.open(SUMMARY_FILE)).write(summaryEnd(head, jobs.length > 0));
    if (destination === request.output && !request.force) await claimOutput(storage, plan, destination);
    return head;
  });
}
