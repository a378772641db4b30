import { setImmediate } from 'node:timers/promises';
import { InputError } from '../../errors.ts';
import type { ReadStats } from '../../input/stats.ts';
import type { Job, Row } from '../../jobs/job.ts';
import { selectJobs } from '../../jobs/requested.ts';
import { ResultFolder } from '../../results/folder.ts';
import { rankingFiles } from '../../results/ranking-files.ts';
import { leadingRows } from '../../results/report/leading-rows.ts';
import { REPORT_FILE, SUMMARY_FILE, SUMMARY_VERSION, type SummaryHead } from '../../results/summary.ts';
import { SummaryWriter } from '../../results/summary-file.ts';
import { selectionSummary } from '../../selection/summary.ts';
import { estimateCost } from '../aws/cost.ts';
import { workLayout } from '../layout.ts';
import { gather, loadReceipts, type RankedReceipt } from '../partials/receipt.ts';
import type { Host, Plan } from '../types.ts';
import { sumUsage } from '../usage.ts';
import { explain } from './explain.ts';
import { writeLineFiles } from './line-files.ts';
import { rankedRows } from './ranked-rows.ts';

/** Named jobs always get a ranking; default ones only where the input suits them. */
function jobsToPublish({ request }: Plan, stats: ReadStats): Job[] {
  return selectJobs(request)
    .filter(({ kinds, isNamed }) => isNamed || kinds.some((kind) => stats.kinds.includes(kind)))
    .map(({ job }) => job);
}

/** Merges the ranked partitions into result files in `destination`, the summary last. */
export async function publish(host: Host, plan: Plan, destination: string, signal?: AbortSignal): Promise<SummaryHead> {
  const { storage } = host;
  const { request } = plan;
  const partitions = Array.from({ length: plan.tasks.combine }, (_, index) => workLayout(plan.work).ranked(index));
  const receipts = await loadReceipts<RankedReceipt>(storage, partitions);
  const { stats, selection, usage: taskUsage } = gather(plan, receipts);
  if (stats.kinds.length === 0 && stats.unused.first) throw new InputError(stats.unused.first);
  const jobs = jobsToPublish(plan, stats);

  return ResultFolder.write(storage, destination, async (folder) => {
    const summary = new SummaryWriter(await folder.create(SUMMARY_FILE));
    const reported: Record<string, Row[]> = {};
    for (const job of jobs) {
      const files = request.output ? await rankingFiles(folder, job) : undefined;
      const leading = leadingRows(job);
      await summary.beginJob(job.name);
      for await (const rows of rankedRows(storage, plan, job, receipts)) {
        await summary.addRows(rows);
        await files?.add(rows);
        leading.add(rows);
        // Local writes never wait, so Ctrl-C is heard only if this loop does.
        await setImmediate(undefined, { signal });
      }
      await files?.end();
      if (job.network && request.output) {
        await (await import('../../results/network-files.ts')).writeNetworkFiles(folder, {
          name: job.name,
          isDirected: job.network === 'directed',
          attributes: [...(request.languages ? ['language'] : []), ...(request.by ? ['period'] : [])],
          edges: () => rankedRows(storage, plan, job, receipts, 'all'),
        });
      }
      reported[job.name] = leading.rows;
    }
    if (request.output) await writeLineFiles(storage, plan, jobs, folder);

    const report = request.output ? await folder.create(REPORT_FILE) : undefined;
    const usage = sumUsage([plan.usage, taskUsage, host.usage?.()]);
    const { files, bytes, reusedBytes, splits, missingSources } = plan;
    const { warnings, whyEmpty } = explain(
      plan,
      stats,
      selection,
      jobs.filter(({ name }) => reported[name]?.length === 0),
    );
    const head: SummaryHead = {
      version: SUMMARY_VERSION,
      request: plan.shownRequest ?? request,
      icu: process.versions.icu,
      complete: missingSources.length === 0 && stats.unreadable === 0,
      missingSources,
      stats: {
        files,
        bytes,
        records: stats.records,
        ...selectionSummary(selection, stats.kinds),
        skipped: stats.skipped,
        unusedFiles: stats.unused.count,
        ...(stats.unreadable > 0 && { unreadableFiles: stats.unreadable }),
        reusedBytes,
        splits,
        partitions: plan.tasks.combine,
        seconds: (Date.now() - plan.startedMs) / 1000,
      },
      ...(usage && { cloud: estimateCost(usage, plan.tasks) }),
      warnings: [...plan.warnings, ...warnings, ...stats.warnings],
      whyEmpty,
      skipExamples: stats.examples,
      inputs: stats.files,
      outputs: request.output ? folder.names : [],
    };
    await report?.write((await import('../../results/report/report.ts')).renderReport({ ...head, results: reported }));
    await summary.end(head);
    return head;
  });
}
