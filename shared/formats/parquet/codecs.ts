import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { type CompressionCodec, type Compressors, snappyUncompress } from 'hyparquet';
import { readVarInt } from 'hyparquet/src/thrift.js';
import { InputError } from '../../errors.ts';
import { MIB } from '../../text/quantities.ts';

type Decompress = NonNullable<Compressors['SNAPPY']>;

/** WebAssembly keeps its memory for good, so a larger page is left to the slower decoder in JavaScript. */
const MAX_WASM_PAGE_BYTES = 32 * MIB;

async function loadSnappy(): Promise<Decompress> {
  const inWasm = (await import('hysnappy')).snappyUncompressor();
  return (input, length) => {
    // `inWasm` would fill up a short page with what the last one left behind.
    const view = new DataView(input.buffer, input.byteOffset, input.length);
    if (readVarInt({ view, offset: 0 }) !== length) throw new Error('a page has not the length that its header gives');
    if (length <= MAX_WASM_PAGE_BYTES) return inWasm(input, length);
    const output = new Uint8Array(length);
    snappyUncompress(input, output);
    return output;
  };
}

/** zlib refuses a limit of 0, and with one chunk for the whole page it makes no copy. */
function upTo(length: number) {
  return { maxOutputLength: length + 1, chunkSize: length + 64 };
}

const LOADERS: Partial<Record<CompressionCodec, () => Promise<Decompress>>> = {
  UNCOMPRESSED: async () => (input) => input,
  SNAPPY: loadSnappy,
  ZSTD: async () => (await import('../../bytes/containers/zstd/whole.ts')).unzstd,
  LZ4: async () => (await import('hyparquet-compressors')).decompressLz4,
  LZ4_RAW: async () => (await import('hyparquet-compressors')).decompressLz4Raw,
  GZIP: async () => (input, length) => gunzipSync(input, upTo(length)),
  BROTLI: async () => (input, length) => brotliDecompressSync(input, upTo(length)),
};

const loaded = new Map<CompressionCodec, Promise<Decompress>>();

export async function loadCodec(codec: CompressionCodec): Promise<Compressors> {
  const load = LOADERS[codec];
  if (!load)
    throw new InputError(
      `is a Parquet file compressed with ${codec ?? 'an unknown codec'}; write it with snappy, gzip or zstd`,
    );
  if (!loaded.has(codec)) loaded.set(codec, load());
  return { [codec]: await loaded.get(codec) };
}
