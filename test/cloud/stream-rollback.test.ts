import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { readTotals, readWindows } from '../../cli/api.ts';
import { DynamoTable } from '../../shared/stream/dynamodb/dynamo.ts';
import { createKinesisClient, putEnvelopes } from '../../shared/stream/kinesis/kinesis.ts';
import { envelopeOf } from '../stream/support/aws.ts';
import { asked, crowd, timedTweets } from '../stream/support/jobs.ts';
import { naiveWindows, rulesOf, T0 } from '../stream/support/posts.ts';
import { runCli } from '../support/cli.ts';
import { jsonLines, tempFolder } from '../support/files.ts';
import { deploy } from './cdk.ts';
import { builtRelease, hasRelease } from './released.ts';
import { eventually } from './runs.ts';

const RELEASE = '6946c4d';
const [stack, JOB_FILE] = ['RolledBack', 'examples/emoji.mjs'];
const SETTINGS = { stackName: stack, concurrency: 2, schedule: false, window: '20s', alert: 5 };
const REQUEST = { jobs: ['words', 'rising', 'emoji'], alertScore: 25, where: ['followers>=3'] };

test(`a stack runs the jobs as this machine does, and ${RELEASE} goes on from all that it has written`, async ({
  skip,
}) => {
  skip(!hasRelease, 'git\'s history lacks the releases, so no rollback was tested; run "git fetch --unshallow"');
  const release = await builtRelease(RELEASE);
  const tweets = [...timedTweets(200, 1, 40), ...crowd('storm', 9, T0 + 39_999)];
  const folder = tempFolder({ 'tweets.jsonl': jsonLines(tweets) });
  const [file, state] = [join(folder, 'tweets.jsonl'), join(folder, 'state')];
  const settings = { ...SETTINGS, jobFiles: JSON.stringify([JOB_FILE]), streamRequest: JSON.stringify(REQUEST) };
  const { StreamName, TableName, WindowsKey } = await deploy(settings, { env: process.env });

  const here = ['--state', state, '--window', '20s', '--alert', '5', '--jobs', 'words,rising', '--alert-score', '25'];
  const toStack = ['stream', file, '--cloud', '--stack', stack];
  expect((await runCli(toStack)).stderr).toContain('runs your job "emoji": give the deployed file with --job-file');
  for (const args of [['stream', file, ...here], toStack])
    expect(await runCli([...args, '--job-file', JOB_FILE])).toMatchObject({ status: 0 });
  const local = await readWindows({ state });
  expect(local.at(-1)).toMatchObject({ risingAlerts: [{ hashtag: 'storm' }], results: { emoji: [{ emoji: '😀' }] } });
  await eventually(async () => expect(await readWindows({ stack })).toEqual(local));
  await eventually(async () =>
    expect(await readTotals('users', { stack })).toEqual(await readTotals('users', { state })),
  );
  const [finished] = await new DynamoTable(TableName).get([{ pk: WindowsKey, sk: local[0].start }]);
  expect(finished).toMatchObject({ posts: local[0].posts, hashtags: local[0].hashtags });

  await deploy(SETTINGS, { env: process.env, cwd: release });

  // Records of the new producers are still in Kinesis after a rollback. These add to the same panes and alerts.
  const { posts, questions } = asked({ jobs: ['words'] }, tweets);
  await putEnvelopes(createKinesisClient(), StreamName, envelopeOf(posts, questions));
  async function releasedTop(kind) {
    const args = [join(release, 'dist/cli.cjs'), 'top', kind, '--cloud', '--stack', stack, '--top', 'all', '--json'];
    return (await promisify(execFile)(process.execPath, args)).stdout.trim().split('\n').map(JSON.parse);
  }
  const stats = { posts: 2 * tweets.length, late: 0, setAside: 0 };
  await eventually(async () => expect(await releasedTop('hashtags')).toMatchObject([{ stats }]));
  const windows = await releasedTop('windows');
  expect(windows).toMatchObject(naiveWindows([...posts, ...posts], rulesOf(SETTINGS)));
  // Only the released consumer writes a window without results.
  expect(windows.filter(({ results }) => results)).toEqual([]);
});
