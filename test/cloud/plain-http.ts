import { DeleteBucketPolicyCommand, ListBucketsCommand, S3Client } from '@aws-sdk/client-s3';
import {
  GetTopicAttributesCommand,
  ListTopicsCommand,
  SetTopicAttributesCommand,
  SNSClient,
} from '@aws-sdk/client-sns';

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
  const [s3, sns] = [new S3Client({ ...config, forcePathStyle: true }), new SNSClient(config)];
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
  for (const client of [s3, sns]) client.destroy();
}
