import { expect, onTestFinished, test } from 'vitest';
import { jetstreamServer } from '../stream/support/networks.ts';
import { runCli, startCli } from '../support/cli.ts';
import { jsonLines, tempFolder } from '../support/files.ts';
import { tweet } from '../support/tweets.ts';
import { open, rowsIn } from './pages.ts';

const ADDRESS = /http:\/\/127\.0\.0\.1:\d+\//;
const RULES = ['--window', '10s', '--slide', '10s', '--alert', '3'];
const LATEST = [
  ['#owls alert', '3'],
  ['#larks', '1'],
];

/** A folder with two windows of posts. */
function postsFolder() {
  const posts = [
    [1, 'owls'],
    [11, 'owls'],
    [12, 'owls'],
    [13, 'larks'],
    [14, 'owls'],
  ].map(([second, tag]) =>
    tweet({ id: String(second), tags: [tag], lang: 'es', timestamp_ms: String(Date.UTC(2024, 4, 11, 19, 0, second)) }),
  );
  return tempFolder({ 'posts.jsonl': jsonLines(posts) });
}

async function serve(args, cwd) {
  const { child, output, done } = startCli([...args, '--serve'], { cwd });
  onTestFinished(() => void child.kill('SIGKILL'));
  await expect.poll(() => output.stderr).toMatch(ADDRESS);
  return { child, done, url: ADDRESS.exec(output.stderr)[0] };
}

const statusOf = (page) => expect.poll(() => page.getByRole('status').textContent());

test('stream --serve says that a replay has ended, and shows its windows until Ctrl-C', async () => {
  const { child, done, url } = await serve(['stream', 'posts.jsonl', ...RULES], postsFolder());
  const page = await open(url);
  await expect.poll(() => rowsIn(page, '#hashtags')).toEqual(LATEST);
  expect(await rowsIn(page, '#trend')).toEqual([
    ['19:00:10', '1', '0'],
    ['19:00:20', '3', '1'],
  ]);
  expect(await rowsIn(page, '#languages')).toEqual([['Spanish 100%', '4']]);
  await statusOf(page).toBe('Stream ended');
  await page.getByRole('button', { name: 'Earlier window' }).click();
  await expect.poll(() => rowsIn(page, '#hashtags')).toEqual([['#owls', '1']]);
  await page.getByRole('button', { name: 'To the end' }).click();
  await expect.poll(() => rowsIn(page, '#hashtags')).toEqual(LATEST);
  child.kill('SIGINT');
  await expect.poll(() => page.getByRole('slider').count()).toBe(0);
  expect((await done).stderr).not.toContain('error');
});

test('top windows --serve shows what a stream stored, and the page outlives a restart', async () => {
  const cwd = postsFolder();
  await runCli(['stream', 'posts.jsonl', ...RULES, '--state', 'state'], { cwd });
  const top = ['top', 'windows', '--state', 'state'];
  const { child, url } = await serve(top, cwd);
  const page = await open(url);
  await expect.poll(() => rowsIn(page, '#hashtags')).toEqual(LATEST);
  child.kill('SIGKILL');
  await statusOf(page).toBe('Disconnected');
  await serve([...top, '--port', new URL(url).port], cwd);
  await statusOf(page).toBe('Connected');
  await expect.poll(() => rowsIn(page, '#hashtags')).toEqual(LATEST);
});

test('after a restart with --state, the page has the stored windows and alerts, and names what it shows', async () => {
  const [cwd, args] = [postsFolder(), ['stream', 'posts.jsonl', ...RULES, '--state', 'state', '--lang', 'es']];
  await runCli([...args, '--jobs', 'users'], { cwd });
  const page = await open((await serve([...args, '--jobs', 'users'], cwd)).url);
  await statusOf(page).toBe('Stream ended');
  expect(await rowsIn(page, '#alerts')).toEqual([['#owls', '3', '19:00:20', 'latest']]);
  expect(await rowsIn(page, '#jobs')).toEqual([['@user7', '4']]);
  expect(await page.locator('.stepper .note').textContent()).toBe('Window 2 of 2');
  expect(await page.locator('.facts dd').allTextContents()).toEqual(['posts.jsonl', '--lang es', '3 uses in a window']);
  const top = await open((await serve(['top', 'windows', '--state', 'state'], cwd)).url);
  expect(await top.locator('.facts dd').allTextContents()).toEqual([
    'the state in state',
    '--lang es',
    '3 uses in a window',
  ]);
});

test('the page says while its source is down, and why', async () => {
  let [refusal, connected] = [undefined, undefined];
  const { url } = await jetstreamServer(
    ({ socket }) => {
      connected = socket;
    },
    () => refusal,
  );
  const page = await open((await serve(['stream', url])).url);
  await expect.poll(() => connected).toBeDefined();
  await statusOf(page).toBe('Connected');
  refusal = 503;
  connected.close();
  await statusOf(page).toBe('Source down');
  await expect.poll(() => page.locator('.faults').textContent()).toBe(`${url}/subscribe: answered 503`);
  refusal = undefined;
  await statusOf(page).toBe('Connected');
  expect(await page.locator('.faults').textContent()).toBe('');
});
