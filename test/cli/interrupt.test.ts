import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { until } from '../stream/support/loopback.ts';
import { asTweet, naiveWindows, somePosts } from '../stream/support/posts.ts';
import { runCli, startCli } from '../support/cli.ts';
import { jsonLines, tempFolder } from '../support/files.ts';

const posts = somePosts(120);
const content = jsonLines(posts.map(asTweet));

/** Starts a command in a folder that holds `a.jsonl`, with a temporary folder of its own. */
function start(command, cwd = tempFolder({ 'a.jsonl': content })) {
  const scratch = tempFolder();
  const started = startCli(command.split(' '), { cwd, env: { TMPDIR: scratch } });
  onTestFinished(() => started.child.kill('SIGKILL'));
  return { ...started, cwd, leftBehind: () => readdirSync(scratch, { recursive: true }) };
}

test.each([
  ['SIGHUP', '-'],
  ['SIGHUP', 'fifo'],
  ['SIGQUIT', '-'],
])('%s ends a run that waits for %s, and leaves no temporary files', async (signal, input) => {
  const cwd = tempFolder();
  execFileSync('mkfifo', ['fifo'], { cwd });
  const { child, done, leftBehind } = start(`run ${input}`, cwd);
  await until(() => expect(leftBehind()).toHaveLength(3));
  child.kill(signal);
  expect((await done).status).not.toBe(0);
  expect(leftBehind()).toEqual([]);
});

test('a program that exits in the middle of a run leaves no temporary files', () => {
  const scratch = tempFolder();
  const program = `import { run } from '${new URL('../../dist/index.js', import.meta.url)}';
    await run({ input: ['samples/tweets.jsonl'] }, { onProgress: () => process.exit(7) });`;
  const { status } = spawnSync(process.execPath, ['--input-type=module', '-e', program], { env: { TMPDIR: scratch } });
  expect([status, readdirSync(scratch)]).toEqual([7, []]);
});

test('a run whose warnings nobody reads still prints its results and tidies up', async () => {
  const { child, done, leftBehind } = start('run a.jsonl a.jsonl --json');
  child.stderr.destroy();
  const { status, stdout } = await done;
  expect([status, JSON.parse(stdout).stats.records, leftBehind()]).toEqual([0, posts.length, []]);
});

test.each(['run a.jsonl --json', 'stream a.jsonl'])('"%s" ends quietly when its reader leaves', async (command) => {
  const { child, done, leftBehind } = start(command);
  child.stdout.destroy();
  expect(await done).toMatchObject({ status: 0, stderr: '' });
  expect(leftBehind()).toEqual([]);
});

test('a stream that stores its windows finishes when its reader leaves', async () => {
  const { child, done, cwd } = start('stream a.jsonl --out out --state state');
  child.stdout.destroy();
  expect(await done).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^warning: standard output was closed.*\nCounted in all 120 posts\n$/),
  });
  expect(readdirSync(`${cwd}/out`)).toHaveLength(naiveWindows(posts).length);
  const { stdout } = await runCli(['top', 'users', '--state', 'state', '--json'], { cwd });
  expect(JSON.parse(stdout).stats.posts).toBe(posts.length);
});

test('SIGHUP stops a live stream as Ctrl-C does, and frees its state', async () => {
  const { child, output, done, cwd } = start('stream - --state state --json');
  child.stdin.write(content);
  await until(() => expect(output.stdout).not.toBe(''));
  child.kill('SIGHUP');
  expect(await done).toMatchObject({ status: 0, stderr: expect.stringContaining('Counted in all') });
  expect(readdirSync(`${cwd}/state`)).not.toContain('lock');
});

test('Ctrl-C ends a run whose own job never returns', async () => {
  const job = `import { writeFileSync } from 'node:fs';
    export default { name: 'stuck', columns: ['never'], keys() { writeFileSync('started', ''); for (;;); } };`;
  const cwd = tempFolder({ 'a.jsonl': content, 'stuck.mjs': job });
  const { child, leftBehind } = start('run a.jsonl --job-file stuck.mjs --workers 1', cwd);
  await until(() => expect(readdirSync(cwd)).toContain('started'));
  child.kill('SIGINT');
  await until(() => expect(child.exitCode).toBe(130));
  expect(leftBehind()).toEqual([]);
});
