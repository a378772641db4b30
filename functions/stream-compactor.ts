import { MetricUnit } from '@aws-lambda-powertools/metrics';
import { scheduleEvent } from '../shared/batch/aws/events.ts';
import { requiredVariable } from '../shared/deployment/environment.ts';
import { inBucket } from '../shared/deployment/grants.ts';
import { VARIABLES } from '../shared/deployment/names.ts';
import { COMPACTOR_METRICS, STREAM_PREFIXES, STREAM_VARIABLES } from '../shared/deployment/stream-names.ts';
import { compactInCloud } from '../shared/stream/dynamodb/compactor.ts';
import { DynamoTable } from '../shared/stream/dynamodb/dynamo.ts';
import { handlerOf, logger, metrics } from './support/handler.ts';
import { storage } from './support/host.ts';

/** A round that joins the largest layers takes minutes, so none is started with less time than this. */
const ROUND_MS = 360_000;

const totals = {
  table: new DynamoTable(requiredVariable(STREAM_VARIABLES.table)),
  storage,
  totalsFolder: inBucket(requiredVariable(VARIABLES.bucket), STREAM_PREFIXES.totals),
};

export const handler = handlerOf(scheduleEvent, async (_, context) => {
  const outcome = await compactInCloud(totals, () => context.getRemainingTimeInMillis() > ROUND_MS);
  logger.info('compacted', { outcome });
  metrics.addMetric(COMPACTOR_METRICS.compactions, MetricUnit.Count, Number(outcome === 'done'));
});
