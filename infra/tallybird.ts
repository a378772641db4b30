import { CfnOutput } from 'aws-cdk-lib';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import type { ITopic } from 'aws-cdk-lib/aws-sns';
import type { IStateMachine } from 'aws-cdk-lib/aws-stepfunctions';
import { Construct } from 'constructs';
import { OUTPUTS } from '../shared/deployment/names.ts';
import { Batch } from './batch.ts';
import { Monitoring } from './monitoring.ts';
import { parseSettings, type Settings } from './settings.ts';
import { Storage } from './storage.ts';
import { Stream } from './stream.ts';
import { Triggers } from './triggers.ts';

export interface TallybirdProps extends Settings {
  /** A bucket of your own, in the stack's account and region. Default: a new one, which is retained. */
  readonly bucket?: IBucket;
}

/** All of Tallybird on AWS. A stack holds one: the CLI finds it by the stack's outputs. */
export class Tallybird extends Construct {
  readonly bucket: IBucket;
  readonly stateMachine: IStateMachine;
  readonly alarmTopic: ITopic;

  constructor(scope: Construct, id: string, { bucket: ownBucket, ...given }: TallybirdProps = {}) {
    super(scope, id);
    const settings = parseSettings(given);
    // These ids are part of the bucket's and the table's logical ids: a new id would replace them.
    const { bucket, deadLetters } = new Storage(this, 'Storage', ownBucket);
    const foundation = { bucket, deadLetters, settings };
    const batch = new Batch(this, 'Batch', foundation);
    const triggers = new Triggers(this, 'Triggers', foundation, batch.stateMachine);
    const stream = settings.stream ? new Stream(this, 'Stream', foundation) : undefined;
    const watches = [batch, triggers, stream].flatMap((part) => part?.watch ?? []);

    this.bucket = bucket;
    this.stateMachine = batch.stateMachine;
    this.alarmTopic = new Monitoring(this, 'Monitoring', foundation, watches).alarmTopic;
    const outputs = {
      [OUTPUTS.bucket]: bucket.bucketName,
      [OUTPUTS.stateMachineArn]: this.stateMachine.stateMachineArn,
      [OUTPUTS.alarmTopicArn]: this.alarmTopic.topicArn,
      [OUTPUTS.deadLetterQueueUrl]: deadLetters.queueUrl,
      ...(settings.jobFiles.length > 0 && { [OUTPUTS.ownJobs]: JSON.stringify(settings.ownJobs.jobs) }),
      ...stream?.outputs,
    };
    for (const [name, value] of Object.entries(outputs)) new CfnOutput(this, name, { value }).overrideLogicalId(name);
  }
}
