import { crc32 as plainCrc32 } from 'node:zlib';
import { once } from '../../once.ts';
import { KIB } from '../../text/quantities.ts';
import { copyBlock } from '../chunks.ts';
import { wasmModule } from './crc.generated.ts';

const MIN_FOLDED_BYTES = 32 * KIB;
/** It fits into the module's memory, and into the processor's cache. */
const PIECE_BYTES = 256 * KIB;

interface Exports {
  memory: WebAssembly.Memory;
  FREE_MEMORY: WebAssembly.Global;
  fold(start: number, end: number): number;
}

const kernel = once(() => new WebAssembly.Instance(wasmModule()).exports as unknown as Exports);

function foldedCrc32(piece: Buffer, checksum: number): number {
  const wasm = kernel();
  const memory = Buffer.from(wasm.memory.buffer);
  const start = wasm.FREE_MEMORY.value;
  const end = start + piece.length;
  copyBlock(piece, memory, start);
  // The checksum so far goes into the first bytes, and what is left after folding starts from nothing.
  memory.writeInt32LE(memory.readInt32LE(start) ^ ~checksum, start);
  return plainCrc32(memory.subarray(wasm.fold(start, end), end), 0xffffffff);
}

/** What Node's `crc32` gives. On Node 20, that one takes a third as long as inflating the same bytes. */
export function crc32(bytes: Buffer, checksum: number): number {
  if (bytes.length < MIN_FOLDED_BYTES) return plainCrc32(bytes, checksum);
  return crc32(bytes.subarray(PIECE_BYTES), foldedCrc32(bytes.subarray(0, PIECE_BYTES), checksum));
}
