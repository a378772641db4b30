import { MetricUnit } from '@aws-lambda-powertools/metrics';
import { PublishCommand, SNSClient } from '@aws-sdk/client-sns';
import { jsonVariable, requiredVariable } from '../shared/deployment/environment.ts';
import { inBucket } from '../shared/deployment/grants.ts';
import { VARIABLES } from '../shared/deployment/names.ts';
import {
  MANY_LATE_PERCENT,
  STREAM_METRICS,
  STREAM_PREFIXES,
  STREAM_VARIABLES,
} from '../shared/deployment/stream-names.ts';
import { DynamoTable } from '../shared/stream/dynamodb/dynamo.ts';
import { finishQuietWindows } from '../shared/stream/dynamodb/finisher.ts';
import { type Consumer, consume } from '../shared/stream/kinesis/consume.ts';
import { kinesisEvent, shardRecordsOf } from '../shared/stream/kinesis/events.ts';
import { handlerOf, logger, metrics } from './support/handler.ts';
import { storage } from './support/host.ts';
import { questions, reading } from './support/stream-request.ts';

const LATE = `posts are late, and count in the totals and in no window: a raw record's post must be dated about when it is put. To replay an archive, upload it under ${STREAM_PREFIXES.uploads} or use "tallybird stream FILE --cloud"`;

const sns = new SNSClient({ maxAttempts: 6 });
const bucket = requiredVariable(VARIABLES.bucket);
const consumer: Consumer = {
  table: new DynamoTable(requiredVariable(STREAM_VARIABLES.table)),
  storage,
  rules: jsonVariable(STREAM_VARIABLES.rules),
  questions,
  reading,
  paneFolder: inBucket(bucket, STREAM_PREFIXES.panes),
  windowFolder: inBucket(bucket, STREAM_PREFIXES.windows),
  setAsideFolder: inBucket(bucket, STREAM_PREFIXES.setAside),
  totalsFolder: inBucket(bucket, STREAM_PREFIXES.totals),
  keepsTotals: jsonVariable(STREAM_VARIABLES.totals),
  async publish(alert) {
    const TopicArn = requiredVariable(STREAM_VARIABLES.topic);
    await sns.send(
      new PublishCommand({ TopicArn, Subject: 'A hashtag is taking off', Message: JSON.stringify(alert) }),
    );
  },
};

export const handler = handlerOf(kinesisEvent, async (event) => {
  const records = shardRecordsOf(event);
  // The schedule sends an empty batch, which does no harm to the consumer of an earlier release either.
  if (records.length === 0) return finishQuietWindows(consumer);
  const { posts, late, setAside } = await consume(consumer, records);
  if (setAside > 0) logger.warn('records were set aside', { setAside, folder: consumer.setAsideFolder });
  if (late > 0 && late * 100 >= posts * MANY_LATE_PERCENT) logger.warn(LATE, { late, posts });
  metrics.addMetric(STREAM_METRICS.posts, MetricUnit.Count, posts);
  metrics.addMetric(STREAM_METRICS.late, MetricUnit.Count, late);
  if (posts > 0) metrics.addMetric(STREAM_METRICS.latePercent, MetricUnit.Percent, (100 * late) / posts);
  metrics.addMetric(STREAM_METRICS.setAside, MetricUnit.Count, setAside);
  metrics.addMetric(STREAM_METRICS.lag, MetricUnit.Milliseconds, Date.now() - records[0]!.arrivalMs);
});
