import { MetricUnit } from '@aws-lambda-powertools/metrics';
import { scheduleEvent } from '../shared/batch/aws/events.ts';
import { nameableTime } from '../shared/batch/aws/executions.ts';
import { saveFeeds } from '../shared/batch/aws/feeds.ts';
import { expireScheduledResults } from '../shared/batch/aws/scheduled.ts';
import { jsonVariable, requiredVariable } from '../shared/deployment/environment.ts';
import { inBucket } from '../shared/deployment/grants.ts';
import { METRICS, PREFIXES, SCHEDULED_RESULTS, VARIABLES } from '../shared/deployment/names.ts';
import type { Feed } from '../shared/input/feeds/list.ts';
import { hasInput } from '../shared/input/listing.ts';
import { handlerOf, logger, metrics } from './support/handler.ts';
import { storage } from './support/host.ts';
import { startDefaultRun } from './support/start.ts';

export const handler = handlerOf(scheduleEvent, async ({ time }) => {
  const root = requiredVariable(VARIABLES.bucket);
  const stamp = nameableTime(new Date(time));
  const runId = `scheduled-${stamp}`;
  const input: string[] = [];
  if (await hasInput(storage, inBucket(root, PREFIXES.input))) input.push(PREFIXES.input);
  const feeds = jsonVariable<Feed[]>(VARIABLES.feeds);
  if (feeds.length > 0) input.push(await saveFeeds(storage, root, runId, feeds));

  if (input.length > 0) await startDefaultRun(runId, { input, output: SCHEDULED_RESULTS + stamp });
  else logger.info('no input', { runId });
  const days = jsonVariable<number | null>(VARIABLES.scheduledResultDays);
  if (days) logger.info('expired old results', { files: await expireScheduledResults(storage, root, days) });
  metrics.addMetric(METRICS.schedules, MetricUnit.Count, 1);
});
