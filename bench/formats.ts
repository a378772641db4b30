// How fast one worker reads each form of input, and the weight that the planner should give it:
// [--megabytes 200] [--corpus <folder>] [--released <its cli.cjs>]. Needs gzip, zip, zstd, bzip2 and tar.
import { strictEqual } from 'node:assert';
import { statSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { MODEL } from '../shared/batch/aws/model.ts';
import { asBzip2, asGzip, asParquet, asZstd, converted, tableFile, tweetsFile } from './data/forms.ts';
import { hardware, measureWithMemory, printHeader, printRow, tallybird } from './support/measure.ts';

const { values: flags } = parseArgs({
  options: { megabytes: { type: 'string', default: '200' }, corpus: { type: 'string' }, released: { type: 'string' } },
});
const bytes = Number(flags.megabytes) * 1e6;
const part = await tweetsFile(bytes, flags.corpus);
const table = await tableFile(bytes / 4, flags.corpus);

/** Copies of a packed file are far quicker to make than a larger one, and make the start of a run count for little. */
const thrice = (file: string, ending: string) => converted(file, `3.${ending}`, 'cat "$1" "$1" "$1"');
const lines = thrice(part, 'jsonl');

const OF_LINES = {
  'JSON lines': lines,
  'JSON array': converted(lines, 'json', `echo '['; sed '$!s/$/,/' "$1"; echo ']'`),
  gzip: thrice(asGzip(part), 'gz'),
  zip: converted(lines, 'zip', 'zip -qj - "$1"'),
  zstd: thrice(asZstd(part), 'zst'),
  bzip2: thrice(asBzip2(part), 'bz2'),
  'tar of bzip2': converted(
    asBzip2(part),
    'tar',
    'cd "$(dirname "$1")"; f=$(basename "$1"); cp $f 2-$f; cp $f 3-$f; tar -cf - $f 2-$f 3-$f; rm 2-$f 3-$f',
  ),
};
const OF_TABLE = { CSV: table, Parquet: await asParquet(table) };

console.log(hardware());
printHeader('Form', 'Stored MB/s', 'Unpacked MB/s', 'Peak MB', 'Weight', ...(flags.released ? ['Released'] : []));
for (const forms of [OF_LINES, OF_TABLE]) {
  const [plain = ''] = Object.values(forms);
  let records: number | undefined;
  for (const [form, path] of Object.entries(forms)) {
    const command = tallybird(path, '--workers', '1', '--json');
    const hashtags = [...command, '--jobs', 'hashtags'];
    const { seconds, peakMb, stdout } = measureWithMemory(hashtags);
    records ??= JSON.parse(stdout).stats.records;
    strictEqual(JSON.parse(stdout).stats.records, records);
    // A mapper has less than one core, so the time of all its threads counts.
    const mapperSeconds = measureWithMemory(command).cpuSeconds * MODEL.heavyMapperSpeedUp;
    const weight = mapperSeconds / (statSync(path).size / MODEL.networkBytesPerSecond);
    const speed = (file: string, time = seconds) => Number((statSync(file).size / 1e6 / time).toPrecision(3));
    const before = flags.released && measureWithMemory(hashtags.with(1, flags.released));
    const released = before ? [`${speed(plain, before.seconds)} MB/s, ${before.peakMb} MB`] : [];
    printRow(form, speed(path), speed(plain), peakMb, weight.toFixed(1), ...released);
  }
}
