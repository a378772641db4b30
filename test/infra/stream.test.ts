import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { App, Stack } from 'aws-cdk-lib';
import { Match } from 'aws-cdk-lib/assertions';
import { User } from 'aws-cdk-lib/aws-iam';
import { AwsSolutionsChecks } from 'cdk-nag';
import { expect, onTestFinished, test, vi } from 'vitest';
import { codeOf } from '../../infra/code.ts';
import { parseSettings } from '../../infra/settings.ts';
import { Tallybird } from '../../infra/tallybird.ts';
import { PANE_DAYS, STREAM_PREFIXES } from '../../shared/deployment/stream-names.ts';
import { readJson, writeBytes } from '../../shared/storage/objects.ts';
import { S3Storage } from '../../shared/storage/s3.ts';
import { addToTotals } from '../../shared/stream/dynamodb/totals-store.ts';
import { openEnvelope } from '../../shared/stream/kinesis/envelope.ts';
import { lambdaEvent } from '../functions/deployed.ts';
import { awsProxy, startKinesis, startTable } from '../stream/support/aws.ts';
import { listening, until } from '../stream/support/loopback.ts';
import { jetstreamServer, mastodonServer, sse } from '../stream/support/networks.ts';
import { post, skeet, toot } from '../stream/support/posts.ts';
import { invokeBundle } from '../support/lambda.ts';
import { startS3 } from '../support/s3.ts';
import { flattened, propertiesOf, synthesize } from '../support/stack.ts';

const reports = [];
const template = synthesize(
  {
    window: '1m',
    slide: '20s',
    alert: '1',
    collectorUrl: 'https://social.example',
    collectorTokenSecret: 'token',
    streamRequest: '{"without":["advert"],"jobs":["words"]}',
  },
  (app) => reports.push(new AwsSolutionsChecks(app).validateScope(app)),
);

function resourceOf(type, id) {
  return Object.entries(template.findResources(type)).find(([name]) => name.includes(`Stream${id}`))[1].Properties;
}

function statementsOf(id) {
  return resourceOf('AWS::IAM::Policy', id).PolicyDocument.Statement;
}

/** Local services, and the environment that the template gives a function, pointed at them. */
async function deployed(id) {
  const [{ endpoint, table }, kinesis, s3] = await Promise.all([startTable(), startKinesis(), startS3(['my-bucket'])]);
  onTestFinished(s3.stop);
  const calls = [];
  const recording = (service, target) =>
    awsProxy(target, (operation, input, forward) => {
      const keys = input.Item ? [input.Item] : (input.RequestItems?.table.Keys ?? []);
      calls.push({ action: `${service}:${operation}`, keys: keys.map(({ pk }) => pk.S) });
      return forward(input);
    });
  const others = [];
  const otherServices = createServer(async (request, response) => {
    const body = await text(request);
    const isSsm = request.headers['x-amz-target']?.endsWith('GetParameter');
    others.push(isSsm ? JSON.parse(body) : JSON.parse(new URLSearchParams(body).get('Message')));
    calls.push({ action: isSsm ? 'ssm:GetParameter' : 'sns:Publish', keys: [] });
    response.end(isSsm ? '{"Parameter":{"Value":"secret"}}' : '<PublishResponse><PublishResult/></PublishResponse>');
  });
  const names = { Table: 'table', Posts: kinesis.StreamName, Bucket: 'my-bucket', Alerts: 'topic' };
  const variables = Object.entries(resourceOf('AWS::Lambda::Function', id).Environment.Variables).map(
    ([name, value]) => [name, flattened(value, (reference) => names[/Table|Posts|Bucket|Alerts/.exec(reference)])],
  );
  const env = {
    ...Object.fromEntries(variables),
    ...s3.env,
    AWS_ENDPOINT_URL: await listening(otherServices),
    AWS_ENDPOINT_URL_DYNAMODB: await recording('dynamodb', endpoint),
    AWS_ENDPOINT_URL_KINESIS: await recording('kinesis', kinesis.endpoint),
  };
  const sentPosts = async () => (await kinesis.readAll()).flatMap(({ data }) => openEnvelope(data).posts);
  function expectCallsAllowed() {
    expect(calls.length).toBeGreaterThan(2);
    for (const { action, keys } of calls) {
      const statement = statementsOf(id).find(({ Action }) => [Action].flat().includes(action));
      expect(statement, action).toBeDefined();
      const [pattern = '*'] = statement.Condition?.['ForAllValues:StringLike']['dynamodb:LeadingKeys'] ?? [];
      expect(keys.filter((key) => !key.startsWith(pattern.slice(0, -1)))).toEqual([]);
    }
  }
  return { env, table, others, sentPosts, expectCallsAllowed, storage: new S3Storage(s3.client) };
}

