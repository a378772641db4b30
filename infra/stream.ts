import { Duration, RemovalPolicy, Stack } from 'aws-cdk-lib';
import { AttributeType, BillingMode, ProjectionType, Table } from 'aws-cdk-lib/aws-dynamodb';
import { RuleTargetInput, Schedule } from 'aws-cdk-lib/aws-events';
import { Grant, type IGrantable } from 'aws-cdk-lib/aws-iam';
import { Stream as KinesisStream, StreamEncryption } from 'aws-cdk-lib/aws-kinesis';
import { type IFunction, StartingPosition } from 'aws-cdk-lib/aws-lambda';
import { Topic } from 'aws-cdk-lib/aws-sns';
import { Construct } from 'constructs';
import {
  CONSUMER,
  COUNT_KEYS,
  STREAM_OUTPUTS,
  STREAM_PREFIXES,
  STREAM_VARIABLES,
  TABLE_SCHEMA,
} from '../shared/deployment/stream-names.ts';
import { finishedPartition } from '../shared/stream/dynamodb/finished.ts';
import { windowRules } from '../shared/stream/rules.ts';
import { acknowledge, grantFolders } from './access.ts';
import type { Foundation, Watch } from './foundation.ts';
import { handlerFunction } from './function.ts';
import { invokeOn } from './schedule.ts';
import { addCompactor } from './stream-compactor.ts';
import { addProducers } from './stream-producers.ts';
import { streamRequestIn } from './stream-settings.ts';
import { watchStream } from './stream-watch.ts';

/** Live counting: from Kinesis to DynamoDB and S3. */
export class Stream extends Construct {
  /** Stack outputs, by name. */
  readonly outputs: Record<string, string>;
  readonly watch: Watch;
  readonly kinesis: KinesisStream;
  readonly table: Table;
  readonly alertTopic: Topic;

  constructor(
    scope: Construct,
    id: string,
    private readonly foundation: Foundation,
  ) {
    super(scope, id);
    const { settings, encryptionKey } = foundation;
    const rules = windowRules(settings);
    this.kinesis = new KinesisStream(this, 'Posts', {
      shardCount: settings.shards,
      encryption: encryptionKey ? StreamEncryption.KMS : StreamEncryption.MANAGED,
      encryptionKey,
      // It holds a day of posts at most, and would go on costing by the hour.
      removalPolicy: RemovalPolicy.DESTROY,
    });
    if (encryptionKey) acknowledge(this.kinesis, 'KDS3', "The key is the team's own choice.");
    this.table = this.newTable(foundation);
    this.alertTopic = new Topic(this, 'Alerts', { enforceSSL: true });

    const request = streamRequestIn(settings, settings.ownJobs.jobs);
    const environment = {
      [STREAM_VARIABLES.table]: this.table.tableName,
      [STREAM_VARIABLES.rules]: JSON.stringify(rules),
      ...(request && { [STREAM_VARIABLES.request]: request }),
    };
    const consumer = this.newConsumer(foundation, environment, rules.slideMs);
    const producers = addProducers(this, foundation, { kinesis: this.kinesis, table: this.table, environment });
    this.watch = watchStream(this, {
      kinesis: this.kinesis,
      table: this.table,
      consumer,
      compactor: settings.totals ? addCompactor(this, foundation, this.table, consumer) : undefined,
      ...producers,
      collectorMaxAge: settings.collectorMaxAge,
    });
    this.outputs = {
      [STREAM_OUTPUTS.stream]: this.kinesis.streamName,
      [STREAM_OUTPUTS.table]: this.table.tableName,
      [STREAM_OUTPUTS.topic]: this.alertTopic.topicArn,
      [STREAM_OUTPUTS.rules]: JSON.stringify(rules),
      [STREAM_OUTPUTS.windowsKey]: finishedPartition(rules),
      ...(request && { [STREAM_OUTPUTS.request]: request }),
      ...(settings.totals && { [STREAM_OUTPUTS.totals]: 'kept' }),
    };
  }

  /** The producers' checkpoints hold posts, so the grant names the keys of counts. */
  grantReadCounts(grantee: IGrantable): Grant {
    grantFolders(grantee, this.foundation, 'read', [STREAM_PREFIXES.windows, STREAM_PREFIXES.totals]);
    this.foundation.encryptionKey?.grantDecrypt(grantee);
    this.grantFinding(grantee);
    return Grant.addToPrincipal({
      grantee,
      actions: ['dynamodb:GetItem', 'dynamodb:BatchGetItem', 'dynamodb:Query'],
      resourceArns: [this.table.tableArn],
      conditions: { 'ForAllValues:StringLike': { 'dynamodb:LeadingKeys': COUNT_KEYS.map((start) => `${start}*`) } },
    });
  }

