import { RemovalPolicy } from 'aws-cdk-lib';
import { Vpc } from 'aws-cdk-lib/aws-ec2';
import { SqsQueue } from 'aws-cdk-lib/aws-events-targets';
import { Key } from 'aws-cdk-lib/aws-kms';
import { Bucket } from 'aws-cdk-lib/aws-s3';
import { Queue } from 'aws-cdk-lib/aws-sqs';
import { Tallybird } from '../../infra/tallybird.ts';

/** The construct as a team with its own archive, key and network would use it. */
export function everyProp(stack) {
  const archive = new Bucket(stack, 'Archive');
  const construct = new Tallybird(stack, 'Trends', {
    prefix: 'team/trends',
    encryptionKey: new Key(stack, 'Key'),
    vpc: new Vpc(stack, 'Network', { natGateways: 1 }),
    removalPolicy: RemovalPolicy.DESTROY,
    readLocations: [archive.s3UrlForObject('posts/')],
    writeLocations: [archive.s3UrlForObject('reports'), 'totals/'],
    tables: true,
    questions: {
      'daily-news': {
        input: archive.s3UrlForObject('posts/{yyyy}/{MM}/{dd}/'),
        request: { last: '1d', jobs: ['hashtags', 'accounts', 'entities'], where: ['likes<5'] },
        schedule: 'cron(0 3 * * ? *)',
      },
      byHand: { input: 'input/{yyyy}/', request: { jobs: ['words'] }, schedule: false },
    },
  });
  const target = new SqsQueue(new Queue(stack, 'Finished'));
  construct.onRunFinished('Failed', { target, eventPattern: { detail: { status: ['failed'] } } });
  return construct;
}
