import { KIB, MIB } from '../text/quantities.ts';
import { wasmModule } from './kernels.generated.ts';

const PAGE_BYTES = 64 * KIB;
/** WebAssembly reads and writes whole vectors, past the end of a value too. */
const PADDING_BYTES = 32;
/** For the tables that outlive a batch. What is never touched costs nothing. */
const KEPT_BYTES = 16 * MIB;

/** Left by this thread's last task. Fresh memory costs page faults, and its tables have to be filled. */
let spare: BatchMemory | undefined;

/** The memory of one batch after another, and the loops of `assembly/batch/` that work on it. */
export class BatchMemory {
  /** Two views of the whole memory. `allocate` replaces them when it has to grow. */
  bytes: Buffer;
  words: Int32Array;
  private readonly exports: WebAssembly.Exports;
  private readonly memory: WebAssembly.Memory;
  private readonly floor: number;
  private keptEnd: number;
  private end: number;

  constructor() {
    this.exports = new WebAssembly.Instance(wasmModule()).exports;
    this.memory = this.exports.memory as WebAssembly.Memory;
    this.bytes = Buffer.from(this.memory.buffer);
    this.words = new Int32Array(this.memory.buffer);
    this.keptEnd = (this.exports.FREE_MEMORY as WebAssembly.Global).value;
    this.floor = this.keptEnd + KEPT_BYTES;
    this.end = this.floor;
  }

  /** A memory that is the caller's alone, until it calls `giveBack`. */
  static take(): BatchMemory {
    const memory = spare ?? new BatchMemory();
    spare = undefined;
    return memory;
  }

  giveBack(): void {
    this.clear();
    spare = this;
  }

  /** The caller names the functions that it knows. Each takes addresses, and gives a number for a `bool`. */
  kernels<Kernels>(): Kernels {
    return this.exports as Kernels;
  }

  get usedBytes(): number {
    return this.end - this.floor;
  }

  /** The address, a multiple of 4, of bytes that are the caller's until `clear`. They are not zeroed. */
  allocate(length: number): number {
    const start = this.end;
    this.end = start + length + (-length & 3);
    const lacking = this.end + PADDING_BYTES - this.bytes.length;
    if (lacking > 0) {
      this.memory.grow(Math.ceil(lacking / PAGE_BYTES));
      this.bytes = Buffer.from(this.memory.buffer);
      this.words = new Int32Array(this.memory.buffer);
    }
    return start;
  }

  /** Takes back all that was allocated from this address on. */
  releaseFrom(address: number): void {
    this.end = address + (-address & 3);
  }

  /** The address, a multiple of 16, of zeroed bytes that are the caller's until `dropKept`. */
  keep(length: number): number {
    const start = this.keptEnd;
    this.keptEnd += length + (-length & 15) + PADDING_BYTES;
    if (this.keptEnd > this.floor) throw new RangeError('a batch has no more memory for tables');
    return start;
  }

  dropKept(): void {
    const start = this.floor - KEPT_BYTES;
    this.bytes.fill(0, start, this.keptEnd);
    this.keptEnd = start;
  }

  clear(): void {
    this.end = this.floor;
  }
}
