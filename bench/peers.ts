// Tallybird against DuckDB and Spark: [--gigabytes 2] [--runs 5] [--spark] [--reference]
// [--corpus <folder>] [--only count,four,topics,start]
import { deepStrictEqual } from 'node:assert';
import { mkdirSync, rmSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { buildSync } from 'esbuild';
import { parseFields } from '../shared/formats/json/reference.ts';
import { formatBytes } from '../shared/text/quantities.ts';
import { dataFile, tiled } from './data/files.ts';
import { gkgLines } from './data/gkg.ts';
import { tweetLines } from './data/tweets.ts';
import { alternate, hardware, type Measured, measure, printHeader, printRow, tallybird } from './support/measure.ts';

const { values: flags } = parseArgs({
  options: {
    gigabytes: { type: 'string', default: '2' },
    runs: { type: 'string', default: '5' },
    spark: { type: 'boolean' },
    reference: { type: 'boolean' },
    corpus: { type: 'string' },
    only: { type: 'string', default: 'count,four,topics,start' },
  },
});
const bytes = Number(flags.gigabytes) * 1e9;
const runs = Number(flags.runs);
const { corpus } = flags;
const OUT = resolve('.cache/bench/out');
const DUCKDB = '.cache/bench/duckdb.mjs';

// Whole lines only: a peer that is told to skip broken ones takes a slower path.
const isWholeTweet = (line: string) => line.includes('"timestamp_ms"') && parseFields(line) !== undefined;
const tweets = () =>
  corpus
    ? dataFile('tiled-tweets.jsonl', bytes, () => tiled(join(corpus, 'twitter-v1'), '.jsonl', isWholeTweet))
    : dataFile('tweets.jsonl', bytes, () => tweetLines(1));
const gkg = () =>
  corpus
    ? dataFile('tiled.gkg.csv', bytes, () => tiled(join(corpus, 'gdelt'), '.gkg.csv', Boolean))
    : dataFile('rows.gkg.csv', bytes, () => gkgLines(1));

function contender(command: readonly string[], env?: Record<string, string>): () => Measured {
  return () => {
    rmSync(OUT, { recursive: true, force: true });
    mkdirSync(OUT);
    return measure(command, env);
  };
}

function race(work: string, file: string, args: string[], others: Record<string, () => Measured> = {}): void {
  const ours = tallybird(file, ...args, '--json');
  // This also brings the file into the page cache, for all alike.
  const expected = JSON.parse(contender(ours)().stdout).results;
  const results = alternate(runs, {
    Tallybird: contender(ours),
    DuckDB: contender([process.execPath, DUCKDB, work, file, OUT]),
    'Tallybird, one worker': contender([...ours, '--workers', '1']),
    ...others,
  });
  const { size } = statSync(file);
  for (const [name, { seconds, stdout }] of Object.entries(results)) {
    deepStrictEqual(JSON.parse(stdout).results, expected, `${name} gives other rows for "${work}"`);
    printRow(
      `${work}, ${formatBytes(size)}`,
      name,
      seconds.toFixed(2),
      Math.round(size / seconds / 1e6),
      (seconds / results.Tallybird.seconds).toFixed(2),
    );
  }
}

const RACES: Record<string, () => Promise<void>> = {
  async count() {
    const [file, args] = [await tweets(), ['--jobs', 'filter', '--lang', 'es']];
    const reference = contender(tallybird(file, ...args, '--json'), { TALLYBIRD_JSON_READER: 'reference' });
    race('count', file, args, flags.reference ? { 'Tallybird on JSON.parse': reference } : {});
  },
  async four() {
    const file = await tweets();
    const spark = contender(['.venv/bin/python', 'bench/peers/spark.py', file, OUT], { SPARK_LOCAL_IP: '127.0.0.1' });
    race(
      'four',
      file,
      ['--jobs', 'filter,bigrams,retweets,hashtags', '--lang', 'ca,en,es', '--out', join(OUT, 'results')],
      flags.spark ? { Spark: spark } : {},
    );
  },
  topics: async () => race('topics', await gkg(), ['--jobs', 'topics']),
  async start() {
    const small = tallybird('samples/tweets.jsonl');
    const results = alternate(runs * 8, {
      'empty node': () => measure([process.execPath, '-e', '']),
      Tallybird: () => measure(small),
    });
    for (const [name, { seconds }] of Object.entries(results))
      printRow('start', name, seconds.toFixed(3), '', (seconds / results['empty node'].seconds).toFixed(2));
  },
};

buildSync({ entryPoints: ['bench/peers/duckdb.ts'], outfile: DUCKDB, format: 'esm' });
if (flags.spark) measure([process.execPath, 'scripts/python-tools.mjs', 'pyspark>=4,<5']);
console.log(
  `${hardware()}. Medians of ${runs} alternating runs of whole processes; every contender's rows are checked.`,
);
printHeader('work', 'contender', 'seconds', 'MB/s', 'time ratio');
for (const work of flags.only.split(',')) {
  if (!RACES[work]) throw new Error(`--only takes ${Object.keys(RACES).join(', ')}`);
  await RACES[work]();
}
