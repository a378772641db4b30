import { KIB } from '../text/quantities.ts';
import { wasmModule } from './kernel.generated.ts';

const PAGE_BYTES = 64 * KIB;
/** Addresses stay positive as 32-bit numbers. */
const MAX_BYTES = 2 ** 31 - PAGE_BYTES;

/** See `assembly/tally/index.ts`. */
export interface TallyKernel {
  merge(...addresses: number[]): number;
  encode(...addresses: number[]): number;
  countHashes(start: number, end: number, greatest: number, slots: number): number;
  slotOf(hash: number, slots: number): number;
  position: WebAssembly.Global;
  usedBytes: WebAssembly.Global;
  listEnd: WebAssembly.Global;
}

/** Zeroed memory of at least this size, with the loops that merge entries into it and store them. A vast one has to do without. */
export function memoryWithKernel(bytes: number): { buffer: ArrayBuffer; kernel?: TallyKernel } {
  if (bytes > MAX_BYTES) return { buffer: new ArrayBuffer(bytes) };
  const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) });
  const { exports } = new WebAssembly.Instance(wasmModule(), { env: { memory } });
  return { buffer: memory.buffer, kernel: exports as unknown as TallyKernel };
}
