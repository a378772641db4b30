import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import type { CompressionCodec } from 'hyparquet';
import { InputError } from '../../errors.ts';
import { workspace } from '../../text/workspace.ts';
import { kernels } from './kernels.ts';
import { ThriftReader } from './page-header.ts';

/** A range of the workspace to fill. What lies past `stop` is not needed. */
interface Target {
  start: number;
  end: number;
  stop: number;
}

/** `stored` is a view of the workspace, so its offset is its address. */
export type Unpack = (stored: Buffer, target: Target) => void;

const WRONG_LENGTH = 'a page has not the length that its header gives';

export function copyIn(bytes: Uint8Array, { start, end, stop }: Target): void {
  if (bytes.length !== end - start) throw new Error(WRONG_LENGTH);
  workspace.bytes.set(bytes.subarray(0, stop - start), start);
}

export function unsnappy(stored: Buffer, { start, end, stop }: Target): void {
  const { byteOffset: at, length } = stored;
  const preamble = new ThriftReader(stored);
  if (preamble.varint() !== end - start) throw new Error(WRONG_LENGTH);
  if (!kernels.unsnappy(at + preamble.at, at + length, start, end, stop)) throw new Error('a page is not valid Snappy');
}

function unlz4({ byteOffset: at, length }: Buffer, { start, end }: Target): void {
  if (!kernels.unlz4(at, at + length, start, end)) throw new Error('a page is not valid LZ4');
}

/** Hadoop puts its two lengths before each block. Other writers gave the same name to one bare block. */
function unlz4Hadoop(stored: Buffer, target: Target): void {
  const blocks: [Buffer, Target][] = [];
  let [at, start] = [0, target.start];
  while (at + 8 <= stored.length) {
    const [end, next] = [start + stored.readUInt32BE(at), at + 8 + stored.readUInt32BE(at + 4)];
    blocks.push([stored.subarray(at + 8, next), { ...target, start, end }]);
    [at, start] = [next, end];
  }
  if (at === stored.length && start === target.end) for (const block of blocks) unlz4(...block);
  else unlz4(stored, target);
}

function outside(decompress: (stored: Buffer, length: number) => Uint8Array): Unpack {
  return (stored, target) => copyIn(decompress(stored, target.end - target.start), target);
}

/** zlib refuses a limit of 0, and with one chunk for the whole page it makes no copy. */
function upTo(length: number) {
  return { maxOutputLength: length + 1, chunkSize: length + 64 };
}

const CODECS: Partial<Record<CompressionCodec, Unpack>> = {
  UNCOMPRESSED: copyIn,
  SNAPPY: unsnappy,
  LZ4: unlz4Hadoop,
  LZ4_RAW: unlz4,
  GZIP: outside((stored, length) => gunzipSync(stored, upTo(length))),
  BROTLI: outside((stored, length) => brotliDecompressSync(stored, upTo(length))),
};

export async function loadCodec(codec: CompressionCodec): Promise<Unpack> {
  if (codec === 'ZSTD') return outside((await import('../../bytes/containers/zstd/whole.ts')).unzstd);
  const unpack = CODECS[codec];
  if (unpack) return unpack;
  throw new InputError(
    `is a Parquet file compressed with ${codec ?? 'an unknown codec'}; write it with snappy, gzip or zstd`,
  );
}
