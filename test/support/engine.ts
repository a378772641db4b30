import { join } from 'node:path';
import { localHost } from '../../cli/local/host.ts';
import { draftPlan } from '../../shared/batch/plan/plan.ts';
import { savePlan, stagesOf } from '../../shared/batch/plan/store.ts';
import { publish } from '../../shared/batch/stages/publish.ts';
import { TASK_RUNNERS } from '../../shared/batch/stages/registry.ts';
import { planSecondRound } from '../../shared/batch/unique/second-round.ts';
import { parseRequest } from '../../shared/request.ts';
import { readSummary } from '../../shared/results/summary-file.ts';
import { folderStorage } from '../../shared/storage/folder.ts';
import { tempFolder } from './files.ts';

export function planSettings(scratch, overrides = {}) {
  return {
    runId: String(Math.random()),
    work: `${scratch}/work`,
    cache: `${scratch}/partials`,
    maxPartialAgeMs: Infinity,
    splitSizeBytes: () => 2 ** 30,
    partitions: () => 1,
    ...overrides,
  };
}

/** Runs a request through every stage on this thread, and returns its summary. */
export async function runEngine(
  request,
  { storage = folderStorage, host: ownHost = {}, scratch = tempFolder(), tallyBudgetBytes = 2 ** 30, ...settings } = {},
) {
  const host = { ...localHost(), storage, tallyBudgetBytes, ...ownHost };
  const draft = await draftPlan(storage, parseRequest(request), planSettings(scratch, settings));
  const runRound = async ({ plan, tasks }) => {
    for (const [stage, some] of stagesOf(plan, tasks))
      for (const task of some) await TASK_RUNNERS[stage](host, plan, task);
  };
  await runRound({ plan: draft.plan, tasks: await savePlan(host, draft) });
  const second = await planSecondRound(host, draft.plan, Infinity);
  if (second) await runRound(second);
  const output = request.output ?? `${scratch}/results`;
  await publish(host, second?.plan ?? draft.plan, output);
  return (await readSummary(storage, `${output}/summary.json`)).summary;
}

/** Runs a request over a folder of these files. */
export function runOnFiles(files, request = {}, options = {}) {
  const folder = tempFolder(files);
  return runEngine({ ...request, input: (request.input ?? ['']).map((name) => join(folder, name)) }, options);
}
