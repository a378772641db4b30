import { readFileSync } from 'node:fs';
import validate from 'asl-validator';
import { AwsSolutionsChecks } from 'cdk-nag';
import { describe, expect, test } from 'vitest';
import { longestGapHours } from '../../infra/schedule.ts';
import { parseSettings, SETTING_NAMES } from '../../infra/settings.ts';
import { MAX_REUSED_PARTIAL_AGE_DAYS, RUN_TIMEOUT_HOURS } from '../../shared/deployment/names.ts';
import { definitionOf, flattened, propertiesOf, synthesize } from '../support/stack.ts';

const template = synthesize();
const definition = definitionOf(template);
const maps = Object.values(definition.States).filter(({ Type }) => Type === 'Map');

function statementsOf(of, functionId) {
  const [, policy] = Object.entries(of.findResources('AWS::IAM::Policy')).find(([id]) =>
    id.includes(`${functionId}Role`),
  );
  return policy.Properties.PolicyDocument.Statement;
}

/** What a function may do `action` to, with the stack's bucket left out of the names. */
function allowed(of, functionId, action) {
  const statements = statementsOf(of, functionId).filter(({ Action }) => [Action].flat().includes(action));
  return statements.flatMap(({ Resource }) => [Resource].flat().map((arn) => flattened(arn, () => ''))).sort();
}

