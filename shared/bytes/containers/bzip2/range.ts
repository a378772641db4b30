import { type Chunks, discard } from '../../chunks.ts';
import { LINE_FEED, type LineBlock, lineBlocks } from '../../lines.ts';
import type { StoredFile } from '../../stored-file.ts';
import { Expansion } from '../expansion.ts';
import type { Stretch } from './checksums.ts';
import { BlockReader, inChunks } from './stream.ts';
import { BitWindow } from './window.ts';

/**
 * The lines of one range of a bzip2 file. A block belongs to the range in which its mark starts, and a line to the
 * block that holds the line feed before it. Offsets count from the start of the range's first block.
 */
export class Bzip2Range {
  /** These two are known once the lines have been read. A range without a block has no stretch. */
  stretch: Stretch | undefined;
  unpackedBytes = 0;
  private firstLine: number | undefined;

  constructor(
    private readonly file: StoredFile,
    private readonly start: number,
    private readonly end: number,
  ) {
    if (start === 0) this.firstLine = 0;
  }

  async *lineBlocks(): AsyncGenerator<LineBlock> {
    const expansion = new Expansion();
    const stored = expansion.stored(this.file.read(this.start, this.file.size));
    const window = new BitWindow(stored, this.start);
    try {
      const chunks = expansion.unpacked(this.chunks(new BlockReader(window)), 0);
      for await (const block of lineBlocks(chunks)) yield { ...block, offset: block.offset + this.firstLine! };
    } finally {
      window.close();
      await discard(stored);
    }
  }

  private async *chunks(reader: BlockReader): Chunks {
    if (this.start > 0) {
      const first = await reader.findFirst(this.end * 8);
      if (!first) return;
      yield* this.ownLines(first);
    }
    let next = await reader.toNextBlock();
    for (; next !== undefined && next < this.end * 8; next = await reader.toNextBlock())
      yield* this.ownLines(reader.block());
    this.stretch = { ...reader.seen, until: next };
    // The last line ends in a later range's blocks.
    for (; next !== undefined && this.firstLine !== undefined; next = await reader.toNextBlock()) {
      const block = reader.block();
      const end = block.indexOf(LINE_FEED) + 1;
      yield* inChunks(end > 0 ? block.subarray(0, end) : block);
      if (end > 0) return;
    }
  }

  private *ownLines(block: Buffer): Generator<Buffer> {
    const start = this.firstLine === undefined ? block.indexOf(LINE_FEED) + 1 : 0;
    if (start > 0) this.firstLine = this.unpackedBytes + start;
    this.unpackedBytes += block.length;
    if (this.firstLine !== undefined) yield* inChunks(block.subarray(start));
  }
}
