// What --unique, --by, --count accounts and --compare cost:
// [--gigabytes 2] [--runs 3] [--ids 100000000] [--only time,groups,memory]
import { strictEqual } from 'node:assert';
import { parseArgs } from 'node:util';
import { formatBytes, formatCount } from '../shared/text/quantities.ts';
import { dataFile } from './data/files.ts';
import { tweetLines } from './data/tweets.ts';
import {
  alternate,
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
    only: { type: 'string', default: 'time,groups,memory' },
  },
});
const bytes = Number(flags.gigabytes) * 1e9;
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
  const cases: [what: string, file: string, options: string[]][] = [
    ['--unique, no repeats', distinct, ['--unique']],
    ['--unique, repeats in every split', repeating, ['--unique']],
    ['--by hour', distinct, ['--by', 'hour']],
    ['--count accounts', distinct, ['--count', 'accounts']],
  ];
  const runs = [[distinct, distinct, []] as const, [repeating, repeating, []] as const, ...cases].map(
    ([what, file, options]) => [what, () => measure(tallybird(file, ...options, '--json'))],
  );
  const times = alternate(Number(flags.runs), Object.fromEntries(runs));
  printHeader(`${formatBytes(bytes)} of tweets`, 'Seconds', 'A plain run', 'Ratio');
  for (const [what, file] of cases) {
    const [own, plain] = [times[what]!.seconds, times[file]!.seconds];
    printRow(what, own.toFixed(2), plain.toFixed(2), (own / plain).toFixed(2));
  }
}

async function timeComparing(): Promise<void> {
  const file = await dataFile('tweets.jsonl', bytes, () => tweetLines(1));
  const words = tallybird(file, '--jobs', 'words', '--group', 'kind', '--json');
  const { plain, compared } = alternate(Number(flags.runs), {
    plain: () => measure(words),
    compared: () => measure([...words, '--compare']),
  });
  printRow(
    '--compare, on words by kind',
    compared.seconds.toFixed(2),
    plain.seconds.toFixed(2),
    (compared.seconds / plain.seconds).toFixed(2),
  );
}

/** Each post has a minute and a label of its own. */
function* scatteredRows(): Generator<string> {
  yield 'id,user_id,created_at,label,text';
  for (let row = 0; row < 1e6; row++)
    yield `${row + 1},7,${new Date(1.5e12 + row * 60_000).toISOString()},label ${row},a grey #owl flew by`;
}

async function measureGroups(): Promise<void> {
  const file = await dataFile('scattered.csv', Infinity, scatteredRows);
  printHeader('A million groups', 'Seconds', 'Peak MB');
  for (const options of ['--group label', '--by minute']) {
    const { seconds, peakMb } = measureWithMemory(
      tallybird(file, '--out', '.cache/bench/groups', '--force', ...options.split(' ')),
    );
    printRow(options, seconds.toFixed(0), peakMb);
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
if (flags.only.includes('time')) await compareTimes().then(timeComparing);
if (flags.only.includes('groups')) await measureGroups();
if (flags.only.includes('memory')) await measureMemory();
