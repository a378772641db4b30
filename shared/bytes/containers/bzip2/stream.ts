import { MIB } from '../../../text/quantities.ts';
import type { Chunks } from '../../chunks.ts';
import { damagedError } from '../byte-reader.ts';
import { followedBy, NO_BLOCKS, type Stretch } from './checksums.ts';
import { BitWindow } from './window.ts';

const STREAM_START = /^425a683[1-9]$/;
const BLOCK_MARK = 0x314159265359;
const END_MARK = 0x177245385090;
const MARK_BITS = 48;

/** Reads the blocks of a file in turn, from its start or from any block on, and notes what it saw. */
export class BlockReader {
  readonly seen: Stretch = { from: 0, rest: NO_BLOCKS };
  private isInStream = false;

  constructor(private readonly window: BitWindow) {}

  /** Gives the first block that starts before the bit `end`. A mark that occurs by chance fails its checksum. */
  async findFirst(end: number): Promise<Buffer | undefined> {
    this.isInStream = true;
    for (const { window } = this; await window.findMark(end); window.skip(1)) {
      this.seen.from = window.position;
      const block = this.tryBlock();
      if (block) return block;
    }
    return undefined;
  }

  /** Moves on to the next block, past the ends and starts of streams, and gives its position. */
  async toNextBlock(): Promise<number | undefined> {
    const { window } = this;
    for (;;) {
      // pbzip2 and `cat` write one stream after another.
      if (!this.isInStream) {
        if (!(await window.skipPadding())) return undefined;
        if (!STREAM_START.test(window.peek(32).toString(16))) throw damagedError('bzip2');
        window.skip(32);
        this.isInStream = true;
      }
      await window.fill();
      const mark = window.peek(MARK_BITS);
      if (mark === BLOCK_MARK) return window.position;
      if (mark !== END_MARK) throw damagedError('bzip2');
      this.endStream(window.peek(32, MARK_BITS));
      window.skip(MARK_BITS + 32);
    }
  }

  /** The block that `toNextBlock` came to. Its bytes hold until the next is read. */
  block(): Buffer {
    const block = this.tryBlock();
    if (!block) throw damagedError('bzip2');
    return block;
  }

  private tryBlock(): Buffer | undefined {
    const sum = this.window.peek(32, MARK_BITS);
    const block = this.window.decodeBlock();
    if (block) this.seen.rest = followedBy(this.seen.rest, { blocks: 1, sum });
    return block;
  }

  private endStream(stored: number): void {
    const { seen } = this;
    const hasSeenItsStart = seen.from === 0 || seen.firstEnd !== undefined;
    if (hasSeenItsStart && seen.rest.sum !== stored) throw damagedError('bzip2');
    seen.firstEnd ??= { ...seen.rest, stored };
    seen.rest = NO_BLOCKS;
    this.isInStream = false;
  }
}

/** A block of long runs can unpack to 46 MB. */
export function* inChunks(block: Buffer): Generator<Buffer> {
  for (let start = 0; start < block.length; start += 2 * MIB) yield block.subarray(start, start + 2 * MIB);
}

export async function* decompress(chunks: Chunks): Chunks {
  const window = new BitWindow(chunks);
  const reader = new BlockReader(window);
  try {
    while ((await reader.toNextBlock()) !== undefined) yield* inChunks(reader.block());
  } finally {
    window.close();
  }
}
