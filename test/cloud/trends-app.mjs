// A team's own CDK app: two questions over a bucket of its own, and a queue for the events.
import { App, CfnOutput, Stack } from 'aws-cdk-lib';
import { SqsQueue } from 'aws-cdk-lib/aws-events-targets';
import { Bucket } from 'aws-cdk-lib/aws-s3';
import { Queue } from 'aws-cdk-lib/aws-sqs';
import { Tallybird } from '../../dist/cdk.js';

const stack = new Stack(new App(), 'Trends');
const archive = new Bucket(stack, 'Archive');
const finished = new Queue(stack, 'Finished');
const schedule = 'rate(1 minute)';
new Tallybird(stack, 'Trends', {
  prefix: 'team/trends/',
  concurrency: 2,
  stream: false,
  schedule: false,
  readLocations: [archive.s3UrlForObject('posts/')],
  tables: true,
  questions: {
    daily: {
      input: archive.s3UrlForObject('posts/{yyyy}/{MM}/{dd}/'),
      request: { last: '1d', jobs: ['hashtags', 'timeline'], top: 'all' },
      schedule,
    },
    spanish: { input: archive.s3UrlForObject('posts/'), request: { jobs: ['users'], languages: ['es'] }, schedule },
  },
}).onRunFinished('Finished', { target: new SqsQueue(finished) });
new CfnOutput(stack, 'ArchiveName', { value: archive.bucketName });
new CfnOutput(stack, 'FinishedUrl', { value: finished.queueUrl });