describe('the default stack', () => {
  test('has a private, encrypted, TLS-only bucket', () => {
    const [bucket] = propertiesOf(template, 'AWS::S3::Bucket');
    expect(Object.values(bucket.PublicAccessBlockConfiguration)).toEqual([true, true, true, true]);
    expect(bucket.BucketEncryption.ServerSideEncryptionConfiguration).toHaveLength(1);
    const [{ PolicyDocument }] = propertiesOf(template, 'AWS::S3::BucketPolicy');
    expect(PolicyDocument.Statement).toMatchObject([
      { Effect: 'Deny', Condition: { Bool: { 'aws:SecureTransport': 'false' } } },
    ]);
  });

  test('keeps the logical ids of what holds data, and retains it', () => {
    const { Resources } = template.toJSON();
    const stateful = Object.entries(Resources).filter(([, { Type }]) => /S3::Bucket$|DynamoDB::/.test(Type));
    expect(stateful.map(([id, { DeletionPolicy }]) => [id, DeletionPolicy])).toEqual([
      ['TallybirdStorageBucket49D3B116', 'Retain'],
      ['TallybirdStreamTable5680A816', 'Retain'],
    ]);
  });

  test("fits a new account's quotas, on arm64 and Node 24, with logs that expire", () => {
    for (const lambda of propertiesOf(template, 'AWS::Lambda::Function')) {
      expect(lambda).toMatchObject({
        Runtime: 'nodejs24.x',
        Architectures: ['arm64'],
        LoggingConfig: { LogGroup: expect.anything() },
      });
      expect(lambda.MemorySize).toBeLessThanOrEqual(3008);
      expect(lambda.ReservedConcurrentExecutions).toBeUndefined();
    }
    expect(
      new Set(propertiesOf(template, 'AWS::Logs::LogGroup').map(({ RetentionInDays }) => RetentionInDays)),
    ).toEqual(new Set([30]));
    expect(maps.map(({ MaxConcurrency }) => MaxConcurrency)).toEqual([8, 8, 8, 8, 8]);
  });

  test('fixes no physical name, so that two copies can share an account', () => {
    const named = Object.values(template.toJSON().Resources).filter(({ Properties = {} }) =>
      Object.keys(Properties).some(
        (key) =>
          /^(Bucket|Table|Queue|Topic|Role|StateMachine|Dashboard|Alarm|LogGroup)?Name$/.test(key) &&
          typeof Properties[key] === 'string',
      ),
    );
    expect(named).toEqual([]);
  });

  test('never expires a partial under a run that reuses it, redrive included', () => {
    const { Rules } = propertiesOf(template, 'AWS::S3::Bucket')[0].LifecycleConfiguration;
    const days = Object.fromEntries(
      Rules.filter(({ Prefix }) => Prefix).map(({ Prefix, ExpirationInDays }) => [Prefix, ExpirationInDays]),
    );
    const longestRunDays = 14 + RUN_TIMEOUT_HOURS / 24;
    expect(days['partials/']).toBeGreaterThan(MAX_REUSED_PARTIAL_AGE_DAYS + longestRunDays);
    expect(days['work/']).toBeGreaterThan(longestRunDays);
    const { AbortIncompleteMultipartUpload: abort } = Rules.find(({ Prefix }) => !Prefix);
    expect(abort.DaysAfterInitiation).toBeGreaterThan(longestRunDays);
    expect([days['input/'], days['results/']]).toEqual([undefined, undefined]);
  });

  test('is triggered by input/ alone, where no function may write, and dead-letters what it cannot deliver', () => {
    const rules = propertiesOf(template, 'AWS::Events::Rule');
    expect(rules.map(({ EventPattern }) => EventPattern?.detail.object?.key)).toContainEqual([{ prefix: 'input/' }]);
    for (const { Targets } of rules) expect(Targets[0].DeadLetterConfig).toBeDefined();
    const statements = propertiesOf(template, 'AWS::IAM::Policy').flatMap(
      ({ PolicyDocument }) => PolicyDocument.Statement,
    );
    const writable = statements
      .filter(({ Action }) => /s3:(Put|\*)/.test(String(Action)))
      .flatMap(({ Resource }) => [Resource].flat());
    expect(writable.map((arn) => flattened(arn, () => '')).filter((key) => /^\/(input\/|\*)/.test(key))).toEqual([]);
  });

  test('gives each batch function only its own prefixes', () => {
    expect(allowed(template, 'Mapper', 's3:PutObject')).toEqual([
      '/partials/*',
      '/work/*/faulted/*',
      '/work/*/map-failure.json*',
    ]);
    expect(allowed(template, 'Combiner', 's3:GetObject')).toEqual(['/partials/*', '/work/*']);
    expect(allowed(template, 'Combiner', 's3:PutObject')).toEqual(['/work/*']);
    expect(allowed(template, 'Publisher', 's3:PutObject')).toEqual(['/results/*', '/work/*']);
    expect(allowed(template, 'Writer', 's3:PutObject')).toEqual(['/results/*', '/work/*']);
    expect(allowed(template, 'Starter', 's3:PutObject')).toEqual(['/work/~slots/*']);
  });

  test('lets uploads wait for as long as it takes', () => {
    template.hasResourceProperties('AWS::Lambda::Function', {
      Description: 'Tallybird starter',
      RecursiveLoop: 'Allow',
      Environment: { Variables: { TALLYBIRD_UPLOAD_RUNS: '4' } },
    });
    template.hasResourceProperties('AWS::SQS::Queue', { MessageRetentionPeriod: 14 * 86_400, VisibilityTimeout: 360 });
  });

  test("keeps the state machine's log under the prefix for vended logs", () => {
    const names = propertiesOf(template, 'AWS::Logs::LogGroup').flatMap(({ LogGroupName }) => LogGroupName ?? []);
    expect(names.map((name) => flattened(name))).toEqual(['/aws/vendedlogs/states/AWS::StackName-tallybird']);
  });
});

describe('the state machine', () => {
  test('is valid Amazon States Language', () => {
    const { isValid, errorsText } = validate(definition);
    expect(isValid, errorsText()).toBe(true);
  });

  test('fans out by Distributed Maps that tolerate no failure and keep replies out of the state', () => {
    expect(maps).toHaveLength(5);
    for (const map of maps) {
      expect(map).toMatchObject({
        ItemProcessor: { ProcessorConfig: { Mode: 'DISTRIBUTED', ExecutionType: 'STANDARD' } },
        ItemReader: { ReaderConfig: { InputType: 'JSON' } },
        ResultWriter: { Parameters: { Prefix: 'work/map-runs' } },
        ResultPath: null,
      });
      expect(Object.keys(map).filter((key) => /Tolerated|Retry/.test(key))).toEqual([]);
    }
  });

  test('retries inside each task with jitter, never on bad input, and catches nothing so that redrive works', () => {
    const tasks = [
      definition.States.Plan,
      definition.States.Publish,
      ...maps.flatMap(({ ItemProcessor }) => Object.values(ItemProcessor.States)),
    ].filter(({ Type }) => Type === 'Task');
    for (const {
      Retry: [first, ...others],
    } of tasks) {
      expect(first).toEqual({ ErrorEquals: ['UsageError', 'InputError'], MaxAttempts: 0 });
      expect(others.flatMap(({ ErrorEquals }) => ErrorEquals)).toContain('Lambda.TooManyRequestsException');
      expect(new Set(others.map(({ JitterStrategy }) => JitterStrategy))).toEqual(new Set(['FULL']));
    }
    expect(JSON.stringify(definition)).not.toContain('"Catch"');
  });
});

