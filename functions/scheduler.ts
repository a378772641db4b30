import { MetricUnit } from '@aws-lambda-powertools/metrics';
import { scheduleEvent } from '../shared/batch/aws/events.ts';
import { nameableTime } from '../shared/batch/aws/executions.ts';
import { saveFeeds } from '../shared/batch/aws/feeds.ts';
import { atTime, type StackQuestion, scheduledRequest } from '../shared/batch/aws/questions.ts';
import { expireScheduledResults, scheduledFolder } from '../shared/batch/aws/scheduled.ts';
import { jsonVariable, requiredVariable } from '../shared/deployment/environment.ts';
import { inBucket } from '../shared/deployment/grants.ts';
import { PREFIXES, scheduledResults, schedulesMetric, VARIABLES } from '../shared/deployment/names.ts';
import type { Feed } from '../shared/input/feeds/list.ts';
import { hasInput } from '../shared/input/listing.ts';
import { handlerOf, logger, metrics } from './support/handler.ts';
import { storage } from './support/host.ts';
import { defaultRequest, startOnce } from './support/start.ts';

/** All of `input/`, and the feeds, with the default request. */
async function startDefaultRun(root: string, timeMs: number, stamp: string): Promise<void> {
  const runId = `scheduled-${stamp}`;
  const input: string[] = [];
  if (await hasInput(storage, inBucket(root, PREFIXES.input))) input.push(PREFIXES.input);
  const feeds = jsonVariable<Feed[]>(VARIABLES.feeds);
  if (feeds.length > 0) input.push(await saveFeeds(storage, root, runId, feeds));
  if (input.length === 0) return logger.info('no input', { runId });
  await startOnce(runId, atTime({ ...defaultRequest(), input, output: scheduledResults() + stamp }, timeMs));
}

export const handler = handlerOf(scheduleEvent, async ({ time }) => {
  const root = requiredVariable(VARIABLES.bucket);
  const [timeMs, stamp] = [Date.parse(time), nameableTime(new Date(time))];
  const question = process.env[VARIABLES.question] ? jsonVariable<StackQuestion>(VARIABLES.question) : undefined;
  if (question) await startOnce(`scheduled-${question.name}-${stamp}`, scheduledRequest(question, timeMs, stamp));
  else await startDefaultRun(root, timeMs, stamp);

  const days = jsonVariable<number | null>(VARIABLES.scheduledResultDays);
  const folder = scheduledFolder(root, question);
  if (days) logger.info('expired old results', { files: await expireScheduledResults(storage, folder, days) });
  metrics.addMetric(schedulesMetric(question?.name), MetricUnit.Count, 1);
});