  grantPutPosts(grantee: IGrantable): Grant {
    this.foundation.encryptionKey?.grantEncrypt(grantee);
    this.grantFinding(grantee);
    const actions = ['kinesis:PutRecord', 'kinesis:PutRecords', 'kinesis:ListShards'];
    return Grant.addToPrincipal({ grantee, actions, resourceArns: [this.kinesis.streamArn] });
  }

  /** The library and the commands find the stream by the stack's outputs. */
  private grantFinding(grantee: IGrantable): void {
    const resourceArns = [Stack.of(this).stackId];
    Grant.addToPrincipal({ grantee, actions: ['cloudformation:DescribeStacks'], resourceArns });
  }

  private newTable({ encryptionKey, settings }: Foundation): Table {
    const { partitionKey, sortKey, timeToLive, index } = TABLE_SCHEMA;
    const table = new Table(this, 'Table', {
      partitionKey: { name: partitionKey, type: AttributeType.STRING },
      sortKey: { name: sortKey, type: AttributeType.STRING },
      billingMode: BillingMode.PAY_PER_REQUEST,
      timeToLiveAttribute: timeToLive,
      pointInTimeRecoverySpecification: { pointInTimeRecoveryEnabled: true },
      encryptionKey,
      removalPolicy: settings.removalPolicy,
    });
    table.addGlobalSecondaryIndex({
      indexName: index.name,
      partitionKey: { name: index.partitionKey, type: AttributeType.STRING },
      sortKey: { name: index.sortKey, type: AttributeType.NUMBER },
      projectionType: ProjectionType.KEYS_ONLY,
    });
    return table;
  }

  private newConsumer(foundation: Foundation, environment: Record<string, string>, slideMs: number): IFunction {
    const consumer = handlerFunction(this, 'Consumer', foundation, {
      name: 'stream-consumer',
      memoryMb: CONSUMER.memoryMb,
      timeoutSeconds: 300,
      environment: {
        ...environment,
        [STREAM_VARIABLES.topic]: this.alertTopic.topicArn,
        [STREAM_VARIABLES.totals]: String(foundation.settings.totals),
      },
    });
    const grant = (resourceArn: string, ...actions: string[]) =>
      Grant.addToPrincipal({ grantee: consumer, actions, resourceArns: [resourceArn] });
    grant(this.table.tableArn, 'dynamodb:BatchGetItem', 'dynamodb:PutItem', 'dynamodb:Query');
    grant(this.alertTopic.topicArn, 'sns:Publish');
    const reads = ['DescribeStream', 'DescribeStreamSummary', 'GetRecords', 'GetShardIterator', 'ListShards'];
    grant(this.kinesis.streamArn, ...reads.map((action) => `kinesis:${action}`));
    const { windows, panes, setAside, totals } = STREAM_PREFIXES;
    grantFolders(consumer, foundation, 'write', [windows, panes, setAside, `${totals}log/`]);
    grantFolders(consumer, foundation, 'read', [panes]);
    // Retries have no limit: the handler sets bad records aside itself, so a failure is never a record's fault.
    consumer.addEventSourceMapping('Posts', {
      eventSourceArn: this.kinesis.streamArn,
      startingPosition: StartingPosition.TRIM_HORIZON,
      batchSize: 10_000,
      maxBatchingWindow: Duration.seconds(Math.min(CONSUMER.maxBatchSeconds, Math.floor(slideMs / 2000))),
      // A mark per shard is sound only while one invocation at a time reads a shard.
      parallelizationFactor: 1,
      // Halves a batch that is too much for one invocation.
      bisectBatchOnError: true,
    });
    // An empty batch finishes the windows of a stream that has gone quiet. The next call is the retry.
    const interval = Duration.minutes(1);
    consumer.configureAsyncInvoke({ retryAttempts: 0, maxEventAge: interval });
    const event = RuleTargetInput.fromObject({ Records: [] });
    invokeOn(this, 'FinisherRule', Schedule.rate(interval), consumer, {
      retryAttempts: 0,
      deadLetterQueue: foundation.deadLetters,
      event,
    });
    return consumer;
  }
}
