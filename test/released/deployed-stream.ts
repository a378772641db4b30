import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished } from 'vitest';
import { startTable } from '../stream/support/aws.ts';
import { listening } from '../stream/support/loopback.ts';
import { invokeBundle } from '../support/lambda.ts';
import { startS3 } from '../support/s3.ts';

const RULES = JSON.stringify({ windowMs: 86_400_000, slideMs: 43_200_000, latenessMs: 5000, alertThreshold: 4 });
const OUTPUTS = {
  BucketName: 'bucket',
  StreamName: 'posts',
  TableName: 'table',
  WindowRules: RULES,
  RunningTotals: 'true',
};

/** The built stream handlers, around a local table and bucket, and a stand-in for CloudFormation and SNS. */
export async function deployedStream() {
  const [{ table, endpoint }, s3] = [await startTable(), await startS3()];
  onTestFinished(s3.stop);
  const alerts = [];
  const outputs = Object.entries(OUTPUTS)
    .map(([key, value]) => `<member><OutputKey>${key}</OutputKey><OutputValue>${value}</OutputValue></member>`)
    .join('');
  const services = createServer(async (request, response) => {
    const message = new URLSearchParams(await text(request)).get('Message');
    if (message) alerts.push(JSON.parse(message));
    const stacks = `<DescribeStacksResult><Stacks><member><Outputs>${outputs}</Outputs></member></Stacks></DescribeStacksResult>`;
    response.end(`<R>${message ? '<PublishResult/>' : stacks}</R>`);
  });
  const env = {
    ...s3.env,
    AWS_ENDPOINT_URL: await listening(services),
    AWS_ENDPOINT_URL_DYNAMODB: endpoint,
    TALLYBIRD_BUCKET: 'bucket',
    TALLYBIRD_TABLE: 'table',
    TALLYBIRD_ALERT_TOPIC_ARN: 'arn',
    TALLYBIRD_WINDOW_RULES: RULES,
    TALLYBIRD_TOTALS: 'true',
  };
  const invoke = async (name, event) => expect((await invokeBundle(name, event, env)).error).toBeUndefined();
  return {
    table,
    s3,
    env,
    alerts,
    consume: (Records) => invoke('stream-consumer', { Records }),
    compact: () => invoke('stream-compactor', { time: new Date().toISOString() }),
  };
}

/** What `tallybird top` answers, when `runCli` runs it. */
export async function topAnswers(runCli, where, env = {}) {
  const top = async (words) => {
    const { status, stdout, stderr } = await runCli(['top', ...words.split(' '), ...where, '--json'], { env });
    expect(status, stderr).toBe(0);
    return stdout.trim().split('\n').map(JSON.parse);
  };
  const questions = ['hashtags --top all', 'users --lang en,es --top 3', 'windows --top all'];
  return Object.fromEntries(await Promise.all(questions.map(async (words) => [words, await top(words)])));
}
