import { DeleteBucketPolicyCommand, ListBucketsCommand, S3Client } from '@aws-sdk/client-s3';
import {
  GetTopicAttributesCommand,
  ListTopicsCommand,
  SetTopicAttributesCommand,
  SNSClient,
} from '@aws-sdk/client-sns';
import {
  GetQueueAttributesCommand,
  ListQueuesCommand,
  SetQueueAttributesCommand,
  SQSClient,
} from '@aws-sdk/client-sqs';

function withoutTlsRule(policy) {
  const { Statement, ...rest } = JSON.parse(policy);
  return JSON.stringify({
    ...rest,
    Statement: Statement.filter(({ Condition }) => !Condition?.Bool?.['aws:SecureTransport']),
  });
}

/** The emulator speaks plain HTTP, which the TLS-only policies deny once it enforces IAM. The roles stay as they are. */
export async function allowPlainHttp(endpoint) {
  const config = { endpoint, credentials: { accessKeyId: 'test', secretAccessKey: 'test' }, region: 'us-east-1' };
  const [s3, sns, sqs] = [
    new S3Client({ ...config, forcePathStyle: true }),
    new SNSClient(config),
    new SQSClient(config),
  ];
  for (const { Name } of (await s3.send(new ListBucketsCommand())).Buckets)
    await s3.send(new DeleteBucketPolicyCommand({ Bucket: Name }));
  for (const { TopicArn } of (await sns.send(new ListTopicsCommand())).Topics ?? []) {
    const { Attributes } = await sns.send(new GetTopicAttributesCommand({ TopicArn }));
    await sns.send(
      new SetTopicAttributesCommand({
        TopicArn,
        AttributeName: 'Policy',
        AttributeValue: withoutTlsRule(Attributes.Policy),
      }),
    );
  }
  for (const QueueUrl of (await sqs.send(new ListQueuesCommand())).QueueUrls ?? []) {
    const { Attributes } = await sqs.send(new GetQueueAttributesCommand({ QueueUrl, AttributeNames: ['Policy'] }));
    await sqs.send(
      new SetQueueAttributesCommand({ QueueUrl, Attributes: { Policy: withoutTlsRule(Attributes.Policy) } }),
    );
  }
  for (const client of [s3, sns, sqs]) client.destroy();
}
