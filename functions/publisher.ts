import { MetricUnit } from '@aws-lambda-powertools/metrics';
import { type PublishReply, publishEvent, publishReply, type RunOutput } from '../shared/batch/aws/events.ts';
import { throwRecordedFailure } from '../shared/batch/aws/failures.ts';
import { continuePublishing } from '../shared/batch/aws/publishing.ts';
import { noteDays } from '../shared/batch/aws/questions.ts';
import { plannedFingerprint, pointToLatest, scheduledFolder } from '../shared/batch/aws/scheduled.ts';
import { loadPlan } from '../shared/batch/plan/store.ts';
import { sumUsage } from '../shared/batch/usage.ts';
import { requiredVariable } from '../shared/deployment/environment.ts';
import { METRICS, VARIABLES } from '../shared/deployment/names.ts';
import { linesOf } from '../shared/input/stats.ts';
import { SKIP_KINDS } from '../shared/records.ts';
import { REPORT_FILE, SUMMARY_FILE, type SummaryHead } from '../shared/results/summary.ts';
import { handlerOf, logger, metrics } from './support/handler.ts';
import { lambdaHost, storage } from './support/host.ts';

function addMetrics({ stats, cloud, missingSources }: SummaryHead): void {
  const lines = linesOf(stats);
  const bytesRead = stats.bytes - stats.reusedBytes;
  metrics.addMetric(METRICS.records, MetricUnit.Count, stats.records);
  for (const kind of SKIP_KINDS) metrics.addMetric(METRICS[kind], MetricUnit.Count, stats.skipped[kind]);
  metrics.addMetric(METRICS.malformedPercent, MetricUnit.Percent, (100 * stats.skipped.malformed) / (lines || 1));
  metrics.addMetric(METRICS.unreadableFiles, MetricUnit.Count, stats.unreadableFiles ?? 0);
  metrics.addMetric(METRICS.bytes, MetricUnit.Bytes, bytesRead);
  metrics.addMetric(METRICS.throughput, MetricUnit.BytesPerSecond, bytesRead / (stats.seconds || 1));
  metrics.addMetric(METRICS.cost, MetricUnit.NoUnit, cloud?.estimatedDollars ?? 0);
  metrics.addMetric(METRICS.missingSources, MetricUnit.Count, missingSources.length);
}

export const handler = handlerOf(publishEvent, async (event, context): Promise<RunOutput | PublishReply> => {
  const { work } = event;
  const host = lambdaHost(context);
  const plan = await loadPlan(storage, work);
  logger.appendKeys({ runId: plan.runId });
  await throwRecordedFailure(storage, work);
  const results = plan.request.output;
  if (!results) throw new Error(`${work}: the plan names no output`);
  const head = await continuePublishing(host, plan, results, event);
  if (typeof head === 'string') {
    logger.info('planned more tasks', { stage: head });
    return publishReply(event, head, sumUsage([event.usage, host.usage?.()]));
  }

  const { complete, stats, cloud } = head;
  const output = { results, summary: results + SUMMARY_FILE, report: results + REPORT_FILE, complete, stats, cloud };
  const root = requiredVariable(VARIABLES.bucket);
  if (complete)
    await pointToLatest(
      storage,
      scheduledFolder(root, plan.request.question),
      output,
      await plannedFingerprint(storage, root, plan),
    );
  await noteDays(storage, root, plan.request, output);
  addMetrics(head);
  logger.info('published', { ...output });
  return output;
});
