// Time and memory as the input grows: [--only growth,bigrams,planner] [--gigabytes 1] [--millions 30]
import { strictEqual } from 'node:assert';
import { createReadStream, rmSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { parseArgs } from 'node:util';
import { buildSync } from 'esbuild';
import { formatBytes, formatCount } from '../shared/text/quantities.ts';
import { dataFile } from './data/files.ts';
import { converted } from './data/forms.ts';
import { tweetLines } from './data/tweets.ts';
import { hardware, measureWithMemory, printHeader, printRow, tallybird } from './support/measure.ts';

const { values: flags } = parseArgs({
  options: {
    only: { type: 'string', default: 'growth,bigrams,planner' },
    gigabytes: { type: 'string', default: '1' },
    millions: { type: 'string', default: '30' },
  },
});
const OUT = resolve('.cache/bench/out');

function run(...args: string[]) {
  rmSync(OUT, { recursive: true, force: true });
  return measureWithMemory(tallybird(...args, '--out', OUT));
}

/** The default jobs on every language, which count the most keys. */
async function growth(): Promise<void> {
  const bytes = Number(flags.gigabytes) * 1e9;
  const once = await dataFile('tweets.jsonl', bytes, () => tweetLines(1));
  const inputs: [string, () => Promise<string>][] = [
    ['tweets', async () => once],
    ['the same ten times over', async () => converted(once, '10.jsonl', `cat${' "$1"'.repeat(10)}`)],
    ['ten times as many, vocabulary growing', () => dataFile('tweets.jsonl', bytes * 10, () => tweetLines(1))],
  ];
  printHeader('input', 'size', 'seconds', 'peak MB');
  for (const [title, make] of inputs) {
    const file = await make();
    const { seconds, peakMb } = [run(file), run(file), run(file)].sort((a, b) => a.seconds - b.seconds)[1]!;
    printRow(title, formatBytes(statSync(file).size), seconds.toFixed(2), peakMb);
  }
}

const PAIRS_PER_TWEET = 100;

/** Tweet n has the words 100n to 100n + 100, and every thousandth comes twice, so each count is known. */
function* distinctPairs(tweets: number): Generator<string> {
  for (let number = 0; number < tweets; number++) {
    const text = Array.from(
      { length: PAIRS_PER_TWEET + 1 },
      (_, index) => `w${(number * PAIRS_PER_TWEET + index).toString(36)}`,
    ).join(' ');
    const line = JSON.stringify({ id_str: String(number), user: { id_str: '1' }, lang: 'en', text });
    yield number % 1000 === 0 ? `${line}\n${line}` : line;
  }
}

async function bigrams(): Promise<void> {
  const distinct = Number(flags.millions) * 1e6;
  const file = await dataFile(`${distinct}-pairs.jsonl`, Infinity, () => distinctPairs(distinct / PAIRS_PER_TWEET));
  const { seconds, peakMb } = run(file, '--jobs', 'bigrams', '--top', 'all');
  const seen = new Uint8Array(distinct);
  let previous = { count: Infinity, first: '' };
  for await (const line of createInterface({ input: createReadStream(join(OUT, 'bigrams.csv')) })) {
    const [language, first = '', second, count] = line.split(',');
    if (language !== 'all') continue;
    const number = Number.parseInt(first.slice(1), 36);
    const expected = Math.floor(number / PAIRS_PER_TWEET) % 1000 === 0 ? 2 : 1;
    const isInOrder = expected < previous.count || (expected === previous.count && first > previous.first);
    if (seen[number]!++ || second !== `w${(number + 1).toString(36)}` || Number(count) !== expected || !isInOrder)
      throw new Error(`wrong row: ${line}`);
    previous = { count: expected, first };
  }
  strictEqual(seen.indexOf(0), -1, 'a pair is missing');
  printHeader('distinct bigrams, --top all, every row checked', 'seconds', 'peak MB');
  printRow(formatCount(distinct), seconds.toFixed(1), peakMb);
}

async function planner(): Promise<void> {
  const script = '.cache/bench/listing.mjs';
  const bundling = { bundle: true, platform: 'node', format: 'esm', packages: 'external' } as const;
  buildSync({ ...bundling, entryPoints: ['bench/support/listing.ts'], outfile: script });
  printHeader('listing', 'seconds', 'peak MB', 'mappers, mergers, combiners', 'largest state', 'at 1,000 Lambdas');
  for (const [objects, bytes] of [
    [160_000, 3.7e12],
    [1_000_000, 2e9],
  ] as const) {
    const { seconds, peakMb, stdout } = measureWithMemory([process.execPath, script, String(objects), String(bytes)]);
    const { tasks, stateBytes, estimate } = JSON.parse(stdout);
    const model = `${estimate.estimatedSeconds} s, $${estimate.estimatedDollars}`;
    printRow(
      `${formatCount(objects)} objects, ${formatBytes(bytes)}`,
      seconds.toFixed(1),
      peakMb,
      Object.values(tasks).join(', '),
      formatBytes(stateBytes),
      model,
    );
  }
}

console.log(hardware());
for (const [name, bench] of Object.entries({ growth, bigrams, planner }))
  if (flags.only.split(',').includes(name)) await bench();
rmSync(OUT, { recursive: true, force: true });
