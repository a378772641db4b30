import { execFileSync } from 'node:child_process';
import { closeSync, existsSync, openSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { stringify } from 'csv-stringify/sync';
import { parseFields } from '../../shared/formats/json/reference.ts';
import { dataFile, tiled } from './files.ts';
import { gkgLines } from './gkg.ts';
import { tweetLines } from './tweets.ts';

/** More than a row group of Parquet holds, so that its dictionary gains nothing from the repeats. */
const DISTINCT_ROWS = 150_000;

// Whole lines only: a peer that is told to skip broken ones takes a slower path.
const isWholeTweet = (line: string) => line.includes('"timestamp_ms"') && parseFields(line) !== undefined;

/** Each of these three is generated, or with a `corpus` is made by repeating the real files in that folder. */
export function tweetsFile(bytes: number, corpus?: string): Promise<string> {
  return corpus
    ? dataFile('tiled-tweets.jsonl', bytes, () => tiled(join(corpus, 'twitter-v1'), '.jsonl', isWholeTweet))
    : dataFile('tweets.jsonl', bytes, () => tweetLines(1));
}

export function gkgFile(bytes: number, corpus?: string): Promise<string> {
  return corpus
    ? dataFile('tiled.gkg.csv', bytes, () => tiled(join(corpus, 'gdelt'), '.gkg.csv', Boolean))
    : dataFile('rows.gkg.csv', bytes, () => gkgLines(1));
}

export function tableFile(bytes: number, corpus?: string): Promise<string> {
  return dataFile(corpus ? 'tiled-table.csv' : 'table.csv', bytes, function* () {
    const text = corpus ? readFileSync(join(corpus, 'tweets-csv/airline.csv'), 'utf8') : generatedTable();
    const [header = '', ...lines] = text.trimEnd().split('\n');
    yield header;
    // A row can span lines, so the rows are repeated all together.
    for (const rows = lines.join('\n'); ; ) yield rows;
  });
}

function generatedTable(): string {
  const rows = [['id', 'user_id', 'screen_name', 'lang', 'created_at', 'location', 'retweet_count', 'text']];
  for (const line of tweetLines(1)) {
    const { id_str, user, lang, created_at, retweet_count, text } = JSON.parse(line);
    const row = [id_str, user.id_str, user.screen_name, lang, created_at, user.location, retweet_count, text];
    if (rows.push(row) > DISTINCT_ROWS) break;
  }
  return stringify(rows);
}

/** Keeps what a shell command prints for the file, which it is given as $1. */
export function converted(file: string, ending: string, command: string): string {
  const path = `${file}.${ending}`;
  if (existsSync(path)) return path;
  console.error(`Writing ${path}…`);
  const draft = openSync(`${path}.part`, 'w');
  execFileSync('sh', ['-ec', command, 'sh', file], { stdio: ['ignore', draft, 'inherit'] });
  closeSync(draft);
  renameSync(`${path}.part`, path);
  return path;
}

export const asGzip = (file: string) => converted(file, 'gz', 'gzip -c "$1"');
export const asZstd = (file: string) => converted(file, 'zst', 'zstd -c "$1"');
export const asBzip2 = (file: string) => converted(file, 'bz2', 'bzip2 -c "$1"');

/** As DuckDB writes it by default, with Snappy. */
export async function asParquet(table: string): Promise<string> {
  const path = `${table}.parquet`;
  if (existsSync(path)) return path;
  const database = await DuckDBInstance.create(':memory:');
  await (await database.connect()).run(`COPY (FROM read_csv('${table}')) TO '${path}.part' (FORMAT parquet)`);
  database.closeSync();
  renameSync(`${path}.part`, path);
  return path;
}
