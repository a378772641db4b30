import bzip2 from 'unbzip2-stream/lib/bzip2.js';
import { MIB } from '../../text/quantities.ts';
import type { Chunks } from '../chunks.ts';
import { ByteReader, damagedError } from './byte-reader.ts';

const BLOCK_UNIT_BYTES = 100_000;
/** More than a block of 900 kB can take, compressed. */
const LOOKAHEAD_BYTES = 1.25 * MIB;

/** The decoder cannot wait for input, so a whole block is loaded before it starts on one. */
class BitWindow {
  private readonly bytes = Buffer.allocUnsafe(2 * LOOKAHEAD_BYTES);
  private end = 0;
  private position = 0;
  private held = 0;
  private heldCount = 0;

  constructor(private readonly reader: ByteReader) {}

  readonly bits = (count: number | null): number => {
    if (count === null) return this.bits(this.heldCount);
    if (count > 24) return (this.bits(count - 16) << 16) | this.bits(16);
    for (; this.heldCount < count; this.heldCount += 8) {
      if (this.position === this.end) throw new RangeError('past the end');
      this.held = (this.held << 8) | this.bytes[this.position++]!;
    }
    this.heldCount -= count;
    return (this.held >>> this.heldCount) & ((1 << count) - 1);
  };

  async fill(): Promise<void> {
    if (this.end - this.position >= LOOKAHEAD_BYTES) return;
    if (this.position > LOOKAHEAD_BYTES) {
      this.end = this.bytes.copy(this.bytes, 0, this.position, this.end);
      this.position = 0;
    }
    while (this.end - this.position < LOOKAHEAD_BYTES) {
      const chunk = await this.reader.next(this.bytes.length - this.end);
      if (!chunk) return;
      this.end += chunk.copy(this.bytes, this.end);
    }
  }

  async hasMoreAfterPadding(): Promise<boolean> {
    for (await this.fill(); this.position < this.end; await this.fill()) {
      while (this.position < this.end && this.bytes[this.position] === 0) this.position++;
      if (this.position < this.end) return true;
    }
    return false;
  }
}

function decoding<T>(step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw damagedError('bzip2', error);
  }
}

/**
 * Drives the library's decoder a block at a time. Its own stream decodes all the blocks of a chunk
 * at once, into plain arrays, which takes memory without bound.
 */
export async function* decompress(chunks: Chunks): Chunks {
  const window = new BitWindow(new ByteReader(chunks, 'bzip2'));
  let output = Buffer.allocUnsafe(MIB);
  let length = 0;
  const put = (byte: number) => {
    if (length === output.length) output = Buffer.concat([output], 2 * length);
    output[length++] = byte;
  };
  // pbzip2 and `cat` write one stream after another.
  while (await window.hasMoreAfterPadding()) {
    await window.fill();
    const work = new Int32Array(BLOCK_UNIT_BYTES * decoding(() => bzip2.header(window.bits)));
    for (let checksum: number | null = 0; checksum !== null; length = 0) {
      await window.fill();
      const before: number = checksum;
      checksum = decoding(() => bzip2.decompress(window.bits, put, work, work.length, before));
      for (let start = 0; start < length; start += MIB) yield output.subarray(start, Math.min(length, start + MIB));
    }
  }
}
