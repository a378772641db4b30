import { Duration } from 'aws-cdk-lib';
import type { ITable } from 'aws-cdk-lib/aws-dynamodb';
import type { IStream } from 'aws-cdk-lib/aws-kinesis';
import type { IFunction } from 'aws-cdk-lib/aws-lambda';
import type { Construct } from 'constructs';
import {
  COLLECTOR_METRICS,
  COMPACTOR,
  COMPACTOR_METRICS,
  MANY_LATE_PERCENT,
  STREAM_METRICS,
  TABLE_SCHEMA,
} from '../shared/deployment/stream-names.ts';
import { durationMs } from '../shared/text/durations.ts';
import type { AlarmSpec, Watch } from './foundation.ts';
import { handlerMetric } from './metric.ts';

const MAX_ITERATOR_AGE_MS = 300_000;

interface Parts {
  kinesis: IStream;
  table: ITable;
  consumer: IFunction;
  compactor: IFunction | undefined;
  feeder: IFunction;
  collector: IFunction | undefined;
  collectorMaxAge: string;
}

/** What the stream puts on the dashboard, and its alarms. */
export function watchStream(scope: Construct, parts: Parts): Watch {
  const { kinesis, table, consumer, compactor, feeder, collector, collectorMaxAge } = parts;
  const iteratorAge = consumer.metric('IteratorAge', { statistic: 'Maximum' });
  const setAside = handlerMetric(scope, STREAM_METRICS.setAside);
  const [posts, late] = [handlerMetric(scope, STREAM_METRICS.posts), handlerMetric(scope, STREAM_METRICS.late)];
  const latePercent = handlerMetric(scope, STREAM_METRICS.latePercent, { statistic: 'Average' });
  const throttles = {
    Kinesis: kinesis.metricWriteProvisionedThroughputExceeded({ statistic: 'Sum' }),
    DynamoDB: table.metric('WriteThrottleEvents', { statistic: 'Sum' }),
    // An index that is throttled holds up the table's writes, and is reported only under its own name.
    'DynamoDB index': table.metric('WriteThrottleEvents', {
      statistic: 'Sum',
      dimensionsMap: { TableName: table.tableName, GlobalSecondaryIndexName: TABLE_SCHEMA.index.name },
    }),
  };
  const alarms: AlarmSpec[] = [
    {
      title: 'Stream is behind',
      meaning: 'The consumer is five minutes behind the stream, which keeps its records for a day.',
      metric: iteratorAge,
      threshold: MAX_ITERATOR_AGE_MS,
      periods: 2,
    },
    {
      title: 'Records set aside',
      meaning: 'The stream carried records that are no posts.',
      metric: setAside,
      threshold: 1,
    },
    {
      title: 'Many late posts',
      meaning: `At least ${MANY_LATE_PERCENT}% of the posts in the stream's average batch were late, and so are in no window.`,
      metric: latePercent,
      threshold: MANY_LATE_PERCENT,
    },
    ...Object.entries(throttles).map(([subject, metric]) => ({
      title: 'Stream throttled',
      subject,
      meaning: `${subject} has been refusing some of the stream's writes for half an hour.`,
      metric,
      threshold: 1,
      periods: 6,
    })),
  ];
  const period = Duration.minutes(COMPACTOR.everyMinutes);
  if (compactor) {
    alarms.push({
      title: 'Compactor stalled',
      meaning: 'The log of the running totals has not been folded for an hour, so reading them gets slower.',
      metric: handlerMetric(scope, COMPACTOR_METRICS.compactions, { period }),
      threshold: 1,
      periods: 60 / COMPACTOR.everyMinutes,
      expectsActivity: true,
    });
  }
  const cursorAge = handlerMetric(scope, COLLECTOR_METRICS.cursorAge, { statistic: 'Maximum' });
  if (collector) {
    const meaning = 'The collector has been failing for ten minutes.';
    alarms.push({ title: 'Collector failing', meaning, metric: collector.metricErrors(), threshold: 3, periods: 2 });
    alarms.push({
      title: 'Collector behind',
      meaning: `The newest post that the collector has read is more than ${collectorMaxAge} old.`,
      metric: cursorAge,
      threshold: durationMs(collectorMaxAge),
    });
  }
  const lag = handlerMetric(scope, STREAM_METRICS.lag, { statistic: 'Maximum' });
  return {
    functions: [consumer, compactor, feeder, collector].filter((handler) => handler !== undefined),
    graphs: [
      { title: 'Stream posts', metrics: [posts, late, setAside] },
      { title: 'Stream posts late (%)', metrics: [latePercent] },
      { title: 'Stream lag (ms)', metrics: [lag, iteratorAge] },
      { title: 'Stream throttling', metrics: Object.values(throttles) },
      ...(compactor ? [{ title: 'Compactor: duration (ms)', metrics: [compactor.metricDuration({ period })] }] : []),
      ...(collector ? [{ title: 'Collector: age of its newest post (ms)', metrics: [cursorAge] }] : []),
    ],
    alarms,
  };
}
