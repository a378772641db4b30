// How long the explorer takes to answer a click. CPU time is the server's, and needs Linux.
// [--posts 200000] [--runs 5] [--input FILE] [--memory 1000MB]
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, statSync } from 'node:fs';
import { parseArgs } from 'node:util';
import type { Answer } from '../cli/explore/explorer.ts';
import type { ViewMessage } from '../cli/explore/server.ts';
import { formatBytes } from '../shared/text/quantities.ts';
import { dataFile } from './data/files.ts';
import { tweetLines } from './data/tweets.ts';
import { hardware, printHeader, printRow } from './support/measure.ts';

const { values: flags } = parseArgs({
  options: {
    posts: { type: 'string', default: '200000' },
    runs: { type: 'string', default: '5' },
    input: { type: 'string' },
    memory: { type: 'string', default: '1000MB' },
  },
});

function* firstTweets(): Generator<string> {
  let left = Number(flags.posts);
  for (const line of tweetLines(1)) {
    yield line;
    if (--left === 0) return;
  }
}

const input = flags.input ?? (await dataFile(`${flags.posts}-explored.jsonl`, Infinity, firstTweets));
const server = spawn(process.execPath, ['dist/cli.cjs', 'explore', input, '--no-open', '--memory', flags.memory], {
  stdio: ['ignore', 'pipe', 'inherit'],
});
const opening = new URL(String(await once(server.stdout, 'data')).trim());

function cpuSeconds(): number {
  const [user, system] = readFileSync(`/proc/${server.pid}/stat`, 'utf8').split(' ').slice(13, 15);
  return (Number(user) + Number(system)) / 100;
}

async function view(query: string) {
  const [startedMs, cpuBefore] = [performance.now(), cpuSeconds()];
  const text = await (await fetch(new URL(`view${query}`, opening))).text();
  const messages: ViewMessage[] = text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const last = messages.at(-1)!;
  if (!('answer' in last)) throw new Error(JSON.stringify(last));
  const reports = messages.filter((message) => 'progress' in message).length;
  return { ...last, reports, seconds: (performance.now() - startedMs) / 1000, cpu: cpuSeconds() - cpuBefore };
}

async function time(click: string, query: string, runs = Number(flags.runs)) {
  const all = [];
  while (all.length < runs) all.push(await view(query));
  const median = (numbers: number[]) => numbers.sort((a, b) => a - b)[runs >> 1]!.toFixed(2);
  const [{ answer, reports }] = all as [(typeof all)[number]];
  printRow(
    click,
    answer.selected!,
    median(all.map(({ seconds }) => seconds)),
    median(all.map(({ cpu }) => cpu)),
    reports,
  );
  return answer;
}

function leaderOf({ report }: Answer, job: string) {
  const [panel] = report.sections.find(({ id }) => id === job)!.panels;
  return ('bars' in panel! ? panel.bars[0] : undefined)!;
}

try {
  console.log(`${formatBytes(statSync(input).size)} on ${hardware()}`);
  printHeader('Click', 'Posts', 'Seconds', 'CPU seconds', 'Reports of progress');
  const first = await time('The first view', opening.search, 1);
  for (const job of ['hashtags', 'words', 'users']) await time(`The first of ${job}`, leaderOf(first, job).links!.only);
  const word = encodeURIComponent(leaderOf(first, 'words').label);
  await time('A search', `${opening.search}&match-all=${word}`);
  await time(
    'A period',
    `${opening.search}&from=${encodeURIComponent(first.periods[first.periods.length >> 1]!.from)}`,
  );
  await time('Leaving out a hashtag', leaderOf(first, 'hashtags').links!.without!);
  await time('Comparing the kinds', `${opening.search}&group=kind&compare=`);
  await time('A panel of the kinds', `${opening.search}&rank=kind`);
  await time('Following a term', `${opening.search}&track=${word}`);
  await time('More posts', first.morePosts!);
  await time('Looking for clusters', `${opening.search}&jobs=clusters`, 1);
  const peakKb = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${server.pid}/status`, 'utf8'))![1];
  console.log(`\n${first.notes.at(-1)} The process took up to ${formatBytes(Number(peakKb) * 1024)}.`);
} finally {
  server.kill('SIGINT');
}
