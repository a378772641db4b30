// The blocks are decoded by assembly/bzip2. No kept library can start at a block in the middle of a file.
import { MIB } from '../../../text/quantities.ts';
import type { Chunks } from '../../chunks.ts';
import { ByteReader, damagedError, isPadding } from '../byte-reader.ts';
import { wasmModule } from './decoder.generated.ts';

/** More than a block of 900 kB can take, compressed. The decoder cannot wait for input in the middle of one. */
const LOOKAHEAD_BYTES = 1.25 * MIB;
/** A mark that starts in a byte ends within this many. */
const MARK_BYTES = 7;

interface Decoder {
  memory: WebAssembly.Memory;
  INPUT: WebAssembly.Global;
  INPUT_BYTES: WebAssembly.Global;
  OUTPUT: WebAssembly.Global;
  decodeBlock(mark: number, inputBytes: number): number;
  blockEnd(): number;
  findMark(from: number, end: number): number;
}

const idle: Decoder[] = [];

function newDecoder(): Decoder {
  return new WebAssembly.Instance(wasmModule()).exports as unknown as Decoder;
}

/** Moves through bzip2 data by the bit, since blocks do not start at whole bytes. It has to be closed. */
export class BitWindow {
  private readonly decoder = idle.pop() ?? newDecoder();
  private readonly input = Buffer.from(this.decoder.memory.buffer, +this.decoder.INPUT, +this.decoder.INPUT_BYTES);
  private readonly reader: ByteReader;
  private filled = 0;
  private bit = 0;

  /** `firstByte` is where in their file the chunks start. */
  constructor(
    chunks: Chunks,
    private firstByte = 0,
  ) {
    this.reader = new ByteReader(chunks, 'bzip2');
  }

  /** In bits from the start of the file. */
  get position(): number {
    return this.firstByte * 8 + this.bit;
  }

  /** Loads enough for a whole block, and says whether any input is left. */
  async fill(): Promise<boolean> {
    const used = this.bit >> 3;
    if (used + LOOKAHEAD_BYTES > this.input.length) {
      this.filled = this.input.copy(this.input, 0, used, this.filled);
      this.firstByte += used;
      this.bit &= 7;
    }
    while (this.filled < (this.bit >> 3) + LOOKAHEAD_BYTES) {
      const chunk = await this.reader.next(this.input.length - this.filled);
      if (!chunk) break;
      this.filled += chunk.copy(this.input, this.filled);
    }
    return this.bit < this.filled * 8;
  }

  /** The number that `count` bits make, from `skipped` bits on. */
  peek(count: number, skipped = 0): number {
    const end = this.bit + skipped + count;
    if (end > this.filled * 8) throw damagedError('bzip2');
    let value = 0;
    for (let at = end - count; at < end; at++) value = value * 2 + ((this.input[at >> 3]! >> (7 - (at & 7))) & 1);
    return value;
  }

  skip(count: number): void {
    this.bit += count;
  }

  /** Moves to the next whole byte that is not padding. Says whether there is one. */
  async skipPadding(): Promise<boolean> {
    this.bit += -this.bit & 7;
    while (await this.fill()) {
      const length = this.input.subarray(this.bit >> 3, this.filled).findIndex((byte) => !isPadding(byte));
      this.bit = length < 0 ? this.filled * 8 : this.bit + length * 8;
      if (length >= 0) return this.fill();
    }
    return false;
  }

  /** Moves to the next bits that look like a block's mark, if they start before the position `end`. */
  async findMark(end: number): Promise<boolean> {
    while (this.position < end && (await this.fill())) {
      const until = Math.min(end - this.firstByte * 8, (this.filled - MARK_BYTES) * 8);
      if (until <= this.bit) break;
      this.bit = this.decoder.findMark(this.bit, until);
      if (this.bit < until) return this.fill();
    }
    return false;
  }

  /** Decodes the block whose mark is here, and moves past it. Gives nothing, and stays, unless its checksum is right. */
  decodeBlock(): Buffer | undefined {
    const { decoder } = this;
    try {
      const length = decoder.decodeBlock(this.bit, this.filled);
      this.bit = decoder.blockEnd();
      return Buffer.from(decoder.memory.buffer, +decoder.OUTPUT, length);
    } catch (error) {
      if (error instanceof WebAssembly.RuntimeError) return undefined;
      throw error;
    }
  }

  close(): void {
    idle.push(this.decoder);
  }
}
