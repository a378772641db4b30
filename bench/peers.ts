// Tallybird against DuckDB, Polars and ClickHouse: [--only count,gzip,…] [--runs 3] [--scale 1] [--corpus <folder>]
// [--released <its cli.cjs>] [--one-worker] [--spark]. Needs Python 3, gzip, zstd and bzip2, and Java 17 for Spark.
import { deepStrictEqual, ok } from 'node:assert';
import { spawnSync } from 'node:child_process';
import { mkdirSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { buildSync } from 'esbuild';
import { asBzip2, asGzip, asParquet, asZstd, gkgFile, tableFile, tweetsFile } from './data/forms.ts';
import { pythonWith } from './support/install.ts';
import { alternate, hardware, type Measured, measure, printHeader, printRow, tallybird } from './support/measure.ts';

const { values: flags } = parseArgs({
  options: {
    only: { type: 'string' },
    runs: { type: 'string', default: '3' },
    scale: { type: 'string', default: '1' },
    corpus: { type: 'string' },
    released: { type: 'string' },
    'one-worker': { type: 'boolean' },
    spark: { type: 'boolean' },
  },
});
const { corpus, released } = flags;
const runs = Number(flags.runs);
const MB = Math.round(1e6 * Number(flags.scale));
const OUT = resolve('.cache/bench/out');
const DUCKDB = '.cache/bench/duckdb.mjs';

/** What Tallybird is told for each question. The peers know the questions by these names. */
const QUESTIONS = {
  count: ['--jobs', 'filter', '--lang', 'es'],
  hashtags: ['--jobs', 'hashtags'],
  four: ['--jobs', 'filter,bigrams,retweets,hashtags', '--lang', 'ca,en,es', '--out', join(OUT, 'results')],
  topics: ['--jobs', 'topics'],
  six: ['--jobs', 'words,bigrams,hashtags,mentions,users,timeline'],
  table: [],
  tweets: [],
  grouped: ['--where', 'user.statuses_count>1000', '--group', '.lang', '--rank', '.source'],
};

interface Race {
  question: keyof typeof QUESTIONS;
  file(): Promise<string>;
  /** The speed that is aimed at, as a multiple of the fastest peer's. */
  target?: number;
  /** Default: all three. */
  engines?: readonly string[];
  /** The one ranking that must be equal, where the peers only do the like of the others. */
  checked?: string;
}

const tweets = (megabytes: number) => tweetsFile(megabytes * MB, corpus);
const OF_MANY_JOBS = { engines: ['DuckDB', 'Polars'], checked: 'bigrams' };

const RACES: Record<string, Race> = {
  count: { question: 'count', file: () => tweets(1000), target: 2.2 },
  gzip: { question: 'count', file: () => tweets(1000).then(asGzip), target: 1.5 },
  zstd: { question: 'count', file: () => tweets(1000).then(asZstd), target: 1.5 },
  bzip2: { question: 'count', file: () => tweets(200).then(asBzip2), target: 1.5 },
  csv: { question: 'hashtags', file: () => tableFile(300 * MB, corpus), target: 1.3 },
  parquet: { question: 'hashtags', file: () => tableFile(300 * MB, corpus).then(asParquet), target: 0.7 },
  four: { question: 'four', file: () => tweets(2000), target: 1.5 },
  topics: { question: 'topics', file: () => gkgFile(1000 * MB, corpus), target: 1.5 },
  six: { question: 'six', file: () => tableFile(300 * MB, corpus), target: 1.5, ...OF_MANY_JOBS },
  'default-csv': { question: 'table', file: () => tableFile(300 * MB, corpus), ...OF_MANY_JOBS },
  'default-json': { question: 'tweets', file: () => tweets(1000), ...OF_MANY_JOBS },
  grouped: { question: 'grouped', file: () => tweets(1000), target: 1.5, engines: ['DuckDB'] },
};

/** Runs a command, and fails unless it prints the `expected` rows, if any are given. */
function contender(command: readonly string[], expected?: Record<string, object[]>): () => Measured {
  return () => {
    rmSync(OUT, { recursive: true, force: true });
    mkdirSync(OUT);
    const measured = measure(command);
    // The command is on both sides so that a failure shows it.
    for (const [job, rows] of Object.entries(expected ?? {}))
      deepStrictEqual([command, JSON.parse(measured.stdout).results[job]], [command, rows]);
    return measured;
  };
}

async function race(name: string, { question, file, target, engines, checked }: Race): Promise<void> {
  const path = await file();
  const ours = tallybird(path, ...QUESTIONS[question], '--json');
  // This also brings the file into the page cache, for all alike.
  const { results } = JSON.parse(contender(ours)().stdout);
  const rows: Record<string, object[]> = checked ? { [checked]: results[checked] } : results;
  ok(Object.values(rows).every(({ length }) => length > 0));
  const peer = (...program: string[]) => contender([...program, question, path, OUT], rows);
  // None of the three engines reads bzip2. `bzip2 -t` only unpacks it, and so has no rows.
  const peers: Record<string, () => Measured> =
    name === 'bzip2'
      ? { 'bzip2 -t': contender(['bzip2', '-t', path]) }
      : {
          DuckDB: peer(process.execPath, DUCKDB),
          Polars: peer(python, 'bench/peers/polars_peer.py'),
          ClickHouse: peer(python, 'bench/peers/chdb_peer.py'),
        };
  for (const who of Object.keys(peers)) if (engines && !engines.includes(who)) delete peers[who];
  const others: Record<string, () => Measured> = {};
  if (name === 'bzip2' && !spawnSync('lbzip2', ['--version']).error)
    others['lbzip2 -t'] = contender(['lbzip2', '-t', path]);
  if (flags.spark && name === 'four') others.Spark = contender([python, 'bench/peers/spark.py', path, OUT], rows);
  if (flags['one-worker']) others['one worker'] = contender([...ours, '--workers', '1'], rows);
  if (released && question !== 'grouped') others.released = contender(ours.with(1, released), rows);

  const times = alternate<string>(runs, { Tallybird: contender(ours, rows), ...peers, ...others });
  const seconds = (who: string) => times[who]?.seconds.toFixed(2) ?? '';
  const speed = Math.min(...Object.keys(peers).map((who) => times[who]!.seconds)) / times.Tallybird!.seconds;
  const verdict = target ? `${target}×, ${speed >= target ? 'met' : 'missed'}` : '';
  const rest = Object.keys(times).filter((who) => !COLUMNS.includes(who));
  const notes = rest.map((who) => `${who} ${seconds(who)}`).join(', ');
  printRow(name, ...COLUMNS.map(seconds), `${speed.toFixed(2)}×`, verdict, notes);
}

function timeStart(): void {
  const small = tallybird('samples/tweets.jsonl');
  const times = alternate<string>(runs * 8, {
    'empty Node': () => measure([process.execPath, '-e', '']),
    Tallybird: () => measure(small),
    ...(released && { released: () => measure(small.with(1, released)) }),
  });
  printHeader('Start', 'Seconds');
  for (const [who, { seconds }] of Object.entries(times)) printRow(who, seconds.toFixed(3));
}

const COLUMNS = ['Tallybird', 'DuckDB', 'Polars', 'ClickHouse'];
const known = [...Object.keys(RACES), 'start'];
const chosen = flags.only?.split(',') ?? known;
if (chosen.some((name) => !known.includes(name))) throw new Error(`--only takes ${known.join(', ')}`);
const python = pythonWith('polars==2.2.0', 'chdb==4.5.1', ...(flags.spark ? ['pyspark==4.3.0'] : []));
buildSync({ entryPoints: ['bench/peers/duckdb.ts'], outfile: DUCKDB, format: 'esm' });

console.log(`${hardware()}. Seconds, as medians of ${runs} alternating runs of whole processes.`);
printHeader('Race', ...COLUMNS, 'Speed against the fastest', 'Target', 'Others');
for (const [name, entry] of Object.entries(RACES)) if (chosen.includes(name)) await race(name, entry);
if (chosen.includes('start')) timeStart();
console.log(`\nThe benchmark took ${Math.round(process.uptime())} s.`);
