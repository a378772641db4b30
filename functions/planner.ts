import { estimateAndWarn, refuseOverBudget } from '../shared/batch/aws/budget.ts';
import { withDeadline } from '../shared/batch/aws/deadline.ts';
import { type PlanReply, planEvent, planReply, type RunOutput } from '../shared/batch/aws/events.ts';
import { throwRecordedFailure } from '../shared/batch/aws/failures.ts';
import { scheduledFingerprint, scheduledFolder, unchangedResults } from '../shared/batch/aws/scheduled.ts';
import { cloudPlanSettings } from '../shared/batch/aws/sizing.ts';
import { workLayout } from '../shared/batch/layout.ts';
import { draftPlan, type PlanSettings, type Screening } from '../shared/batch/plan/plan.ts';
import { loadPlan, savePlan } from '../shared/batch/plan/store.ts';
import type { Host } from '../shared/batch/types.ts';
import { planSecondRound } from '../shared/batch/unique/second-round.ts';
import { jsonVariable, requiredVariable } from '../shared/deployment/environment.ts';
import { resolveInCloud } from '../shared/deployment/grants.ts';
import { bundledJobs } from '../shared/deployment/job-bundles.ts';
import { VARIABLES } from '../shared/deployment/names.ts';
import { parseRequest } from '../shared/request.ts';
import { readJson, writeJson } from '../shared/storage/objects.ts';
import { handlerOf, logger } from './support/handler.ts';
import { lambdaHost, storage } from './support/host.ts';

function settingsOf(runId: string): PlanSettings {
  return cloudPlanSettings(requiredVariable(VARIABLES.bucket), runId, jsonVariable(VARIABLES.concurrency));
}

/** Replies with the latest results instead of a plan, if a scheduled run would only copy them. */
async function firstRound(
  host: Host,
  runId: string,
  given: unknown,
  remainingMs: number,
): Promise<PlanReply | RunOutput> {
  logger.appendKeys({ runId });
  const root = requiredVariable(VARIABLES.bucket);
  const request = resolveInCloud(parseRequest(given, bundledJobs()), root, jsonVariable(VARIABLES.grants), runId);
  const settings = settingsOf(runId);
  const draft = await draftPlan(withDeadline(storage, 'planner', remainingMs, settings.cache), request, settings);
  const { work, tasks, files, bytes, reusedBytes, warnings } = draft.plan;
  const { missingSources, uploadNotes } = workLayout(work);
  // The scheduler leaves the feeds that it could not fetch here.
  if (await storage.stat(missingSources)) draft.plan.missingSources = await readJson(storage, missingSources);
  // Local folders are listed by the command that uploads them, so only it knows what was passed over.
  if (await storage.stat(uploadNotes)) {
    const notes = await readJson<Screening>(storage, uploadNotes);
    warnings.push(...notes.warnings);
    draft.plan.refusedFiles.push(...notes.refused);
  }

  const fingerprint = scheduledFingerprint(root, draft);
  const unchanged =
    fingerprint && (await unchangedResults(storage, scheduledFolder(root, request.question), fingerprint));
  if (unchanged) {
    logger.info('unchanged', { results: unchanged.results });
    return unchanged;
  }
  const estimate = await estimateAndWarn(storage, draft, jsonVariable(VARIABLES.concurrency));
  refuseOverBudget([estimate], request.maxDollars, jsonVariable<number | null>(VARIABLES.maxDollars) ?? undefined);
  if (fingerprint) await writeJson(storage, workLayout(work).fingerprint, fingerprint);
  await savePlan(host, draft);

  for (const warning of warnings) logger.warn(warning);
  logger.info('planned', { files, bytes, reusedBytes, tasks, estimate });
  return planReply(draft.plan);
}

/** Replies with no tasks if the first round found no repeats. */
async function secondRound(host: Host, work: string): Promise<PlanReply> {
  const first = await loadPlan(storage, work);
  logger.appendKeys({ runId: first.runId });
  await throwRecordedFailure(storage, work);
  const second = await planSecondRound(host, first, settingsOf(first.runId).maxPartialAgeMs);
  logger.info('looked for repeats', { tasks: second?.plan.tasks });
  return second ? planReply(second.plan) : { ...planReply(first), tasks: { map: 0, merge: 0, combine: 0 } };
}

export const handler = handlerOf(planEvent, (event, context) => {
  const host = lambdaHost(context);
  if ('work' in event) return secondRound(host, event.work);
  return firstRound(host, event.runId, event.request, context.getRemainingTimeInMillis());
});
