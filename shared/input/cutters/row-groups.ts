import { isParquet, openParquet, readRowGroups } from '../parquet-file.ts';
import type { Cutter } from './cutter.ts';

function nearest(starts: readonly number[], target: number): number {
  return starts.reduce((best, start) => (Math.abs(start - target) < Math.abs(best - target) ? start : best), 0);
}

/** A Parquet file. A row group belongs to the range that holds its first byte. */
export const rowGroups: Cutter = {
  name: 'row-groups',
  async cut({ file, head }, targets, options) {
    // With `skipUnreadable` a damaged page costs the rest of its file, which other ranges could not know.
    if (!isParquet(head) || options.skipUnreadable) return undefined;
    const { footer, posts } = await openParquet(file.location, file, options);
    if (posts.refusal || !posts.canSplit) return undefined;
    const starts = footer.groups.slice(1).map(({ start }) => start);
    return targets.map((target) => nearest(starts, target));
  },
  async read(file, { start, end }, reading) {
    await readRowGroups(file, start, end, reading);
    return undefined;
  },
};
