import { InputError } from '../../errors.ts';
import { formatCount } from '../../text/quantities.ts';
import type { Chunks } from '../chunks.ts';
import { FREE_DECOMPRESSED_BYTES, MAX_DECOMPRESSION_RATIO } from '../limits.ts';

/** Weighs all that comes out of a file's containers, at any depth, against what has been read of the file. */
export class Expansion {
  private storedBytes = 0;
  private readonly unpackedBytes: number[] = [];

  get isPastLimit(): boolean {
    return (
      Math.max(0, ...this.unpackedBytes) > Math.max(FREE_DECOMPRESSED_BYTES, this.storedBytes * MAX_DECOMPRESSION_RATIO)
    );
  }

  async *stored(chunks: Chunks): Chunks {
    for await (const chunk of chunks) {
      this.storedBytes += chunk.length;
      yield chunk;
    }
  }

  /** `depth` is 0 for the outermost container. Each depth is added up by itself. */
  async *unpacked(chunks: Chunks, depth: number): Chunks {
    this.unpackedBytes[depth] ??= 0;
    for await (const chunk of chunks) {
      this.unpackedBytes[depth] += chunk.length;
      if (this.isPastLimit) {
        const limit = `the limit of ${formatCount(MAX_DECOMPRESSION_RATIO)} times its size`;
        throw new InputError(`expands past ${limit}; if that is as it should be, decompress it first`);
      }
      yield chunk;
    }
  }
}
