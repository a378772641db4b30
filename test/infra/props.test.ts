import { App, CfnParameter, Stack } from 'aws-cdk-lib';
import { Template } from 'aws-cdk-lib/assertions';
import { Bucket } from 'aws-cdk-lib/aws-s3';
import { AwsSolutionsChecks } from 'cdk-nag';
import { Construct } from 'constructs';
import { describe, expect, test } from 'vitest';
import { Tallybird } from '../../infra/tallybird.ts';
import { tempFolder } from '../support/files.ts';
import { definitionOf, flattened, propertiesOf, synthesize } from '../support/stack.ts';
import { everyProp } from './every-prop.ts';

const newStack = () =>
  new Stack(new App({ outdir: tempFolder(), context: { 'aws:cdk:disable-asset-staging': true } }), 'Own');

function statementsIn(template) {
  return propertiesOf(template, 'AWS::IAM::Policy').flatMap(({ PolicyDocument }) => PolicyDocument.Statement);
}

describe('with every prop', () => {
  const stack = new Stack(new App({ context: { 'aws:cdk:disable-asset-staging': true } }), 'Own');
  const construct = everyProp(stack);
  const template = Template.fromStack(stack);
  const functions = propertiesOf(template, 'AWS::Lambda::Function').filter(({ Description }) =>
    /^Tallybird/.test(flattened(Description)),
  );
  const resources = statementsIn(template).flatMap(({ Resource }) => [Resource].flat().map((arn) => flattened(arn)));

  test("the construct passes cdk-nag's AWS Solutions pack", () => {
    expect(new AwsSolutionsChecks(stack.node.root).validateScope(construct).violations).toEqual([]);
  });

  test('every grant, trigger, expiry and result of a Map is below the prefix', () => {
    const keys = [
      ...resources.flatMap((arn) => /^TrendsStorageBucket\w+\/(.*)/.exec(arn)?.[1] ?? []),
      ...propertiesOf(template, 'AWS::Events::Rule').flatMap(
        ({ EventPattern }) => EventPattern?.detail.object?.key[0].prefix ?? [],
      ),
      ...propertiesOf(template, 'AWS::S3::Bucket')
        .flatMap((bucket) => bucket?.LifecycleConfiguration?.Rules ?? [])
        .flatMap(({ Prefix }) => Prefix ?? []),
      definitionOf(template).States.Map.ResultWriter.Parameters.Prefix,
    ];
    expect(keys.length).toBeGreaterThan(40);
    expect(keys.filter((key) => !key.startsWith('team/trends/'))).toEqual([]);
    for (const { Environment } of functions)
      expect(flattened(Environment.Variables.TALLYBIRD_BUCKET)).toMatch(/^TrendsStorageBucket\w+\/team\/trends$/);
    template.hasOutput('Prefix', { Value: 'team/trends/' });
  });

  test('a reference in a location reaches the grants and the planner', () => {
    expect(resources).toContainEqual(expect.stringMatching(/^arn:aws:s3:::Archive\w+\/posts\/\*$/));
    const { TALLYBIRD_GRANTS } = functions.find(({ Description }) => /planner/.test(Description)).Environment.Variables;
    const { read, write } = JSON.parse(flattened(TALLYBIRD_GRANTS, () => 'archive'));
    expect([read, write]).toEqual([
      expect.arrayContaining(['s3://archive/posts/']),
      expect.arrayContaining(['s3://archive/reports/']),
    ]);
  });

  test('the key encrypts the bucket, the stream and the table, and every role may use it', () => {
    const key = { 'Fn::GetAtt': [expect.stringMatching(/^Key/), 'Arn'] };
    expect(propertiesOf(template, 'AWS::S3::Bucket').at(-1).BucketEncryption).toMatchObject({
      ServerSideEncryptionConfiguration: [{ ServerSideEncryptionByDefault: { KMSMasterKeyID: key } }],
    });
    expect(propertiesOf(template, 'AWS::Kinesis::Stream')).toMatchObject([{ StreamEncryption: { KeyId: key } }]);
    expect(propertiesOf(template, 'AWS::DynamoDB::Table')).toMatchObject([
      { SSESpecification: { KMSMasterKeyId: key } },
    ]);
    const policies = propertiesOf(template, 'AWS::IAM::Policy').map((policy) => JSON.stringify(policy));
    const ofData = policies.filter((policy) => /"(?:s3|dynamodb|kinesis):/.test(policy));
    expect(ofData.length).toBeGreaterThan(10);
    expect(ofData.filter((policy) => !policy.includes('kms:Decrypt'))).toEqual([]);
  });

  test('every function is in the VPC, and may attach itself', () => {
    expect(functions.filter(({ VpcConfig }) => !VpcConfig?.SubnetIds.length)).toEqual([]);
    const attaching = statementsIn(template).filter(({ Action }) => Action.includes('ec2:CreateNetworkInterface'));
    expect(attaching).toHaveLength(functions.length);
  });

  test('a question with a schedule has a rule, a function and an alarm, and each has an output', () => {
    const schedulers = functions.flatMap(({ Environment }) => Environment.Variables.TALLYBIRD_QUESTION ?? []);
    expect(schedulers.map((json) => JSON.parse(flattened(json, () => 'archive')))).toMatchObject([
      { name: 'daily-news', request: { input: ['s3://archive/posts/{yyyy}/{MM}/{dd}/'], tables: 'tables/daily-news' } },
    ]);
    template.hasResourceProperties('AWS::Events::Rule', { ScheduleExpression: 'cron(0 3 * * ? *)' });
    template.hasResourceProperties('AWS::CloudWatch::Alarm', { MetricName: 'SchedulesHandled-daily-news' });
    expect(Object.keys(template.toJSON().Outputs)).toEqual(
      expect.arrayContaining(['Questiondailynews', 'Questionbyhand']),
    );
  });

  test('each ranking of each question is a Glue table whose days are projected', () => {
    const tables = new Map(
      propertiesOf(template, 'AWS::Glue::Table').map(({ TableInput }) => [TableInput.Name, TableInput]),
    );
    expect([...tables.keys()].sort()).toEqual([
      'byhand_words',
      ...['accounts', 'entities', 'entitiesbykind', 'entitiesbytopic', 'hashtags'].map((job) => `daily_news_${job}`),
    ]);
    const { Parameters, PartitionKeys, StorageDescriptor } = tables.get('daily_news_entities');
    const folder = 's3://bucket/team/trends/tables/daily-news/entities/';
    expect(flattened(StorageDescriptor.Location, () => 'bucket')).toBe(folder);
    expect(flattened(Parameters['storage.location.template'], () => 'bucket')).toBe(`${folder}day=\${day}/`);
    expect(Parameters).toMatchObject({ 'projection.enabled': 'true', 'projection.day.format': 'yyyy-MM-dd' });
    expect([...PartitionKeys, ...StorageDescriptor.Columns].map(({ Name, Type }) => `${Name} ${Type}`)).toEqual([
      'day string',
      'entity string',
      'category string',
      'topics array<string>',
      'count bigint',
    ]);
  });

  test("onRunFinished adds to the pattern of this stack's events", () => {
    template.hasResourceProperties('AWS::Events::Rule', {
      EventPattern: {
        source: ['tallybird'],
        'detail-type': ['Run Finished'],
        detail: { stack: ['Own'], status: ['failed'] },
      },
    });
  });

  test('the bucket and the table go with the stack', () => {
    const policies = Object.entries(template.toJSON().Resources)
      .filter(([id, { Type }]) => id.startsWith('Trends') && /S3::Bucket$|DynamoDB::/.test(Type))
      .map(([, { DeletionPolicy }]) => DeletionPolicy);
    expect(policies).toEqual(['Delete', 'Delete']);
  });

  test("a grant of totals/ leaves out the compactor's folders", () => {
    const denied = statementsIn(template).filter(({ Effect }) => Effect === 'Deny');
    expect(denied.map(({ Resource }) => Resource.map((arn) => flattened(arn, () => '')))).toEqual(
      Array(2).fill(['/team/trends/totals/log/*', '/team/trends/totals/layers/*']),
    );
  });
});

test('a second construct in a stack is refused, however deep it lies', () => {
  const stack = newStack();
  new Tallybird(new Construct(stack, 'Deep'), 'First', { stream: false });
  expect(() => new Tallybird(stack, 'Second')).toThrow(/one Tallybird, and Own has Own\/Deep\/First already/);
});

test.each([undefined, 'a/', 'a/input/more'])("a reference to %s in the stack's own bucket is refused", (key) => {
  const stack = newStack();
  const bucket = new Bucket(stack, 'Bucket');
  const props = { bucket, prefix: 'a', writeLocations: [bucket.s3UrlForObject(key)] };
  expect(() => new Tallybird(stack, 'Trends', props)).toThrow('the stack uses that prefix itself');
});

test('a reference that may be either an address or a prefix is refused', () => {
  const stack = newStack();
  const readLocations = [new CfnParameter(stack, 'Where').valueAsString];
  expect(() => new Tallybird(stack, 'Trends', { readLocations })).toThrow('"readLocations.0" must be');
});

test('a prop that is a CDK object cannot come from the context', () => {
  expect(() => synthesize({ vpc: 'vpc-1' })).toThrow('give it as a prop');
});

test.each([
  [{ '1st': {} }, /must be a name/],
  [{ a: { requests: {} } }, /unknown key "questions.a.requests"/],
  [{ a: { request: { output: 'results/a' } } }, /"questions.a.request" must be a request without/],
  [{ a: { request: { lang: 'es' } } }, /"questions.a": .* did you mean "languages"/],
  [{ a: { input: 's3://elsewhere/' } }, /"questions.a": .*"readLocations"/],
  [{ a: { input: 'input/{dd}/' } }, /need a period: give "last"/],
  [{ a: { request: { last: '6h' } } }, /"tables" replace whole days/],
  [{ a: { request: { jobs: ['filter'] } } }, /needs a job that ranks by day/],
  [{ a: { request: { match: ['x'.repeat(3500)] } } }, /under 3500 bytes/],
  [{ 'a-b': {}, AB: {} }, /only in case/],
  [{}, /there are none/],
])('with tables, the questions %j are refused', (questions, message) => {
  expect(() => new Tallybird(newStack(), 'Trends', { questions, tables: true, stream: false })).toThrow(message);
});
