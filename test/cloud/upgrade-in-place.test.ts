import { CloudFormationClient, DescribeStackResourcesCommand } from '@aws-sdk/client-cloudformation';
import { expect, test } from 'vitest';
import { runCli } from '../support/cli.ts';
import { deploy } from './cdk.ts';
import { builtRelease, hasRelease } from './released.ts';
import { localResults } from './runs.ts';

const RELEASE = '6946c4d';
const SETTINGS = { stackName: 'InPlace', concurrency: 2 };

async function physicalIds() {
  const command = new DescribeStackResourcesCommand({ StackName: SETTINGS.stackName });
  const { StackResources } = await new CloudFormationClient().send(command);
  const kept = StackResources.filter(({ ResourceType }) => ResourceType !== 'AWS::CDK::Metadata');
  return Object.fromEntries(
    kept.map(({ LogicalResourceId, PhysicalResourceId }) => [LogicalResourceId, PhysicalResourceId]),
  );
}

test(`a stack of ${RELEASE} takes today's code, a question and tables with nothing replaced`, async ({ skip }) => {
  skip(!hasRelease, 'git\'s history lacks the releases, so no upgrade was tested; run "git fetch --unshallow"');
  const outputs = await deploy(SETTINGS, { env: process.env, cwd: await builtRelease(RELEASE) });
  const before = await physicalIds();
  expect(Object.keys(before).length).toBeGreaterThan(80);

  const added = { questions: JSON.stringify({ daily: { request: { last: '1d' } } }), tables: true };
  expect(await deploy({ ...SETTINGS, ...added }, { env: process.env })).toMatchObject(outputs);
  expect(await physicalIds()).toMatchObject(before);
  const { stdout, stderr } = await runCli([
    'run',
    'samples/tweets.jsonl',
    '--cloud',
    '--stack',
    SETTINGS.stackName,
    '--json',
  ]);
  expect(stdout && JSON.parse(stdout).results, stderr).toEqual(await localResults('samples/tweets.jsonl'));
});
