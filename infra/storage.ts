import { Duration, RemovalPolicy } from 'aws-cdk-lib';
import { BlockPublicAccess, Bucket, BucketEncryption, type CfnBucket, type IBucket } from 'aws-cdk-lib/aws-s3';
import { Queue, QueueEncryption } from 'aws-cdk-lib/aws-sqs';
import { Construct } from 'constructs';
import {
  PARTIAL_LIFETIME_DAYS,
  PREFIXES,
  UPLOAD_LIFETIME_DAYS,
  WORK_LIFETIME_DAYS,
} from '../shared/deployment/names.ts';
import { acknowledge } from './access.ts';

const LIFETIME_DAYS = [
  [PREFIXES.work, WORK_LIFETIME_DAYS],
  [PREFIXES.partials, PARTIAL_LIFETIME_DAYS],
  [PREFIXES.uploads, UPLOAD_LIFETIME_DAYS],
] as const;

/** The bucket and the dead-letter queue. */
export class Storage extends Construct {
  readonly bucket: IBucket;
  readonly deadLetters: Queue;

  constructor(scope: Construct, id: string, ownBucket: IBucket | undefined) {
    super(scope, id);
    // A team's own bucket gets no lifecycle rules: they could expire data that was there first.
    ownBucket?.enableEventBridgeNotification();
    this.bucket = ownBucket ?? this.newBucket();
    this.deadLetters = new Queue(this, 'DeadLetters', {
      retentionPeriod: Duration.days(14),
      encryption: QueueEncryption.SQS_MANAGED,
      enforceSSL: true,
    });
    acknowledge(this.deadLetters, 'SQS3', 'This is the dead-letter queue.');
  }

  private newBucket(): Bucket {
    const bucket = new Bucket(this, 'Bucket', {
      blockPublicAccess: BlockPublicAccess.BLOCK_ALL,
      encryption: BucketEncryption.S3_MANAGED,
      enforceSSL: true,
      removalPolicy: RemovalPolicy.RETAIN,
      lifecycleRules: [
        ...LIFETIME_DAYS.map(([prefix, days]) => ({ prefix, expiration: Duration.days(days) })),
        { abortIncompleteMultipartUploadAfter: Duration.days(7) },
      ],
    });
    // Set on the resource itself: the construct's own switch deploys one more Lambda to do it.
    (bucket.node.defaultChild as CfnBucket).notificationConfiguration = {
      eventBridgeConfiguration: { eventBridgeEnabled: true },
    };
    acknowledge(
      bucket,
      'S1',
      'Access logs need a second bucket and grow with every range read; bring your own bucket to have them.',
    );
    return bucket;
  }
}
