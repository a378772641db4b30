import { type Chunks, discard, prefetched } from '../../bytes/chunks.ts';
import type { Storage } from '../../storage/storage.ts';
import type { Piece } from '../types.ts';

/** S3 takes 100 to 200 ms to a first byte, so the files behind the current one are opened early. */
const FILES_OPENED_AHEAD = 8;

/** The whole files of one split, which are opened in order. */
export class SplitFiles {
  private readonly waiting = new Map<number, Chunks>();

  constructor(
    private readonly storage: Storage,
    private readonly pieces: readonly Piece[],
  ) {}

  /** The bytes of the piece at `index`. The caller closes them. */
  open(index: number): Chunks {
    for (const [ahead, { location, etag }] of this.pieces.slice(index, index + 1 + FILES_OPENED_AHEAD).entries()) {
      if (this.waiting.has(index + ahead)) continue;
      this.waiting.set(index + ahead, prefetched(this.storage.read(location, { etag, borrow: true })));
    }
    const chunks = this.waiting.get(index)!;
    this.waiting.delete(index);
    return chunks;
  }

  /** Closes the files that were opened early and never asked for. */
  async close(): Promise<void> {
    await Promise.allSettled([...this.waiting.values()].map(discard));
  }
}