test('the stream, with a collector, passes cdk-nag', () => {
  expect(reports).toMatchObject([{ violations: [] }]);
});

test('each shard is read from its start, by one invocation at a time, and no record is given up', () => {
  const mapping = resourceOf('AWS::Lambda::EventSourceMapping', 'Consumer');
  expect(mapping).toMatchObject({ StartingPosition: 'TRIM_HORIZON', ParallelizationFactor: 1 });
  expect(Object.keys(mapping).filter((key) => /MaximumRe/.test(key))).toEqual([]);
  expect(propertiesOf(template, 'AWS::DynamoDB::Table')).toMatchObject([
    { BillingMode: 'PAY_PER_REQUEST', TimeToLiveSpecification: { AttributeName: 'expiresAt', Enabled: true } },
  ]);
});

test('each function has only its own prefixes, and none that would feed the stream its own files', () => {
  const prefixes = (id) =>
    statementsOf(id).flatMap(({ Action, Resource }) =>
      [Action]
        .flat()
        .filter((action) => /^s3:\w+Object$/.test(action))
        .flatMap((action) => [Resource].flat().map((arn) => `${action} ${flattened(arn, () => '')}`)),
    );
  expect(['Consumer', 'Compactor', 'Feeder', 'Collector'].map((id) => prefixes(id).sort())).toEqual([
    [
      's3:GetObject /work/stream.panes/*',
      's3:PutObject /set-aside/*',
      's3:PutObject /totals/log/*',
      's3:PutObject /windows/*',
      's3:PutObject /work/stream.panes/*',
    ],
    ['s3:DeleteObject /totals/*', 's3:GetObject /totals/*', 's3:PutObject /totals/*'],
    ['s3:GetObject /stream/*'],
    [],
  ]);
});

test.each([
  [{ window: '25s' }, 'whole slides'],
  [{ slide: 'often' }, '"slide" must be a duration'],
  [{ collectorUrl: 'social.example' }, 'is no address of a Mastodon server'],
  [{ collectorUrl: 'https://social.example/?access_token=1' }, 'not in the address'],
  [{ streamSelection: { matches: ['a'] } }, 'unknown key "streamSelection.matches"'],
  [{ streamSelection: { from: '2026-02-01', to: '2026-01-01' } }, 'is after "to"'],
  [{ streamSelection: { match: Array(999).fill('a') } }, 'at most 2500 bytes'],
  [{ streamSelection: {}, streamRequest: {} }, 'put the fields of "streamSelection" into "streamRequest"'],
  [{ streamRequest: { jobs: ['timeline'] } }, 'job "timeline" cannot run in a stream'],
  [{ streamRequest: { jobs: ['emoji'] } }, 'unknown job "emoji"'],
  [{ streamRequest: { jobs: ['words'], clean: true } }, 'the field for --clean, which none of its jobs takes'],
  [{ streamRequest: { jobs: ['entities'], dictionary: 'names.json' } }, 'cannot have "dictionary"'],
  [{ collectorTokenSecret: 'token' }, 'no "collectorUrl"'],
])('the settings %j are refused', (settings, message) => {
  expect(() => synthesize(settings)).toThrow(message);
});

test('the consumer’s bundle stores windows, sets garbage aside, alerts, and emits every metric that is watched', async () => {
  const { env, others, storage, expectCallsAllowed } = await deployed('Consumer');
  const { error, metrics, stderr } = await invokeBundle('stream-consumer', lambdaEvent('stream-records'), env);
  expect(error).toBeUndefined();
  expect(stderr).toMatch(/"WARN".*posts are late.*"late":1/);
  expect(Object.fromEntries(metrics.map(({ name, value }) => [name, value]))).toEqual({
    StreamPosts: 2,
    LatePosts: 1,
    LatePercent: 50,
    SetAsideRecords: 1,
    StreamLag: expect.any(Number),
  });
  const dashboard = flattened(propertiesOf(template, 'AWS::CloudWatch::Dashboard')[0].DashboardBody);
  const watched = JSON.parse(dashboard)
    .widgets.filter(({ properties }) => properties.title.startsWith('Stream'))
    .flatMap(({ properties }) => properties.metrics.flatMap(([space, name]) => (space === 'Tallybird' ? [name] : [])));
  expect(watched.sort()).toEqual(metrics.map(({ name }) => name).sort());
  expect(others).toMatchObject([{ hashtag: 'lanternfest', count: 1, end: '2026-06-20T20:00:20.000Z' }]);
  expect(await readJson(storage, 's3://my-bucket/windows/2026-06-20T20-00-00.000Z.json')).toMatchObject({
    posts: 1,
    results: { words: expect.arrayContaining([expect.objectContaining({ count: 1 })]) },
  });
  expectCallsAllowed();
});

