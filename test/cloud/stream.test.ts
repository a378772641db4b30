import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { CloudFormationClient, ListStackResourcesCommand } from '@aws-sdk/client-cloudformation';
import { ListShardsCommand, PutRecordCommand } from '@aws-sdk/client-kinesis';
import { SNSClient, SubscribeCommand } from '@aws-sdk/client-sns';
import { CreateQueueCommand, GetQueueAttributesCommand, ReceiveMessageCommand, SQSClient } from '@aws-sdk/client-sqs';
import { expect, onTestFinished, test } from 'vitest';
import { readJson } from '../../shared/storage/objects.ts';
import { DynamoTable } from '../../shared/stream/dynamodb/dynamo.ts';
import { createKinesisClient } from '../../shared/stream/kinesis/kinesis.ts';
import { asTweet, somePosts, toot } from '../stream/support/posts.ts';
import { runCli, startCli } from '../support/cli.ts';
import { jsonLines, tempFolder } from '../support/files.ts';
import { outputs } from './deployment.ts';
import { eventually, inBucket, storage, upload } from './runs.ts';
import { STACK_SETTINGS } from './stream-settings.ts';

/** A minute of Twitter's sample stream, which is not ours to ship. Without it, made-up posts are replayed. */
const CORPUS = process.env.TALLYBIRD_CORPUS ?? '../shared/corpus';
const SAMPLE = resolve(CORPUS, 'twitter-v1/sample-2019-07-03-0630.jsonl');

const kinesis = createKinesisClient();
const { StreamName } = outputs;
const table = new DynamoTable(outputs.TableName);

async function jsonOf(...args) {
  const { status, stdout, stderr } = await runCli([...args, '--json']);
  expect(status, stderr).toBe(0);
  return stdout.split('\n').slice(0, -1).map(JSON.parse);
}

async function subscribeToAlerts() {
  const sqs = new SQSClient();
  const Statement = [
    { Effect: 'Allow', Principal: { Service: 'sns.amazonaws.com' }, Action: 'sqs:SendMessage', Resource: '*' },
  ];
  const Policy = JSON.stringify({ Version: '2012-10-17', Statement });
  const { QueueUrl } = await sqs.send(new CreateQueueCommand({ QueueName: 'alerts', Attributes: { Policy } }));
  const { Attributes } = await sqs.send(new GetQueueAttributesCommand({ QueueUrl, AttributeNames: ['QueueArn'] }));
  const subscription = { TopicArn: outputs.AlertTopicArn, Protocol: 'sqs', Endpoint: Attributes.QueueArn };
  await new SNSClient().send(new SubscribeCommand(subscription));
  const alerts = [];
  return async () => {
    const receive = new ReceiveMessageCommand({ QueueUrl, MaxNumberOfMessages: 10, VisibilityTimeout: 600 });
    for (const { Body } of (await sqs.send(receive)).Messages ?? []) alerts.push(JSON.parse(JSON.parse(Body).Message));
    return alerts;
  };
}

/** What `aws lambda invoke` does, in place of waiting a quarter of an hour for the schedule. */
async function invokeCompactor() {
  const client = new CloudFormationClient();
  const { StackResourceSummaries } = await client.send(new ListStackResourcesCommand({ StackName: 'Tallybird' }));
  const { PhysicalResourceId: name } = StackResourceSummaries.find(
    ({ ResourceType, LogicalResourceId }) =>
      ResourceType === 'AWS::Lambda::Function' && LogicalResourceId.includes('Compactor'),
  );
  const url = new URL(`/2015-03-31/functions/${name}/invocations`, process.env.AWS_ENDPOINT_URL);
  const body = JSON.stringify({ time: new Date().toISOString() });
  const request = { method: 'POST', path: url.pathname, headers: { host: url.host }, body };
  const response = await fetch(url, await (await client.config.signer()).sign(request, { signingService: 'lambda' }));
  expect([response.status, response.headers.get('x-amz-function-error')], await response.text()).toEqual([200, null]);
}

