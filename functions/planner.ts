import { type PlanReply, planEvent, planReply } from '../shared/batch/aws/events.ts';
import { cloudPlanSettings } from '../shared/batch/aws/sizing.ts';
import { workLayout } from '../shared/batch/layout.ts';
import { draftPlan } from '../shared/batch/plan/plan.ts';
import { savePlan } from '../shared/batch/plan/store.ts';
import { jsonVariable, requiredVariable } from '../shared/deployment/environment.ts';
import { resolveInCloud } from '../shared/deployment/grants.ts';
import { VARIABLES } from '../shared/deployment/names.ts';
import { parseRequest } from '../shared/request.ts';
import { readJson } from '../shared/storage/objects.ts';
import { handlerOf, logger } from './support/handler.ts';
import { lambdaHost, storage } from './support/host.ts';

export const handler = handlerOf(planEvent, async ({ runId, request: given }, context): Promise<PlanReply> => {
  logger.appendKeys({ runId });
  const host = lambdaHost(context);
  const bucket = requiredVariable(VARIABLES.bucket);
  const request = resolveInCloud(parseRequest(given), bucket, jsonVariable(VARIABLES.grants), runId);
  const draft = await draftPlan(
    storage,
    request,
    cloudPlanSettings(bucket, runId, jsonVariable(VARIABLES.concurrency)),
  );
  const { work, tasks, files, bytes, reusedBytes, warnings } = draft.plan;
  const { missingSources, uploadWarnings } = workLayout(work);
  // The scheduler leaves the feeds that it could not fetch here.
  if (await storage.stat(missingSources)) draft.plan.missingSources = await readJson(storage, missingSources);
  // Local folders are listed by the command that uploads them, so only it knows what was passed over.
  if (await storage.stat(uploadWarnings)) warnings.push(...(await readJson<string[]>(storage, uploadWarnings)));
  await savePlan(host, draft);

  for (const warning of warnings) logger.warn(warning);
  logger.info('planned', { files, bytes, reusedBytes, tasks });
  return planReply(draft.plan);
});