test('the schedule’s event makes the consumer look for quiet windows', async () => {
  const { env, table, expectCallsAllowed } = await deployed('Consumer');
  const { ScheduleExpression, Targets } = resourceOf('AWS::Events::Rule', 'FinisherRule');
  expect(ScheduleExpression).toBe('rate(1 minute)');
  expect((await invokeBundle('stream-consumer', JSON.parse(Targets[0].Input), env)).error).toBeUndefined();
  expect(await table.get([{ pk: 'finisher', sk: 'finished#1m/20s' }])).toMatchObject([{ revision: 1 }]);
  expectCallsAllowed();
});

test('a pane’s file outlives the item that names it', () => {
  const [{ LifecycleConfiguration }] = propertiesOf(template, 'AWS::S3::Bucket');
  const rules = LifecycleConfiguration.Rules.filter(({ Prefix }) => Prefix && STREAM_PREFIXES.panes.startsWith(Prefix));
  expect(rules.map(({ ExpirationInDays }) => ExpirationInDays > PANE_DAYS)).toEqual([true]);
});

test('the functions that read a stream’s records have the gazetteer if a job needs it', () => {
  const hasGazetteer = (jobs) => (name) =>
    existsSync(`${codeOf(name, parseSettings({ streamRequest: { jobs } }))}/gazetteer.generated.txt`);
  expect(['stream-consumer', 'stream-feeder', 'stream-collector'].every(hasGazetteer(['entities']))).toBe(true);
  expect(hasGazetteer(['words'])('stream-consumer')).toBe(false);
});

test('no schedule exists before its function lets it call', () => {
  const permissions = template.findResources('AWS::Lambda::Permission');
  const rules = Object.values(template.findResources('AWS::Events::Rule'));
  const schedules = rules.filter(({ Properties }) => Properties.ScheduleExpression);
  expect(schedules).toHaveLength(4);
  for (const { Properties, DependsOn } of schedules)
    expect(DependsOn.map((id) => permissions[id]?.Properties.FunctionName)).toContainEqual(Properties.Targets[0].Arn);
});

test('an application may read the counts and put posts, and cannot read the posts in a checkpoint', () => {
  const stack = new Stack(new App({ context: { 'aws:cdk:disable-asset-staging': true } }));
  const tallybird = new Tallybird(stack, 'Tallybird');
  const [reader, writer] = ['Reader', 'Writer'].map((id) => new User(stack, id));
  tallybird.grantReadCounts(reader);
  tallybird.grantPutPosts(writer);
  const [reads, writes] = ['Reader', 'Writer'].map((id) => {
    const { Statement } = stack.resolve(stack.node.findChild(id).node.findChild('DefaultPolicy').document);
    return Object.fromEntries(Statement.flatMap((each) => [each.Action].flat().map((action) => [action, each])));
  });
  expect(Object.keys(reads).sort().join(' ')).toBe(
    'cloudformation:DescribeStacks dynamodb:BatchGetItem dynamodb:GetItem dynamodb:Query s3:GetObject s3:ListBucket',
  );
  expect(reads['dynamodb:Query']).toMatchObject({
    Resource: stack.resolve(tallybird.table.tableArn),
    Condition: {
      'ForAllValues:StringLike': {
        'dynamodb:LeadingKeys': ['finished#*', 'windows#*', 'hashtags#*', 'totals#*', 'counters*'],
      },
    },
  });
  expect(writes['kinesis:PutRecords'].Resource).toEqual(stack.resolve(tallybird.stream.streamArn));
  expect(tallybird.alertTopic.node.id).toBe('Alerts');
  expect(() =>
    new Tallybird(new Stack(stack.node.root, 'Other'), 'Tallybird', { stream: false }).grantPutPosts(writer),
  ).toThrow('needs the stream');
});