test('a replay through two shards gives the local windows, totals and alerts, also once compacted', async () => {
  const folder = tempFolder({ 'posts.jsonl': jsonLines(somePosts(4000, { users: 200, tags: 40 }).map(asTweet)) });
  const file = existsSync(SAMPLE) ? SAMPLE : `${folder}/posts.jsonl`;
  const state = ['--state', `${folder}/state`];
  const local = await jsonOf('stream', file, '--alert', String(STACK_SETTINGS.alert), '--top', 'all', ...state);
  const receiveAlerts = await subscribeToAlerts();

  // Paced, so that it goes as many records and in several batches.
  const [{ posts }] = await jsonOf('stream', file, '--cloud', '--speed', '6');
  const cloudStats = async () => (await jsonOf('top', 'users', '--cloud', '--lang', 'es'))[0].stats;
  await eventually(async () => expect((await cloudStats()).posts).toBeGreaterThanOrEqual(posts));
  expect(await cloudStats()).toEqual({ posts, late: 0, setAside: 0 });

  const { Shards } = await kinesis.send(new ListShardsCommand({ StreamName }));
  const counters = await table.get(Shards.map(({ ShardId: sk }) => ({ pk: 'counters', sk })));
  expect(counters.filter(Boolean)).toHaveLength(2);
  expect(await jsonOf('top', 'windows', '--cloud', '--top', 'all')).toEqual(local);
  expect(await jsonOf('top', 'windows', '--cloud')).toEqual(await jsonOf('top', 'windows', ...state));
  async function expectLocalTotals(kind) {
    for (const flags of [
      ['--lang', 'es,ja', '--top', '20'],
      ['--top', '3'],
      ['--top', 'all'],
    ]) {
      const [cloud] = await jsonOf('top', kind, '--cloud', ...flags);
      expect(cloud.results).toEqual((await jsonOf('top', kind, ...state, ...flags))[0].results);
    }
  }
  for (const kind of ['users', 'hashtags']) await expectLocalTotals(kind);

  // The first call folds the log, and the second removes it.
  await invokeCompactor();
  await invokeCompactor();
  expect((await storage.list(inBucket('totals/log/')).next()).value).toBeUndefined();
  for (const kind of ['users', 'hashtags']) await expectLocalTotals(kind);
  const [{ hashtag, count }] = (await jsonOf('top', 'hashtags', ...state, '--lang', 'es'))[0].results.hashtags;
  expect(await table.get([{ pk: `hashtags#${hashtag}`, sk: '#es' }])).toMatchObject([{ count }]);

  const hashtagsOf = (alerts) => new Set(alerts.map(({ hashtag }) => hashtag));
  const expected = hashtagsOf(local.flatMap(({ alerts }) => alerts));
  expect(expected.size).toBeGreaterThan(0);
  await eventually(async () => expect(hashtagsOf(await receiveAlerts())).toEqual(expected));
});

test('an upload, a raw toot and garbage all get in, and the live page shows the deployed stream', async () => {
  await upload('stream/a b+c%20é.txt', '1234567\tup go the #PaperLanterns\n');
  for (const payload of ['not a post', JSON.stringify(toot(1, ['PaperLanterns']))])
    await kinesis.send(new PutRecordCommand({ StreamName, PartitionKey: 'own', Data: Buffer.from(payload) }));
  await eventually(async () => {
    const [{ results, stats }] = await jsonOf('top', 'hashtags', '--cloud', '--lang', 'es,und', '--top', 'all');
    expect(results.hashtags.filter(({ hashtag }) => hashtag === 'paperlanterns')).toHaveLength(2);
    expect(stats.setAside).toBe(1);
  });
  const { value: setAside } = await storage.list(inBucket('set-aside/')).next();
  expect((await readJson(storage, setAside.location)).parts).toMatchObject([{ payloadBase64: btoa('not a post') }]);

  const { child, output, done } = startCli(['top', 'windows', '--cloud', '--serve']);
  onTestFinished(() => child.kill('SIGKILL'));
  await eventually(async () => {
    const page = await fetch(/http:\S+/.exec(output.stderr)[0]);
    expect(await page.text()).toContain('paperlanterns');
  });
  child.kill('SIGINT');
  expect((await done).status).toBe(0);
});
