import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { until } from '../../stream/support/loopback.ts';
import { mastodonServer, sse } from '../../stream/support/networks.ts';
import { asTweet, naiveTotals, naiveWindows, rulesOf, somePosts, toot } from '../../stream/support/posts.ts';
import { runCli, startCli } from '../../support/cli.ts';
import { jsonLines, tempFolder } from '../../support/files.ts';

const QUICK = ['--window', '200ms', '--slide', '100ms', '--json'];
const posts = somePosts(240);
const windowsIn = (text) => text.split('\n').slice(0, -1).map(JSON.parse);
const withPosts = () => tempFolder({ 'posts.jsonl': jsonLines(posts.map(asTweet)) });

function start(args, options) {
  const started = startCli(args, options);
  onTestFinished(() => started.child.kill('SIGKILL'));
  return started;
}

test('a paced replay that is killed twice resumes with nothing lost or counted twice', async () => {
  const cwd = withPosts();
  const args = ['stream', 'posts.jsonl', '--state', 'state', '--out', 'out', '--json'];
  const printed = [];
  for (const signal of ['SIGKILL', 'SIGINT']) {
    const { child, output, done } = start([...args, '--speed', '30'], { cwd });
    await until(() => expect(windowsIn(output.stdout).length > 1 || child.exitCode === 0).toBe(true));
    child.kill(signal);
    printed.push(...windowsIn((await done).stdout));
  }
  const last = await runCli(args, { cwd });
  expect(last.stderr).toBe('Counted in all 240 posts\n');
  printed.push(...windowsIn(last.stdout));
  const expected = naiveWindows(posts);
  // A window that a kill repeats is the same window.
  expect([...new Set(printed.map((window) => JSON.stringify(window)))].map(JSON.parse)).toMatchObject(expected);
  const files = readdirSync(`${cwd}/out`).map((name) => JSON.parse(readFileSync(`${cwd}/out/${name}`, 'utf8')));
  expect(files).toMatchObject(expected.map((window) => ({ version: 1, ...window })));

  const top = async (...rest) => (await runCli(['top', ...rest, '--state', 'state'], { cwd })).stdout;
  const { hashtags } = naiveTotals(posts);
  expect(JSON.parse(await top('hashtags', '--json')).results).toEqual({ hashtags });
  const [{ userId, handle, count }] = naiveTotals(posts, 'es').users;
  expect(await top('users', '--lang', 'es', '--top', '1')).toMatch(
    new RegExp(`^Most active users: Spanish\n.*\n +${userId} +${handle} +${count}\n\nOf 240 posts\n$`),
  );
  expect(windowsIn(await top('windows', '--last', '3', '--json'))).toMatchObject(expected.slice(-3));
});

test('tables show hashtags, languages per window and per slide, mapped names and alerts', async () => {
  const cwd = withPosts();
  writeFileSync(`${cwd}/map.tsv`, '\ufeffISO 639-2\tISO 639-1\tName\r\nspa\tes\tSpanish; Castilian\tespagnol\r\n');
  const flags = ['--window', '60s', '--slide', '20s', '--alert', '50', '--language-map', 'map.tsv'];
  const { stdout } = await runCli(['stream', '-', ...flags], { cwd, input: readFileSync(`${cwd}/posts.jsonl`) });
  const { hashtags, languages, slide } = naiveWindows(posts, rulesOf({ window: '60s', slide: '20s' }))[2];
  const [heading, titles, , first, second] = stdout.split('\n\n')[2].split('\n');
  expect(heading).toBe('2019-07-03 06:30:00 to 06:31:00 UTC, 240 posts');
  expect(titles.split(/ {2,}/)).toEqual(['Hashtags', 'Languages', 'Languages, last 20s']);
  expect(first.trim().split(/ +/).join(' ')).toBe(
    `tág0 ${hashtags[0].count} English ${languages[0].count} English ${slide.languages[0].count}`,
  );
  expect(second).toContain('Spanish; Castilian');
  expect(stdout).toContain(`alert #tág0: ${hashtags[0].count} in the window to 06:31:00\n`);
});

test('one line on an open pipe closes its windows, and the live page shows them', async () => {
  const { child, output, done } = start(['stream', '-', ...QUICK, '--serve']);
  child.stdin.write('1234567\tthe #LanternFest starts\n');
  await until(() => expect(windowsIn(output.stdout)).toHaveLength(2));
  const page = await fetch(/http:\S+/.exec(output.stderr)[0]);
  expect(await page.text()).toContain('lanternfest');
  child.kill('SIGINT');
  expect(await done).toMatchObject({ status: 0, stderr: expect.stringContaining('Counted 1 post\n') });
});

test('a watched folder and a Mastodon server count together, and the state inside the folder is not read', async () => {
  const cwd = tempFolder({ 'in/a.txt': '1234567\tfrom a #file\n' });
  const { url, requests } = await mastodonServer((response) => response.write(sse('update', toot(1, ['toot']))));
  const env = { MASTODON_TOKEN: 'secret' };
  const { child, output, done } = start(['stream', 'in', url, ...QUICK, '--state', 'in/state'], { cwd, env });
  await until(() => expect(output.stdout).toContain('"file"'));
  await until(() => expect(output.stdout).toContain('"toot"'));
  const rival = await runCli(['stream', 'in', ...QUICK, '--state', 'in/state'], { cwd });
  expect(rival).toMatchObject({ status: 2, stderr: expect.stringContaining(`process ${child.pid} is using`) });
  child.kill('SIGTERM');
  expect(await done).toMatchObject({ status: 0, stderr: 'Counted in all 2 posts\n' });
  expect(requests[0].authorization).toBe('Bearer secret');
});

test.each([
  ['stream - --cloud --window 1m', '--window is a stack setting'],
  ['top users', 'give either --state <folder> or --cloud'],
  ['top users --state none', 'none: holds no stream'],
  ['top windows --state none --lang es', '--lang cannot split stored windows'],
])('"%s" is refused', async (command, message) => {
  const result = await runCli(command.split(' '), { cwd: tempFolder() });
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
