// The project's zstd and bzip2 decoders against the libraries that need no compiler: [megabytes]
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { crc32 } from 'node:zlib';
import { decompress as bunzip2 } from '../shared/bytes/containers/bzip2/stream.ts';
import { decompress as unzstd } from '../shared/bytes/containers/zstd/stream.ts';
import { MIB } from '../shared/text/quantities.ts';
import { asBzip2, asZstd, tweetsFile } from './data/forms.ts';
import { requireWith } from './support/install.ts';
import { hardware, median, printHeader, printRow } from './support/measure.ts';

const load = requireWith(
  ...['zstddec@0.3.4', '@bokuweb/zstd-wasm@0.0.27', 'fzstd@0.1.1'],
  ...['@foxglove/wasm-bz2@0.3.0', 'seek-bzip@2.0.0', 'unbzip2-stream@1.4.3'],
);
const file = await tweetsFile(Number(process.argv[2] ?? 200) * 1e6);
const content = readFileSync(file);

type Decode = (packed: Buffer) => AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

function chunksOf(bytes: Buffer): Buffer[] {
  return Array.from({ length: Math.ceil(bytes.length / MIB) }, (_, at) => bytes.subarray(at * MIB, (at + 1) * MIB));
}

async function* streamOf(bytes: Buffer) {
  yield* chunksOf(bytes);
}

const { ZSTDDecoder } = await import(pathToFileURL(load.resolve('zstddec/stream')).href);
const zstddec = new ZSTDDecoder();
const bokuweb = load('@bokuweb/zstd-wasm');
await Promise.all([zstddec.init(), bokuweb.init()]);
const foxglove = await load('@foxglove/wasm-bz2').init();

const ZSTD: Record<string, Decode> = {
  Tallybird: (packed) => unzstd(streamOf(packed)),
  zstddec: (packed) => zstddec.decodeStreaming(chunksOf(packed)),
  '@bokuweb/zstd-wasm': (packed) => [bokuweb.decompress(packed)],
  *fzstd(packed) {
    const output: Uint8Array[] = [];
    const decoder = new (load('fzstd').Decompress)((bytes: Uint8Array) => output.push(bytes));
    for (const chunk of chunksOf(packed)) {
      decoder.push(chunk);
      yield* output.splice(0);
    }
  },
};
const BZIP2: Record<string, Decode> = {
  Tallybird: (packed) => bunzip2(streamOf(packed)),
  '@foxglove/wasm-bz2': (packed) => [foxglove.decompress(packed, content.length, { small: false })],
  'seek-bzip': (packed) => [load('seek-bzip').decode(packed, content.length)],
  *'unbzip2-stream'(packed) {
    const output: Uint8Array[] = [];
    const decoder = load('unbzip2-stream')().on('data', (bytes: Buffer) => output.push(bytes));
    for (const chunk of chunksOf(packed)) {
      decoder.write(chunk);
      yield* output.splice(0);
    }
    decoder.end();
    yield* output;
  },
};

async function outcome(decode: Decode, packed: Buffer, expected: Buffer): Promise<string> {
  let [sum, emptyChunks] = [0, 0];
  try {
    for await (const bytes of decode(packed)) {
      if (bytes.length > 0) sum = crc32(bytes, sum);
      else if (++emptyChunks > 100_000) return 'never ends';
    }
  } catch {
    return 'refused';
  }
  return sum === crc32(expected) ? 'read' : 'misread';
}

async function megabytesPerCpuSecond(decode: Decode, packed: Buffer): Promise<number> {
  if ((await outcome(decode, packed, content)) !== 'read') throw new Error('a decoder gave other bytes');
  const microseconds = [];
  // A slow decoder is timed once.
  for (let spent = 0; spent < 3e6 && microseconds.length < 5; spent += microseconds.at(-1)!) {
    const before = process.cpuUsage();
    for await (const _ of decode(packed));
    const { user, system } = process.cpuUsage(before);
    microseconds.push(user + system);
  }
  return Math.round(content.length / median(microseconds));
}

const [zstd, bzip2] = [readFileSync(asZstd(file)), readFileSync(asBzip2(file))];
const sample = content.subarray(0, MIB / 2);
const longWindow = execFileSync('zstd', ['--long=31'], { input: sample });
const wrongSum = execFileSync('zstd', [`--stream-size=${sample.length}`], { input: sample });
wrongSum[wrongSum.length - 1]! ^= 1;

console.log(hardware());
printHeader('zstd', 'Unpacked MB per CPU second', 'A wrong checksum', 'A window of 2 GiB');
for (const [name, decode] of Object.entries(ZSTD)) {
  const speed = await megabytesPerCpuSecond(decode, zstd);
  printRow(name, speed, await outcome(decode, wrongSum, sample), await outcome(decode, longWindow, sample));
}
printHeader('bzip2', 'Unpacked MB per CPU second');
for (const [name, decode] of Object.entries(BZIP2)) printRow(name, await megabytesPerCpuSecond(decode, bzip2));
