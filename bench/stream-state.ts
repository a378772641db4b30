// The real command on a state with many accounts. It is killed several times and must stay exact: [accounts]
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { formatBytes, formatCount } from '../shared/text/quantities.ts';
import { blueskyPost, didOf, jetstreamLine } from './data/bluesky.ts';
import { earlierTotals } from './data/totals.ts';
import { hardware, measure, printHeader, printRow } from './support/measure.ts';
import { PEAK_BYTES } from './support/peak.ts';

const ACCOUNTS = Number(process.argv[2] ?? 20_000_000);
const LINES_AT_ONCE = 250;
const START_MS = Date.UTC(2020, 0, 1);
const STATE = '.cache/bench/stream-state';
const TOTALS = join(STATE, 'totals');

/** Runs inside the stream's process. It reports often, because a process that is killed can report nothing. */
const REPORTER = `${PEAK_BYTES}
const report = () => console.error('peak', peakBytes());
setInterval(report, 100).unref();
process.on('exit', report);`;

/** The posts are a millisecond apart. Every other one is by a new account, and the rest follow Zipf's law. */
function postAt(number: number) {
  const evenlySpread = (number * 0.618_033_988_7) % 1;
  const account = number % 2 ? Math.floor(ACCOUNTS ** evenlySpread) - 1 : ACCOUNTS + number / 2;
  return { account, post: blueskyPost(number, account, START_MS + number) };
}

/** Pipes posts into the command as fast as it takes them until `isOver`. Then it ends the pipe, or kills the command. */
async function feed(from: number, isOver: (posts: number) => boolean, isKilled: boolean) {
  const args = ['dist/cli.cjs', 'stream', '-', '--state', STATE, '--keep-windows', '10m', '--json', '--top', '1'];
  const reporter = `data:text/javascript,${encodeURIComponent(REPORTER)}`;
  const child = spawn(process.execPath, ['--import', reporter, ...args], { stdio: ['pipe', 'ignore', 'pipe'] });
  const ended = once(child, 'close');
  const startedMs = performance.now();
  let [posts, peakBytes, stallMs] = [0, 0, 0];
  createInterface(child.stderr).on('line', (line) => {
    if (line.startsWith('peak ')) peakBytes = Number(line.slice(5));
    else if (!line.startsWith('Counted')) console.error(line);
  });
  for (; !isOver(posts); posts += LINES_AT_ONCE) {
    const lines = Array.from({ length: LINES_AT_ONCE }, (_, line) => jetstreamLine(postAt(from + posts + line).post));
    const offeredMs = performance.now();
    await new Promise((taken) => child.stdin.write(lines.join(''), taken));
    // The first few thousand posts wait for Node to start.
    if (posts > 5000) stallMs = Math.max(stallMs, performance.now() - offeredMs);
  }
  const postsPerSecond = (posts / (performance.now() - startedMs)) * 1000;
  if (isKilled) child.kill('SIGKILL');
  else child.stdin.end();
  assert.deepEqual(await ended, isKilled ? [null, 'SIGKILL'] : [0, null]);
  return { posts, postsPerSecond, peakBytes, stallMs };
}

function top(kind: 'users' | 'hashtags', rows: number) {
  const command = [process.execPath, 'dist/cli.cjs', 'top', kind, '--state', STATE, '--top', `${rows}`, '--json'];
  const { stdout, seconds } = measure(command);
  const { stats, results } = JSON.parse(stdout);
  const counts = results[kind].map((row: Record<string, unknown>) => [row.userId ?? row.hashtag, row.count]);
  return { posts: stats.posts as number, counts, seconds };
}

/** The right answer, counted with none of the product's code. */
const expected = { posts: 0, users: new Map<string, number>(), hashtags: new Map<string, number>() };

/** Checks both rankings against the number of posts that the state says it holds. Returns the slower one's time. */
function secondsOfExactTop(rows: number): number {
  const found = { users: top('users', rows), hashtags: top('hashtags', rows) };
  for (; expected.posts < found.users.posts; expected.posts++) {
    const { account, post } = postAt(expected.posts);
    if (account < ACCOUNTS) expected.users.set(didOf(account), (expected.users.get(didOf(account)) ?? 1) + 1);
    for (const tag of post.hashtags) expected.hashtags.set(tag, (expected.hashtags.get(tag) ?? 0) + 1);
  }
  for (const kind of ['users', 'hashtags'] as const) {
    const ranked = [...expected[kind]].sort(([a, x], [b, y]) => y - x || (a < b ? -1 : 1));
    assert.deepEqual(found[kind].counts, ranked.slice(0, rows));
  }
  return Math.max(found.users.seconds, found.hashtags.seconds);
}

function layerFiles(): { name: string; size: number }[] {
  const folder = join(TOTALS, 'layers');
  const sizeOf = (name: string) => statSync(join(folder, name), { throwIfNoEntry: false })?.size ?? 0;
  return readdirSync(folder).map((name) => ({ name, size: sizeOf(name) }));
}

const isCompacting = () => layerFiles().some(({ name, size }) => name.endsWith('.data.tmp') && size > 1e6);

const RUNS: [ending: string, isOver: (posts: number) => boolean][] = [
  ['a kill while all layers are joined', isCompacting],
  ['a kill after that is done', (posts) => posts >= 600_000],
  ['a kill in a later compaction', (posts) => posts >= 300_000 && isCompacting()],
  ['the end of the pipe', (posts) => posts >= 600_000],
];

rmSync(STATE, { recursive: true, force: true });
await feed(0, () => true, false);
cpSync((await earlierTotals(ACCOUNTS)).folder, TOTALS, { recursive: true });
const bytes = layerFiles().reduce((sum, { size }) => sum + size, 0);
console.log(`${hardware()}; ${formatCount(ACCOUNTS)} accounts in ${formatBytes(bytes)} at the start`);
printHeader('a run that ends in', 'posts', 'a second', 'peak MB', 'longest stall, ms', 'top 100, s', 'top 1,000, s');
for (const [ending, isOver] of RUNS) {
  const from = expected.posts;
  const isKilled = ending.startsWith('a kill');
  const { posts, postsPerSecond, peakBytes, stallMs } = await feed(from, isOver, isKilled);
  const figures = [posts, postsPerSecond, peakBytes / 1e6, stallMs].map((value) => formatCount(Math.round(value)));
  printRow(ending, ...figures, ...[100, 1000].map((rows) => secondsOfExactTop(rows).toFixed(2)));
  if (!isKilled) assert.equal(expected.posts, from + posts);
}
console.log('\nThe rankings of accounts and hashtags were exact after each run.');
rmSync(STATE, { recursive: true });