test('the compactor’s bundle folds the log, refreshes the hashtag items, and emits what its alarm waits for', async () => {
  const { env, table, storage, expectCallsAllowed } = await deployed('Compactor');
  const totals = { table, storage, totalsFolder: 's3://my-bucket/totals/' };
  for (const sequence of ['1', '2']) {
    await addToTotals(totals, 'shardId-0', [{ sequence, posts: [post(sequence, Number(sequence), ['fiesta'])] }]);
    const { error, metrics } = await invokeBundle('stream-compactor', lambdaEvent('schedule'), env);
    expect([error, metrics]).toMatchObject([undefined, [{ value: 1 }]]);
    template.hasResourceProperties('AWS::CloudWatch::Alarm', {
      MetricName: metrics[0].name,
      TreatMissingData: 'breaching',
    });
  }
  expect(await table.get([{ pk: 'hashtags#fiesta', sk: '#en' }])).toMatchObject([
    { count: 2, latest: '[[2,"2"],[1,"1"]]' },
  ]);
  expectCallsAllowed();
});

test('the compactor starts only after the consumer is deployed, and the index has a throttling alarm of its own', () => {
  template.hasResource('AWS::Events::Rule', {
    Properties: { ScheduleExpression: 'rate(15 minutes)' },
    DependsOn: Match.arrayWith([Match.stringLikeRegexp('ConsumerFunction')]),
  });
  template.hasResourceProperties('AWS::CloudWatch::Alarm', {
    MetricName: 'WriteThrottleEvents',
    Dimensions: Match.arrayWith([{ Name: 'GlobalSecondaryIndexName', Value: 'ranking' }]),
  });
});

test('the feeder’s bundle applies the stack’s selection, and counts a duplicate upload event once', async () => {
  const { env, storage, sentPosts, expectCallsAllowed } = await deployed('Feeder');
  await writeBytes(
    storage,
    's3://my-bucket/stream/posts.txt',
    '1234567\tWhat a band! #LanternFest\n7654321\tAn #advert\n',
  );
  const event = lambdaEvent('stream-upload');
  event.detail.object.etag = (await storage.stat('s3://my-bucket/stream/posts.txt')).etag;
  for (const _ of ['first', 'duplicate'])
    expect((await invokeBundle('stream-feeder', event, env)).error).toBeUndefined();
  expect(await sentPosts()).toMatchObject([{ userId: '1234567', hashtags: ['lanternfest'] }]);
  expectCallsAllowed();
});

test.each([
  ['its cursor', [skeet('a', Date.now() - 7_200_000)], 7_200_000],
  ['its first call, while no post has come', [], 1000],
])('the collector reports the age of %s, for an alarm at 30 minutes', async (_, events, leastAgeMs) => {
  const { env } = await deployed('Collector');
  const { url } = await jetstreamServer(({ replay }) => replay(events));
  for (const [name, value] of Object.entries({ ...env, TALLYBIRD_COLLECTOR_URL: url })) vi.stubEnv(name, value);
  onTestFinished(vi.unstubAllEnvs);
  vi.resetModules();
  const { handler } = await import('../../functions/stream-collector.ts');
  const addMetric = vi.spyOn((await import('../../functions/support/handler.ts')).metrics, 'addMetric');
  await until(async () => {
    await handler(lambdaEvent('schedule'), { getRemainingTimeInMillis: () => 10_200 });
    expect(addMetric.mock.lastCall[2]).toBeGreaterThanOrEqual(leastAgeMs);
  });
  const [MetricName] = addMetric.mock.lastCall;
  template.hasResourceProperties('AWS::CloudWatch::Alarm', { MetricName, Threshold: 1_800_000 });
});

test('the collector reads its token, and each call goes on from the last one’s cursor', async () => {
  const { env, others, sentPosts, expectCallsAllowed } = await deployed('Collector');
  const statuses = [toot(1)];
  const { url, requests } = await mastodonServer((response) => response.write(sse('update', toot(1))), statuses);
  for (const [name, value] of Object.entries({ ...env, TALLYBIRD_COLLECTOR_URL: url })) vi.stubEnv(name, value);
  onTestFinished(vi.unstubAllEnvs);
  vi.resetModules();
  const { handler } = await import('../../functions/stream-collector.ts');
  // It keeps ten seconds in hand, and so listens for half of one.
  const context = { getRemainingTimeInMillis: () => 10_500 };
  const collect = (ids) =>
    until(async () => {
      await handler(lambdaEvent('schedule'), context);
      expect((await sentPosts()).map(({ id }) => id)).toEqual(ids);
    });
  await collect(['1']);
  statuses.push(toot(2));
  await collect(['1', '2']);
  expect(others[0]).toEqual({ Name: '/aws/reference/secretsmanager/token', WithDecryption: true });
  expect(requests[0].authorization).toBe('Bearer secret');
  expectCallsAllowed();
});
