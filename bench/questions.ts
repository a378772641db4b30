// What the default jobs, --unique, --by and --count accounts cost:
// [--gigabytes 2] [--runs 3] [--ids 100000000] [--released <its cli.cjs>] [--only time,memory]
import { strictEqual } from 'node:assert';
import { parseArgs } from 'node:util';
import { formatBytes, formatCount } from '../shared/text/quantities.ts';
import { dataFile } from './data/files.ts';
import { tweetLines } from './data/tweets.ts';
import {
  alternate,
  FIRST_DEFAULT_JOBS,
  hardware,
  measure,
  measureWithMemory,
  printHeader,
  printRow,
  tallybird,
} from './support/measure.ts';

const { values: flags } = parseArgs({
  options: {
    gigabytes: { type: 'string', default: '2' },
    runs: { type: 'string', default: '3' },
    ids: { type: 'string', default: '100000000' },
    released: { type: 'string' },
    only: { type: 'string', default: 'time,memory' },
  },
});
const bytes = Number(flags.gigabytes) * 1e9;
const FOUR = ['--jobs', 'filter,bigrams,retweets,hashtags', '--lang', 'en,es,ca'];
const ROWS_PER_WRITE = 10_000;
const IDS_PER_ACCOUNT = 10;

/** Every tenth line is the one before it again, so that every split must be read twice. */
function* withRepeats(): Generator<string> {
  let count = 0;
  for (const line of tweetLines(1)) yield* ++count % 9 === 0 ? [line, line] : [line];
}

/** Short rows, each with an id of its own. All hold one hashtag, which therefore has every account. */
function* idRows(ids: number): Generator<string> {
  yield 'id,user_id,text';
  const accounts = Math.ceil(ids / IDS_PER_ACCOUNT);
  for (let first = 0; first < ids; first += ROWS_PER_WRITE) {
    const row = (_: unknown, index: number) => `1200${1e14 + first + index},${1e9 + ((first + index) % accounts)},#owl`;
    yield Array.from({ length: Math.min(ROWS_PER_WRITE, ids - first) }, row).join('\n');
  }
}

async function compareTimes(): Promise<void> {
  const distinct = await dataFile('tweets.jsonl', bytes, () => tweetLines(1));
  const repeating = await dataFile('repeating-tweets.jsonl', bytes, withRepeats);
  const ours = (file: string, ...args: string[]) => tallybird(file, ...args, '--json');
  const released = (...args: string[]) => ours(distinct, ...args).with(1, flags.released!);
  const pairs: [what: string, command: string[], against: string, baseline: string[]][] = [
    ['Default jobs', ours(distinct), 'the five of version 0.1', ours(distinct, ...FIRST_DEFAULT_JOBS)],
    ['--unique, no repeats', ours(distinct, '--unique'), 'without it', ours(distinct)],
    ['--unique, repeats in every split', ours(repeating, '--unique'), 'without it', ours(repeating)],
    ['--by hour', ours(distinct, '--by', 'hour'), 'without it', ours(distinct)],
    ['--count accounts', ours(distinct, '--count', 'accounts'), 'without it', ours(distinct)],
  ];
  if (flags.released) {
    pairs.push(['Four jobs', ours(distinct, ...FOUR), 'version 0.1', released(...FOUR)]);
    pairs.push(['Default jobs', ours(distinct), 'version 0.1', released()]);
  }
  const commands = pairs.flatMap(([, command, , baseline]) => [command, baseline]);
  const times = alternate(
    Number(flags.runs),
    Object.fromEntries(commands.map((command) => [command.join(' '), () => measure(command)])),
  );
  printHeader(`${formatBytes(bytes)} of tweets`, 'Seconds', 'Against', 'Seconds', 'Ratio');
  for (const [what, command, against, baseline] of pairs) {
    const [own, other] = [times[command.join(' ')]!.seconds, times[baseline.join(' ')]!.seconds];
    printRow(what, own.toFixed(2), against, other.toFixed(2), (own / other).toFixed(2));
  }
}

async function measureMemory(): Promise<void> {
  const ids = Number(flags.ids);
  const file = await dataFile(`${ids}-ids.csv`, Infinity, () => idRows(ids));
  printHeader(`${formatCount(ids)} posts`, 'Seconds', 'Peak MB');
  const cases = { '--unique': ids, '--count accounts': Math.ceil(ids / IDS_PER_ACCOUNT) };
  for (const [options, expected] of Object.entries(cases)) {
    const command = tallybird(file, '--jobs', 'hashtags', '--json', ...options.split(' '));
    const { seconds, peakMb, stdout } = measureWithMemory(command);
    strictEqual(JSON.parse(stdout).results.hashtags[0].count, expected);
    printRow(options, seconds.toFixed(0), peakMb);
  }
}

console.log(hardware());
if (flags.only.includes('time')) await compareTimes();
if (flags.only.includes('memory')) await measureMemory();
