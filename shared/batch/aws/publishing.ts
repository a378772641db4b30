import { InputError, UsageError } from '../../errors.ts';
import type { SummaryHead } from '../../results/summary.ts';
import { bytesIn } from '../../storage/multipart.ts';
import { formatBytes } from '../../text/quantities.ts';
import type { PublishingStage } from '../layout.ts';
import { lineFiles } from '../stages/line-files.ts';
import { loadRankings, type Rankings, writeResults } from '../stages/publish.ts';
import type { Host, Plan, Usage } from '../types.ts';
import { sumUsage } from '../usage.ts';
import { loadJoined, needsJoinTasks, planJoin } from './join.ts';
import { loadRendered, needsRenderTasks, planRender } from './render.ts';

/** A failure while uploads are being completed uses some of them up, and then the files are joined once more. */
const MAX_JOINS = 2;

/** The publisher writes all tables itself, in its memory and, on a slow core, in a half of its time. */
const MAX_TABLE_BYTES = 500e6;

export function refuseHugeTables({ sections }: Pick<Rankings, 'sections'>): void {
  const bytes = bytesIn(sections.flatMap(({ kind, runs }) => (kind === 'ranking' ? runs : [])));
  if (bytes > MAX_TABLE_BYTES)
    throw new UsageError(
      `--tables: one run on AWS can write ${formatBytes(MAX_TABLE_BYTES)} of rankings, and this one has ${formatBytes(bytes)}; run fewer days or jobs at a time, or give a smaller --top`,
    );
}

/** What the publisher's earlier calls for this run asked for, and what those calls used. */
export interface PublishingProgress {
  finished: PublishingStage[];
  usage?: Usage;
}

/**
 * Publishes the results in `destination` or, where they are too large for one Lambda, plans a stage of tasks and
 * returns its name. It is to be called again once those are done.
 */
export async function continuePublishing(
  host: Host,
  plan: Plan,
  destination: string,
  { finished, usage }: PublishingProgress,
): Promise<SummaryHead | PublishingStage> {
  const { storage } = host;
  const rankings = await loadRankings(storage, plan);
  if (plan.request.tables) refuseHugeTables(rankings);
  const isRendered = finished.includes('render');
  if (!isRendered && needsRenderTasks(plan, rankings)) {
    await planRender(storage, plan, rankings);
    return 'render';
  }
  const rendered = isRendered ? await loadRendered(storage, plan, rankings) : undefined;
  const joins = finished.filter((stage) => stage === 'join').length;
  const joined = joins > 0 ? await loadJoined(storage, plan) : undefined;
  const files = joined?.files ?? [...(rendered?.files ?? []), ...(await lineFiles(storage, plan, rankings.jobs))];
  if (!joined && needsJoinTasks(plan, files)) {
    if (joins >= MAX_JOINS) throw new InputError(`${destination}: joining its files failed twice; start the run again`);
    await planJoin(storage, plan, destination, files);
    return 'join';
  }
  const ahead = { files, reported: rendered?.reported, usage: sumUsage([usage, rendered?.usage, joined?.usage]) };
  return writeResults(host, plan, destination, rankings, ahead);
}
