// How fast one mapper reads each form that cannot be split: node scripts/bench.mjs formats [megabytes]
// Needs gzip, zip, zstd and bzip2.
import { execFileSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { stringify } from 'csv-stringify/sync';
import { dataFile } from './data/files.ts';
import { tweetLines } from './data/tweets.ts';
import { hardware, measureWithMemory, printHeader, printRow, tallybird } from './support/measure.ts';

const bytes = Number(process.argv[2] ?? 300) * 1e6;

function* csvLines(): Generator<string> {
  yield 'id,user_id,lang,created_at,text';
  for (const line of tweetLines(1)) {
    const { id_str, user, lang, created_at, text } = JSON.parse(line);
    if (user) yield stringify([[id_str, user.id_str, lang, created_at, text]], { eof: false });
  }
}

const lines = await dataFile('formats.jsonl', bytes, () => tweetLines(1));
const table = await dataFile('formats.csv', bytes / 20, csvLines);

/** `command` writes the lines, given as $1, in another form. */
function converted(ending: string, command: string): string {
  const path = `${lines}.${ending}`;
  if (!existsSync(path)) execFileSync('sh', ['-c', `(${command}) > "$2.part" && mv "$2.part" "$2"`, 'sh', lines, path]);
  return path;
}

const forms = {
  'JSON lines': lines,
  'JSON array': converted('json', `echo '['; sed '$!s/$/,/' "$1"; echo ']'`),
  gzip: converted('gz', 'gzip -c "$1"'),
  zip: converted('zip', 'zip -qj - "$1"'),
  zstd: converted('zst', 'zstd -c "$1"'),
  bzip2: converted('bz2', 'bzip2 -c "$1"'),
  CSV: table,
};

console.log(hardware());
printHeader('Form', 'Stored MB/s', 'Unpacked MB/s', 'Peak MB');
for (const [form, path] of Object.entries(forms)) {
  const { seconds, peakMb } = measureWithMemory(tallybird(path, '--workers', '1', '--jobs', 'hashtags'));
  const speed = (file: string) => (statSync(file).size / 1e6 / seconds).toFixed(1);
  printRow(form, speed(path), speed(path === table ? table : lines), peakMb);
}
