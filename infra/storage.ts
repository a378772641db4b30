import { Duration, RemovalPolicy } from 'aws-cdk-lib';
import type { IKey } from 'aws-cdk-lib/aws-kms';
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
import type { ValidSettings } from './settings.ts';

const LIFETIME_DAYS = [
  [PREFIXES.work, WORK_LIFETIME_DAYS],
  [PREFIXES.partials, PARTIAL_LIFETIME_DAYS],
  [PREFIXES.uploads, UPLOAD_LIFETIME_DAYS],
] as const;

/** The bucket and the dead-letter queue. */
export class Storage extends Construct {
  readonly bucket: IBucket;
  readonly deadLetters: Queue;

  constructor(scope: Construct, id: string, settings: ValidSettings, ownBucket?: IBucket, encryptionKey?: IKey) {
    super(scope, id);
    // A team's own bucket gets no lifecycle rules: they could expire data that was there first.
    ownBucket?.enableEventBridgeNotification();
    this.bucket = ownBucket ?? this.newBucket(settings, encryptionKey);
    this.deadLetters = new Queue(this, 'DeadLetters', {
      retentionPeriod: Duration.days(14),
      encryption: QueueEncryption.SQS_MANAGED,
      enforceSSL: true,
    });
    acknowledge(this.deadLetters, 'SQS3', 'This is the dead-letter queue.');
  }

  private newBucket({ prefix, removalPolicy }: ValidSettings, encryptionKey?: IKey): Bucket {
    const bucket = new Bucket(this, 'Bucket', {
      blockPublicAccess: BlockPublicAccess.BLOCK_ALL,
      // Without a bucket key, each range that a mapper reads would be a billed call to KMS.
      ...(encryptionKey ? { encryptionKey, bucketKeyEnabled: true } : { encryption: BucketEncryption.S3_MANAGED }),
      enforceSSL: true,
      removalPolicy,
      // CloudFormation cannot delete a bucket that holds anything.
      autoDeleteObjects: removalPolicy === RemovalPolicy.DESTROY,
      lifecycleRules: [
        ...LIFETIME_DAYS.map(([folder, days]) => ({ prefix: prefix + folder, expiration: Duration.days(days) })),
        // A join that is redriven goes on with the uploads that it began.
        { abortIncompleteMultipartUploadAfter: Duration.days(WORK_LIFETIME_DAYS) },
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