describe('settings', () => {
  test("reach the template from -c's strings, and pass cdk-nag's AWS Solutions pack", () => {
    const settings = {
      concurrency: '1000',
      readLocations: '["s3://gdelt-open-data/v2/gkg"]',
      alarmEmail: 'ops@example.org',
      feeds: '[{"label":"a","url":"https://example.org/rss"}]',
    };
    const reports = [];
    const configured = synthesize(settings, (app) => {
      reports.push(new AwsSolutionsChecks(app).validateScope(app));
    });
    expect(reports).toMatchObject([{ violations: [] }]);
    expect(definitionOf(configured).States.Map.MaxConcurrency).toBe(1000);
    expect(allowed(configured, 'Mapper', 's3:GetObject')).toContain('arn:aws:s3:::gdelt-open-data/v2/gkg/*');
    configured.hasResourceProperties('AWS::SNS::Subscription', { Protocol: 'email', Endpoint: 'ops@example.org' });
  });

  test('can leave out the stream and the triggers', () => {
    const { Resources } = synthesize({ stream: 'false', schedule: 'false', uploadTrigger: 'false' }).toJSON();
    const left = Object.keys(Resources).filter((id) => /Kinesis|DynamoDB|Glue|Events::Rule/.test(Resources[id].Type));
    expect(left).toEqual([expect.stringContaining('AnnouncementsEndedRule')]);
  });

  test.each([
    [{ concurency: 5 }, /unknown key "concurency"/],
    [{ concurrency: 0 }, /"concurrency" must be a whole number from 1 to 10000, not 0/],
    [{ schedule: 'daily' }, /"schedule" must be rate\(/],
    [{ readLocations: ['s3://*'] }, /"readLocations.0" must be/],
    [{ writeLocations: ['input'] }, /cannot hold input/],
    [{ writeLocations: ['stream/out'] }, /cannot hold stream/],
    [{ defaultRequest: { tables: 'results/t' } }, /each upload would replace whole days/],
    [{ prefix: '/a' }, /"prefix" must be a folder/],
    [{ prefix: '_hidden/' }, /"prefix" must be a folder/],
    [{ removalPolicy: 'snapshot' }, /"removalPolicy" must be "retain"/],
    [{ writeLocations: ['totals/log/'] }, /cannot hold totals/],
    [{ writeLocations: ['totals/layers/daily'] }, /cannot hold totals/],
    [{ defaultRequest: { jobs: ['bigram'] } }, /unknown job "bigram"/],
    [{ defaultRequest: { output: 'results/x' } }, /takes no input or output/],
    [{ schedule: false, feeds: [{ label: 'a', url: 'https://example.org/' }] }, /schedule, which is off/],
  ])('%j is refused', (settings, message) => {
    expect(() => parseSettings(settings)).toThrow(message);
  });

  test.each([
    ['rate(30 minutes)', 0.5],
    ['rate(2 days)', 48],
    ['cron(0 3 * * ? *)', 24],
    ['cron(0 3 ? * MON *)', undefined],
  ])('the longest gap of %s is %s hours', (expression, hours) => {
    expect(longestGapHours(expression)).toBe(hours);
  });
});

test('the settings table lists every setting', () => {
  const page = readFileSync('docs/deployment.md', 'utf8');
  expect(SETTING_NAMES.filter((name) => !new RegExp(`^\\| [^|]*\`${name}\``, 'm').test(page))).toEqual([]);
});
