// A section's rows lie in many sorted runs, at least one from each combiner. A slice is a stretch of the merged order.
// Combiners mark every so many entries of a run, so that a slice can be read without all that comes before it.
import type { ByteRange } from '../../storage/storage.ts';
import { compareGroups, compareInGroup, EntryView } from '../../tally/entry.ts';

/** A place in the order of entries: a count, and the bytes of a key in base64. */
export type Place = [count: number, key: string];
/** The entry with this number in its run starts a frame at this offset. */
export type Mark = [offset: number, number: number, ...Place];

export interface MarkedRun extends ByteRange {
  /** The first entry has no mark. */
  marks: Mark[];
}

/** The entries from `from` and before `until`. The ranges hold all of those, and some on either side. */
export interface Slice {
  ranges: ByteRange[];
  /** How many entries lie before the ranges. */
  entriesBefore: number;
  from?: Place;
  until?: Place;
}

export function compareEntries(a: EntryView, b: EntryView): number {
  return compareGroups(a, b) || compareInGroup(a, b);
}

export function placeOf({ count, bytes, keyStart, keyEnd }: EntryView): Place {
  return [count, bytes.toString('base64', keyStart, keyEnd)];
}

export function entryAt([count, key]: Place): EntryView {
  const bytes = Buffer.from(key, 'base64');
  return Object.assign(new EntryView(), { count, bytes, keyEnd: bytes.length });
}

function markedEntry([, , ...place]: Mark): EntryView {
  return entryAt(place);
}

function startOfGroup(entry: EntryView): EntryView {
  return Object.assign(new EntryView(), {
    count: Number.MAX_SAFE_INTEGER,
    bytes: entry.bytes,
    keyEnd: entry.endOfParts(1),
  });
}

function chooseBounds(runs: readonly MarkedRun[], sliceBytes: number, keepsGroupsWhole: boolean): EntryView[] {
  const marked = runs.flatMap(({ start, marks }) =>
    marks.map((mark, index) => ({ entry: markedEntry(mark), bytesBefore: mark[0] - (marks[index - 1]?.[0] ?? start) })),
  );
  const bounds: EntryView[] = [];
  let bytes = 0;
  for (const { entry, bytesBefore } of marked.sort((a, b) => compareEntries(a.entry, b.entry))) {
    bytes += bytesBefore;
    if (bytes < sliceBytes) continue;
    const bound = keepsGroupsWhole ? startOfGroup(entry) : entry;
    if (bounds.length > 0 && compareEntries(bounds.at(-1)!, bound) === 0) continue;
    bounds.push(bound);
    bytes = 0;
  }
  return bounds;
}

export function wholeSlice(runs: readonly MarkedRun[]): Slice {
  return { ranges: runs.map(({ location, start, end }) => ({ location, start, end })), entriesBefore: 0 };
}

/** Cuts the merged order into slices of about `sliceBytes`. Where only a group's top rows count, no group is cut. */
export function cutIntoSlices(runs: readonly MarkedRun[], sliceBytes: number, keepsGroupsWhole: boolean): Slice[] {
  const bounds = chooseBounds(runs, sliceBytes, keepsGroupsWhole);
  const slices = [undefined, ...bounds].map((from, index): Slice => {
    const until = bounds[index];
    return { ranges: [], entriesBefore: 0, from: from && placeOf(from), until: until && placeOf(until) };
  });
  for (const { location, start, end, marks } of runs) {
    let passed = 0;
    for (const [index, slice] of slices.entries()) {
      // Starting at a mark before `from` also shows the slice which row precedes it.
      const first = marks[passed - 1];
      const until = bounds[index];
      while (passed < marks.length && (!until || compareEntries(markedEntry(marks[passed]!), until) < 0)) passed++;
      slice.ranges.push({ location, start: first?.[0] ?? start, end: marks[passed]?.[0] ?? end });
      slice.entriesBefore += first?.[1] ?? 0;
    }
  }
  return slices;
}
