// Each block has a checksum, and a stream ends with one over those, which shows that no block is missing.
// That sum is turned by a bit before each block's is XORed in, so it can be worked out in pieces and joined.
import { damagedError } from '../byte-reader.ts';

/** The sum of some blocks that follow each other. */
export interface BlockSum {
  blocks: number;
  sum: number;
}

/** What one reader saw of a file. */
export interface Stretch {
  /** The bit at which its first block starts, or 0 for the start of the file. */
  from: number;
  /** The bit at which the first block after it starts. Missing if the file ended. */
  until?: number;
  /** If a stream ended: the blocks up to the first such end, and the sum that was stored there. */
  firstEnd?: BlockSum & { stored: number };
  /** The blocks after the last end. */
  rest: BlockSum;
}

export const NO_BLOCKS: BlockSum = { blocks: 0, sum: 0 };

export function followedBy(a: BlockSum, b: BlockSum): BlockSum {
  const turned = (a.sum << b.blocks) | (a.sum >>> -b.blocks);
  return { blocks: a.blocks + b.blocks, sum: (turned ^ b.sum) >>> 0 };
}

/** Throws unless each stretch starts where the one before it ended, and the streams that they share have their sums. */
export function verifyStretches(stretches: readonly Stretch[]): void {
  let position: number | undefined = 0;
  let carried = NO_BLOCKS;
  for (const { from, until, firstEnd, rest } of stretches) {
    if (from !== position || (firstEnd && followedBy(carried, firstEnd).sum !== firstEnd.stored))
      throw damagedError('bzip2');
    carried = firstEnd ? rest : followedBy(carried, rest);
    position = until;
  }
  if (position !== undefined) throw damagedError('bzip2');
}
