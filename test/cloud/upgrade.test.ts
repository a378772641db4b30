import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { asTweet, somePosts } from '../stream/support/posts.ts';
import { CLI } from '../support/cli.ts';
import { jsonLines, tempFolder } from '../support/files.ts';
import { someTweets } from '../support/random-tweets.ts';
import { deploy } from './cdk.ts';
import { builtRelease, hasRelease, RELEASE } from './released.ts';
import { contentsOf, eventually, localResults } from './runs.ts';

const SETTINGS = { stackName: 'Upgraded', concurrency: 2, schedule: false };
const ON_STACK = ['--cloud', '--stack', SETTINGS.stackName];
const HOUR_MS = 3_600_000;

async function jsonOf(cli, ...args) {
  return (await promisify(execFile)(process.execPath, [cli, ...args, '--json'], { maxBuffer: 2 ** 26 })).stdout;
}
const linesOf = async (...args) => (await jsonOf(...args)).split('\n').slice(0, -1).map(JSON.parse);

async function streamCounts(cli, ...where) {
  const top = (kind, ...flags) => linesOf(cli, 'top', kind, '--top', 'all', ...flags, ...where);
  const totals = async (...args) => (await top(...args))[0].results;
  return {
    windows: await top('windows', '--last', '1000'),
    users: await totals('users'),
    hashtags: await totals('hashtags', '--lang', 'es,en'),
  };
}

test(`results, totals and windows are whole after today's stack is deployed over ${RELEASE}`, async ({ skip }) => {
  skip(
    !hasRelease,
    `git's history lacks the release ${RELEASE}, so no upgrade was tested; run "git fetch --unshallow"`,
  );
  const release = await builtRelease();
  const releasedCli = join(release, 'dist/cli.cjs');
  const posts = somePosts(600, { users: 50, tags: 20 });
  const later = posts.map((post) => ({ ...post, id: `1${post.id}000`, timeMs: post.timeMs + HOUR_MS }));
  const folder = tempFolder({
    'tweets.jsonl': jsonLines(someTweets(300)),
    'before.jsonl': jsonLines(posts.map(asTweet)),
    'after.jsonl': jsonLines(later.map(asTweet)),
  });
  const state = ['--state', join(folder, 'state')];
  /** Sends a file to the stack, and counts it on this machine too. Returns what both should hold afterwards. */
  const replay = async (cli, name, postsInAll) => {
    await jsonOf(cli, 'stream', join(folder, name), ...ON_STACK);
    await jsonOf(cli, 'stream', join(folder, name), ...state);
    await eventually(async () =>
      expect((await linesOf(cli, 'top', 'users', ...ON_STACK))[0].stats.posts).toBe(postsInAll),
    );
    return streamCounts(cli, ...state);
  };

  const oldOutputs = await deploy(SETTINGS, { env: process.env, cwd: release });
  const run = [join(folder, 'tweets.jsonl'), '--lang', 'es', '--jobs', 'filter,bigrams,hashtags,retweets'];
  const oldSummary = await jsonOf(releasedCli, 'run', ...run, ...ON_STACK);
  const { output } = JSON.parse(oldSummary).request;
  const oldResults = await contentsOf(output);
  const oldCounts = await replay(releasedCli, 'before.jsonl', 600);
  expect(Math.min(oldCounts.windows.length, oldCounts.users.users.length)).toBeGreaterThan(3);
  expect(await streamCounts(releasedCli, ...ON_STACK)).toEqual(oldCounts);

  expect(await deploy(SETTINGS, { env: process.env })).toMatchObject(oldOutputs);

  expect(await contentsOf(output)).toEqual(oldResults);
  const oldRunName = output.split('/').at(-2);
  await jsonOf(CLI, 'runs', oldRunName, '--stack', SETTINGS.stackName, '--out', join(folder, 'fetched'));
  expect(readFileSync(join(folder, 'fetched/summary.json'), 'utf8')).toBe(oldSummary);
  const { results, stats } = JSON.parse(await jsonOf(CLI, 'run', ...run, ...ON_STACK));
  expect(results).toEqual(await localResults(...run));
  // Only today's code writes this field, and it must not have taken the release's partials for its own.
  expect(stats).toMatchObject({ selected: expect.any(Number), reusedBytes: 0 });

  expect(await streamCounts(CLI, ...ON_STACK)).toMatchObject(oldCounts);
  const newCounts = await replay(CLI, 'after.jsonl', 1200);
  expect(newCounts.windows.length).toBeGreaterThan(oldCounts.windows.length);
  expect(await streamCounts(CLI, ...ON_STACK)).toEqual(newCounts);
});
