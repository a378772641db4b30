import { ArnFormat, Duration, Size, Stack } from 'aws-cdk-lib';
import type { ITable } from 'aws-cdk-lib/aws-dynamodb';
import { Rule, Schedule } from 'aws-cdk-lib/aws-events';
import { LambdaFunction } from 'aws-cdk-lib/aws-events-targets';
import { Grant } from 'aws-cdk-lib/aws-iam';
import type { IStream } from 'aws-cdk-lib/aws-kinesis';
import type { CfnFunction, IFunction } from 'aws-cdk-lib/aws-lambda';
import type { Construct } from 'constructs';
import { CHECKPOINT_KEYS, STREAM_PREFIXES, STREAM_VARIABLES } from '../shared/deployment/stream-names.ts';
import { UsageError } from '../shared/errors.ts';
import { networkSource } from '../shared/stream/sources/network.ts';
import { grantFolders, uploadsTo } from './access.ts';
import type { Foundation } from './foundation.ts';
import { type HandlerProps, handlerFunction } from './function.ts';
import { invokeOn } from './schedule.ts';

/** SSM reads a secret of Secrets Manager under this path. */
const SECRET_REFERENCE = '/aws/reference/secretsmanager/';

interface Target {
  kinesis: IStream;
  table: ITable;
  environment: Record<string, string>;
}

function producer(
  scope: Construct,
  id: string,
  foundation: Foundation,
  { kinesis, table, environment }: Target,
  { checkpointKey, ...props }: HandlerProps & { checkpointKey: string },
) {
  const grantee = handlerFunction(scope, id, foundation, {
    ...props,
    environment: { ...environment, [STREAM_VARIABLES.stream]: kinesis.streamName, ...props.environment },
  });
  Grant.addToPrincipal({ grantee, actions: ['kinesis:PutRecords'], resourceArns: [kinesis.streamArn] });
  Grant.addToPrincipal({
    grantee,
    actions: ['dynamodb:BatchGetItem', 'dynamodb:PutItem'],
    resourceArns: [table.tableArn],
    conditions: { 'ForAllValues:StringLike': { 'dynamodb:LeadingKeys': [`${checkpointKey}*`] } },
  });
  return grantee;
}

function addFeeder(scope: Construct, foundation: Foundation, target: Target): IFunction {
  const { deadLetters } = foundation;
  const feeder = producer(scope, 'Feeder', foundation, target, {
    name: 'stream-feeder',
    memoryMb: 1024,
    timeoutSeconds: 900,
    isAsynchronous: true,
    checkpointKey: CHECKPOINT_KEYS.upload,
  });
  // It sorts a file's posts by time on this disk.
  (feeder.node.defaultChild as CfnFunction).ephemeralStorage = { size: Size.gibibytes(4).toMebibytes() };
  grantFolders(feeder, foundation, 'read', [STREAM_PREFIXES.uploads]);
  new Rule(scope, 'FeederRule', {
    eventPattern: uploadsTo(foundation, STREAM_PREFIXES.uploads),
    targets: [new LambdaFunction(feeder, { deadLetterQueue: deadLetters })],
  });
  return feeder;
}

function addCollector(scope: Construct, foundation: Foundation, target: Target): IFunction | undefined {
  const { collectorUrl, collectorTokenParameter, collectorTokenSecret: secret } = foundation.settings;
  if (collectorTokenParameter && secret)
    throw new UsageError('give either "collectorTokenParameter" or "collectorTokenSecret", not both');
  const parameter = secret ? SECRET_REFERENCE + secret : collectorTokenParameter;
  if (!collectorUrl && parameter) throw new UsageError('a collector token is given, and no "collectorUrl"');
  if (!collectorUrl) return undefined;
  // Refuses a wrong address now, not once a minute.
  networkSource(collectorUrl, { reading: {} });

  const grantee = producer(scope, 'Collector', foundation, target, {
    name: 'stream-collector',
    memoryMb: 256,
    timeoutSeconds: 90,
    checkpointKey: CHECKPOINT_KEYS.collector,
    environment: {
      [STREAM_VARIABLES.collectorUrl]: collectorUrl,
      ...(parameter && { [STREAM_VARIABLES.tokenParameter]: parameter }),
    },
  });
  const grant = (action: string, resource: string, resourceName: string, arnFormat?: ArnFormat) => {
    const arn = Stack.of(scope).formatArn({ service: action.split(':')[0]!, resource, resourceName, arnFormat });
    Grant.addToPrincipal({ grantee, actions: [action], resourceArns: [arn] });
  };
  if (parameter) grant('ssm:GetParameter', 'parameter', parameter.replace(/^\//, ''));
  if (secret) grant('secretsmanager:GetSecretValue', 'secret', `${secret}-??????`, ArnFormat.COLON_RESOURCE_NAME);

  // The next minute's call is the retry, and a queue of old ones would only collide with it.
  grantee.configureAsyncInvoke({ retryAttempts: 0, maxEventAge: Duration.minutes(1) });
  invokeOn(scope, 'CollectorRule', Schedule.rate(Duration.minutes(1)), grantee, { retryAttempts: 0 });
  return grantee;
}

/** The functions that put posts into the stream: one for uploads, and one for a server if the settings name it. */
export function addProducers(scope: Construct, foundation: Foundation, target: Target) {
  return { feeder: addFeeder(scope, foundation, target), collector: addCollector(scope, foundation, target) };
}
