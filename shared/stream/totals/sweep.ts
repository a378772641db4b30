import pMap from 'p-map';
import { joinLocation } from '../../storage/location.ts';
import { isPast } from '../marks.ts';
import { layerFile } from './layers.ts';
import { listSegments } from './log.ts';
import type { Head, TotalsFolder } from './store.ts';

const REMOVALS_AT_ONCE = 16;

/** Removes the files that neither this committed head nor any later one can need. */
export async function sweep(totals: TotalsFolder, { revision, folded, layers }: Head): Promise<void> {
  const { storage, folder } = totals;
  const needed = new Set(
    layers.flatMap(({ name }) => [layerFile(folder, name, 'index'), layerFile(folder, name, 'data')]),
  );
  if (layers[0]) needed.add(layerFile(folder, layers[0].name, 'leaders'));
  const needless = (await listSegments(totals))
    .filter(({ writer, through }) => !isPast(through, folded[writer]))
    .map(({ location }) => location);
  for await (const { location } of storage.list(joinLocation(folder, 'layers'))) {
    // A file of a later revision belongs to a compaction that may yet commit.
    const [, writtenFor] = /\/(\d+)-[\da-f]{16}\.\w+$/.exec(location) ?? [];
    if (Number(writtenFor) <= revision && !needed.has(location)) needless.push(location);
  }
  await pMap(needless, (location) => storage.remove(location), { concurrency: REMOVALS_AT_ONCE });
}
