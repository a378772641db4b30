import { type Stretch, verifyStretches } from '../../bytes/containers/bzip2/checksums.ts';
import { InputError } from '../../errors.ts';
import { withFileName } from '../faults.ts';
import { plainInBzip2 } from '../survey.ts';
import type { Cutter } from './cutter.ts';
import { holdsLines, readRangeLines } from './lines.ts';

/** A bzip2 file of independent lines. Each mapper finds its own first block, and the join shows that none was missed. */
export const bzip2: Cutter<Stretch> = {
  name: 'bzip2',
  async cut({ file, container }, targets, options) {
    // With `skipUnreadable` a damaged block costs the rest of its file, which later ranges could not know.
    if (container !== 'bzip2' || options.skipUnreadable) return undefined;
    return holdsLines(await plainInBzip2(file, options)) ? targets : undefined;
  },
  async read(file, range, reading) {
    const { Bzip2Range } = await import('../../bytes/containers/bzip2/range.ts');
    const blocks = new Bzip2Range(file, range.start, range.end);
    const plain = await plainInBzip2(file, reading.options);
    await readRangeLines(plain!.format.name, async () => plain, blocks.lineBlocks(), reading);
    return { length: blocks.unpackedBytes, note: blocks.stretch };
  },
  join(stretches, { file }) {
    try {
      // There are none if no job reads what the file holds.
      if (stretches.length > 0) verifyStretches(stretches);
    } catch (error) {
      throw error instanceof InputError ? withFileName(error, file) : error;
    }
  },
};
