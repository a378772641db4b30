import { CfnOutput, Stack } from 'aws-cdk-lib';
import type { ITable } from 'aws-cdk-lib/aws-dynamodb';
import { type IVpc, SecurityGroup } from 'aws-cdk-lib/aws-ec2';
import type { OnEventOptions, Rule } from 'aws-cdk-lib/aws-events';
import type { Grant, IGrantable } from 'aws-cdk-lib/aws-iam';
import type { IStream } from 'aws-cdk-lib/aws-kinesis';
import type { IKey } from 'aws-cdk-lib/aws-kms';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import type { ITopic } from 'aws-cdk-lib/aws-sns';
import type { IStateMachine } from 'aws-cdk-lib/aws-stepfunctions';
import { Construct } from 'constructs';
import type { DeployedQuestion } from '../shared/batch/aws/questions.ts';
import { grantsOf, rootOf } from '../shared/deployment/grants.ts';
import { OUTPUTS, questionOutput } from '../shared/deployment/names.ts';
import { UsageError } from '../shared/errors.ts';
import { Announcements } from './announcements.ts';
import { Batch } from './batch.ts';
import { refuseReservedLocations } from './locations.ts';
import { Monitoring } from './monitoring.ts';
import { checkedQuestions } from './questions.ts';
import { parseSettings, type Settings } from './settings.ts';
import { Storage } from './storage.ts';
import { Stream } from './stream.ts';
import { Tables } from './tables.ts';
import { Triggers } from './triggers.ts';

export interface TallybirdProps extends Settings {
  /** A bucket of your own, in the stack's account and region. Default: a new one, which is retained. */
  readonly bucket?: IBucket;
  /** Encrypts the new bucket, the stream and the table. With a bucket of your own, give the key that it uses. */
  readonly encryptionKey?: IKey;
  /** The functions run in its private subnets, and must be able to reach AWS's services from there. */
  readonly vpc?: IVpc;
}

function refuseSecond(added: Construct): void {
  const stack = Stack.of(added);
  const isRival = (other: Construct) => other instanceof Tallybird && other !== added && Stack.of(other) === stack;
  const first = stack.node.findAll().find(isRival);
  if (first)
    throw new UsageError(
      `a stack can hold one Tallybird, and ${stack.node.id} has ${first.node.path} already: give that one more "questions", or put ${added.node.id} in another stack`,
    );
}

/** All of Tallybird on AWS. A stack holds one: the CLI finds it by the stack's outputs. */
export class Tallybird extends Construct {
  readonly bucket: IBucket;
  readonly stateMachine: IStateMachine;
  readonly alarmTopic: ITopic;
  readonly #announcements: Announcements;
  /** These three are missing with `stream: false`. */
  readonly table?: ITable;
  readonly stream?: IStream;
  readonly alertTopic?: ITopic;
  private readonly live: Stream | undefined;

  constructor(scope: Construct, id: string, { bucket: ownBucket, encryptionKey, vpc, ...given }: TallybirdProps = {}) {
    super(scope, id);
    refuseSecond(this);
    const settings = parseSettings(given);
    if (ownBucket) refuseReservedLocations(settings, ownBucket.bucketName);
    // These ids are part of the bucket's and the table's logical ids: a new id would replace them.
    const { bucket, deadLetters } = new Storage(this, 'Storage', settings, ownBucket, encryptionKey);
    const network = vpc && { vpc, securityGroups: [new SecurityGroup(this, 'Functions', { vpc })] };
    const foundation = { bucket, deadLetters, settings, encryptionKey, network };
    const batch = new Batch(this, 'Batch', foundation);
    const root = rootOf(bucket.bucketName, settings.prefix);
    const questions = checkedQuestions(settings, { root, grants: grantsOf(settings), jobs: settings.ownJobs.jobs });
    const triggers = new Triggers(this, 'Triggers', foundation, batch.stateMachine, questions);
    const tables = settings.tables ? new Tables(this, 'Tables', questions) : undefined;
    this.#announcements = new Announcements(this, 'Announcements', foundation, batch.stateMachine);
    const stream = settings.stream ? new Stream(this, 'Stream', foundation) : undefined;
    const watches = [batch, triggers, this.#announcements, stream].flatMap((part) => part?.watch ?? []);

    this.live = stream;
    this.table = stream?.table;
    this.stream = stream?.kinesis;
    this.alertTopic = stream?.alertTopic;
    this.bucket = bucket;
    this.stateMachine = batch.stateMachine;
    this.alarmTopic = new Monitoring(this, 'Monitoring', foundation, watches).alarmTopic;
    const { concurrency, maxDollars } = settings;
    const described = questions.map(({ asked }) => [
      questionOutput(asked.name),
      Stack.of(this).toJsonString({ ...asked, concurrency, maxDollars } satisfies DeployedQuestion),
    ]);
    const outputs: Record<string, string> = {
      [OUTPUTS.bucket]: bucket.bucketName,
      ...(settings.prefix && { [OUTPUTS.prefix]: settings.prefix }),
      [OUTPUTS.stateMachineArn]: this.stateMachine.stateMachineArn,
      [OUTPUTS.alarmTopicArn]: this.alarmTopic.topicArn,
      [OUTPUTS.deadLetterQueueUrl]: deadLetters.queueUrl,
      ...(settings.jobFiles.length > 0 && { [OUTPUTS.ownJobs]: JSON.stringify(settings.ownJobs.jobs) }),
      ...Object.fromEntries(described),
      ...(tables && { [OUTPUTS.database]: tables.databaseName }),
      ...stream?.outputs,
    };
    for (const [name, value] of Object.entries(outputs)) new CfnOutput(this, name, { value }).overrideLogicalId(name);
  }

  /** A rule for the event that each of this stack's runs sends as it ends. docs/trends.md describes its detail. */
  onRunFinished(id: string, options: OnEventOptions = {}): Rule {
    return this.#announcements.onRunFinished(id, options);
  }

  /** Lets an application query the finished windows, and call `readWindows` and `readTotals`. */
  grantReadCounts(grantee: IGrantable): Grant {
    return this.liveFor('grantReadCounts').grantReadCounts(grantee);
  }

  /** Lets an application put posts into the stream, also with `tallybird stream --cloud`. */
  grantPutPosts(grantee: IGrantable): Grant {
    return this.liveFor('grantPutPosts').grantPutPosts(grantee);
  }

  private liveFor(method: string): Stream {
    if (!this.live) throw new UsageError(`${method} needs the stream, and the setting "stream" is false`);
    return this.live;
  }
}
