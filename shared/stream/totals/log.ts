import { pMapIterable } from 'p-map';
import { InputError } from '../../errors.ts';
import { joinLocation } from '../../storage/location.ts';
import { readBytes, writeBytes } from '../../storage/objects.ts';
import { isPast, type Marks } from '../marks.ts';
import type { TotalsFolder } from './store.ts';

const READS_AT_ONCE = 8;

/** A file of the log. It holds what one writer counted after one of its marks, up to the next. */
export interface Segment {
  writer: string;
  after: string;
  through: string;
  location: string;
  size: number;
}

/** The segment counts only once the writer has moved its mark to `through`. */
export function writeSegment(
  { storage, folder }: TotalsFolder,
  { writer, after, through }: Pick<Segment, 'writer' | 'after' | 'through'>,
  encoded: Buffer,
): Promise<void> {
  return writeBytes(storage, joinLocation(folder, 'log', writer, `${after}_${through}.segment`), encoded);
}

export async function listSegments({ storage, folder }: TotalsFolder): Promise<Segment[]> {
  const segments: Segment[] = [];
  for await (const { location, size } of storage.list(joinLocation(folder, 'log'))) {
    const [, writer, after = '', through = ''] = /([^/]+)\/(\d*)_(\d+)\.segment$/.exec(location) ?? [];
    if (writer) segments.push({ writer, after, through, location, size });
  }
  return segments;
}

/**
 * The segments that lead from `folded` to `marks`, each writer's oldest first. A writer that died before it moved its
 * mark has left segments that overlap these. Every segment starts at a mark that was once stored, so of those that
 * end at a mark, the one that starts last is the one that moved it.
 */
export async function segmentsBetween(totals: TotalsFolder, folded: Marks, marks: Marks): Promise<Segment[]> {
  const byEnd = new Map<string, Segment>();
  for (const segment of await listSegments(totals)) {
    const end = `${segment.writer}/${segment.through}`;
    const rival = byEnd.get(end);
    if (!rival || isPast(segment.after, rival.after)) byEnd.set(end, segment);
  }
  const chain: Segment[] = [];
  for (const [writer, last] of Object.entries(marks)) {
    for (let mark = last; mark !== (folded[writer] ?? ''); mark = chain.at(-1)!.after) {
      const segment = byEnd.get(`${writer}/${mark}`);
      if (!segment)
        throw new InputError(`${joinLocation(totals.folder, 'log', writer)}: the file that ends at ${mark} is missing`);
      chain.push(segment);
    }
  }
  return chain.reverse();
}

export function readSegments({ storage }: TotalsFolder, segments: readonly Segment[]): AsyncIterable<Buffer> {
  return pMapIterable(segments, ({ location }) => readBytes(storage, location), { concurrency: READS_AT_ONCE });
}
