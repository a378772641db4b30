// The blocks are decoded by assembly/zstd. libzstd as WebAssembly stops at a window of 1 GiB, which Reddit's dumps
// pass, and Node has had zstd of its own only since 22.15.
import { KIB } from '../../../text/quantities.ts';
import { copyBlock } from '../../chunks.ts';
import { damagedError } from '../byte-reader.ts';
import { type Block, MAX_BLOCK_BYTES } from './blocks.ts';
import { wasmModule } from './decoder.generated.ts';
import type { FrameHeader } from './frame.ts';

const PAGE_BYTES = 64 * KIB;
const BLOCKS_PER_BATCH = 8;
/** How many batches may be decoded ahead of the one whose output is in use. */
export const MAX_BATCHES_AHEAD = 3;
const SLOTS = MAX_BATCHES_AHEAD + 1;
/** The output of a batch at most, or its blocks, with room for their headers and for copies that overrun. */
const SLOT_BYTES = BLOCKS_PER_BATCH * MAX_BLOCK_BYTES + KIB;

/** The words of a `Batch` in assembly/zstd/index.ts. */
const Word = {
  isFirstOfFile: 0,
  isFirstOfFrame: 1,
  hasChecksum: 2,
  blockBytes: 3,
  window: 4,
  history: 5,
  start: 6,
  end: 7,
  lastStart: 8,
};
const WORDS = Object.keys(Word).length;

/** Blocks of one frame that have been put into the decoder's memory. */
export interface Batch {
  address: number;
  words: Uint32Array;
  frame: FrameHeader;
  blocks: number;
  endsFrame: boolean;
}

interface Exports {
  firstFreeByte(): number;
  decode(batch: number, ring: number): void;
  verify(batch: number): number;
}

/** Decodes one file at a time. Its memory is shared, so that another thread can do the decoding. */
export class Decoder {
  readonly memory = new WebAssembly.Memory({ initial: 16, maximum: 65_536, shared: true });
  readonly module = wasmModule();
  /** Where the output goes. */
  readonly ring: number;
  private readonly exports: Exports;
  private filling: Batch | undefined;
  private batches = 0;
  private frame: FrameHeader | undefined;
  private historyBytes = 0;
  private frameBytes = 0;

  constructor() {
    this.exports = new WebAssembly.Instance(wasmModule(), { env: { memory: this.memory } })
      .exports as unknown as Exports;
    this.ring = this.slot(SLOTS);
  }

  startFile(): void {
    this.filling = this.frame = undefined;
    this.batches = this.frameBytes = 0;
    // The ring also holds the output that is still to be used.
    this.historyBytes = SLOTS * SLOT_BYTES;
  }

  /** Copies a block in, and gives its batch if that is now full. */
  add({ frame, bytes, isLast }: Block): Batch | undefined {
    const batch = this.filling ?? this.startBatch(frame);
    const filled = batch.words[Word.blockBytes]!;
    copyBlock(bytes, this.view(batch.address + 4 * WORDS + filled, bytes.length), 0);
    batch.words[Word.blockBytes] = filled + bytes.length;
    batch.endsFrame = isLast;
    return ++batch.blocks === BLOCKS_PER_BATCH || isLast ? this.flush() : undefined;
  }

  /** Gives the batch that is not yet full, if there is one. */
  flush(): Batch | undefined {
    const batch = this.filling;
    this.filling = undefined;
    return batch;
  }

  /** Decodes on this thread, and says whether the data was sound. */
  decode({ address }: Batch): boolean {
    try {
      this.exports.decode(address, this.ring);
      return true;
    } catch (error) {
      if (error instanceof WebAssembly.RuntimeError) return false;
      throw error;
    }
  }

  /** Gives what a decoded batch holds before any damage, and then throws if there was some. */
  *output({ address, words, frame, endsFrame }: Batch, isDecoded: boolean): Generator<Buffer> {
    const isSound = isDecoded && this.exports.verify(address);
    const length = words[Word.end]! - words[Word.start]!;
    if (length > 0) yield this.view(words[Word.start]!, length);
    this.frameBytes += length;
    if (!isSound || (endsFrame && this.frameBytes !== (frame.contentBytes ?? this.frameBytes)))
      throw damagedError('zstd');
    if (endsFrame) this.frameBytes = 0;
  }

  private startBatch(frame: FrameHeader): Batch {
    this.historyBytes = Math.max(this.historyBytes, frame.windowBytes);
    // The system gives a page only when it is first written to.
    const lacking = this.ring + this.historyBytes + SLOT_BYTES - this.memory.buffer.byteLength;
    if (lacking > 0) this.memory.grow(Math.ceil(lacking / PAGE_BYTES));
    const address = this.slot(this.batches % SLOTS);
    const words = new Uint32Array(this.memory.buffer, address, WORDS).fill(0);
    words[Word.isFirstOfFile] = Number(this.batches++ === 0);
    words[Word.isFirstOfFrame] = Number(frame !== this.frame);
    words[Word.hasChecksum] = Number(frame.hasChecksum);
    words[Word.window] = frame.windowBytes;
    words[Word.history] = this.historyBytes;
    this.frame = frame;
    this.filling = { address, words, frame, blocks: 0, endsFrame: false };
    return this.filling;
  }

  private slot(index: number): number {
    return this.exports.firstFreeByte() + index * SLOT_BYTES;
  }

  private view(start: number, length: number): Buffer {
    return Buffer.from(this.memory.buffer, start, length);
  }
}
