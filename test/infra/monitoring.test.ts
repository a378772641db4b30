import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { COLLECTOR_METRICS, COMPACTOR_METRICS, STREAM_METRICS } from '../../shared/deployment/stream-names.ts';
import { deployed, lambdaEvent } from '../functions/deployed.ts';
import { jsonLines } from '../support/files.ts';
import { flattened, propertiesOf, synthesize } from '../support/stack.ts';
import { tweet } from '../support/tweets.ts';

/** From each service's list of CloudWatch metrics: the dimension, and the names that are used here. */
const EMITTED_BY_AWS = {
  'AWS/States': ['StateMachineArn', 'ExecutionsSucceeded', 'ExecutionsFailed', 'ExecutionsTimedOut'],
  'AWS/Lambda': ['FunctionName', 'Errors', 'Throttles', 'IteratorAge', 'Duration'],
  'AWS/SQS': ['QueueName', 'ApproximateNumberOfMessagesVisible'],
  'AWS/Kinesis': ['StreamName', 'WriteProvisionedThroughputExceeded'],
  'AWS/DynamoDB': ['TableName', 'WriteThrottleEvents'],
};

const template = synthesize({
  feeds: [{ label: 'a', url: 'https://example.org/rss' }],
  collectorUrl: 'https://social.example',
});
const alarms = propertiesOf(template, 'AWS::CloudWatch::Alarm');

test('every metric on the dashboard or in an alarm is one that a handler or AWS emits', async () => {
  const { invoke, run } = await deployed({ 'input/a.jsonl': jsonLines([tweet(), tweet(), tweet(), '{"cut']) });
  const outcomes = [await invoke('scheduler', lambdaEvent('schedule')), await run('run-1', { input: ['input/'] })];
  const published = outcomes.flatMap(({ metrics }) => metrics);
  expect(Object.fromEntries(published.map(({ name, value }) => [name, value]))).toMatchObject({
    Records: 3,
    MalformedPercent: 25,
  });
  const emitted = [
    ...published.map(({ namespace, name, dimensions }) => [namespace, name, ...Object.entries(dimensions).flat()]),
    // test/infra/stream.test.ts shows that the stream's functions emit exactly these.
    ...Object.values({ ...STREAM_METRICS, ...COLLECTOR_METRICS, ...COMPACTOR_METRICS }).map((name) => [
      'Tallybird',
      name,
      'service',
      'Tallybird',
    ]),
    ...Object.entries(EMITTED_BY_AWS).flatMap(([space, [dimension, ...names]]) =>
      names.map((name) => [space, name, dimension, 'resource']),
    ),
    ['AWS/DynamoDB', 'WriteThrottleEvents', 'GlobalSecondaryIndexName', 'ranking', 'TableName', 'resource'],
  ].map(String);

  const asResource = (value) => flattened(value, () => 'resource');
  const { widgets } = JSON.parse(asResource(propertiesOf(template, 'AWS::CloudWatch::Dashboard')[0].DashboardBody));
  const watched = [
    ...widgets
      .flatMap(({ properties }) => properties.metrics ?? [])
      .map((metric) => metric.filter((part) => typeof part === 'string')),
    ...alarms.map(({ Namespace, MetricName, Dimensions }) => [
      Namespace,
      MetricName,
      ...Dimensions.flatMap(({ Name, Value }) => [Name, asResource(Value)]),
    ]),
  ].map(String);
  expect(watched.length).toBeGreaterThan(40);
  expect(watched.filter((metric) => !emitted.includes(metric))).toEqual([]);
});

test('every alarm notifies the topic and points to a runbook entry with meaning, diagnosis and recovery', () => {
  const entries = readFileSync('docs/runbook.md', 'utf8').split('\n## ').slice(1);
  const byAnchor = new Map(entries.map((entry) => [entry.split('\n')[0].toLowerCase().replaceAll(' ', '-'), entry]));
  const anchors = alarms.map(({ AlarmDescription }) => /docs\/runbook\.md#([\w-]+)/.exec(AlarmDescription)[1]);
  expect([...new Set(anchors)].sort()).toEqual([...byAnchor.keys()].sort());
  for (const entry of entries) expect(entry).toMatch(/\*\*Meaning\.\*\*.*\*\*Diagnosis\.\*\*.*\*\*Recovery\.\*\*/s);
  for (const { AlarmActions } of alarms)
    expect(AlarmActions).toEqual([{ Ref: expect.stringContaining('MonitoringAlarms') }]);
});
