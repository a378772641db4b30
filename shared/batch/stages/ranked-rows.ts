import type { Row } from '../../jobs/job.ts';
import type { RowBatch } from '../../results/row-text.ts';
import type { Storage } from '../../storage/storage.ts';
import { EntryDecoder } from '../../tally/codec.ts';
import { compareInGroup, type Entry } from '../../tally/entry.ts';
import { compareKeys, KeyBuilder } from '../../tally/key.ts';
import { rank, rowLimit, type Top } from '../../tally/rank.ts';
import { Tally } from '../../tally/tally.ts';
import { MIB } from '../../text/quantities.ts';
import { type Frame, newWindow, readFrames } from '../partials/frames.ts';
import { compareEntries, entryAt, type Slice } from '../partials/slices.ts';

const ROWS_PER_BATCH = 2000;
/** Shared among the runs that are being merged. */
const WINDOWS_BYTES = 64 * MIB;

interface Cursor {
  frames: AsyncIterator<Frame>;
  entry: EntryDecoder;
  /** Where its entry's group ends. */
  groupEnd: number;
}

/** As `compareEntries`, without looking for the ends of the groups each time. */
function compareCursors({ entry: a, groupEnd: aEnd }: Cursor, { entry: b, groupEnd: bEnd }: Cursor): number {
  return compareKeys(a.bytes, a.keyStart, aEnd, b.bytes, b.keyStart, bEnd) || compareInGroup(a, b);
}

async function nextFrame(cursor: Cursor): Promise<boolean> {
  const frame = await cursor.frames.next();
  if (frame.done) return false;
  cursor.entry = new EntryDecoder(frame.value.entries);
  return cursor.entry.next();
}

/** Keeps the queue sorted with its least cursor last. */
function enqueue(queue: Cursor[], cursor: Cursor): void {
  cursor.groupEnd = cursor.entry.endOfParts(1);
  let low = 0;
  let high = queue.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (compareCursors(queue[middle]!, cursor) > 0) low = middle + 1;
    else high = middle;
  }
  for (let at = queue.length; at > low; at--) queue[at] = queue[at - 1]!;
  queue[low] = cursor;
}

export interface RowRules {
  top: Top;
  row(entry: Entry): Row;
  /** Groups that get a row even if nothing is in them. */
  alwaysGroups?: readonly string[];
}

/** The rows of a slice in result order, a batch at a time, merged from the combiners' sorted runs. */
export async function* rankedRows(
  storage: Storage,
  slice: Slice,
  { top, row, alwaysGroups = [] }: RowRules,
): AsyncGenerator<RowBatch> {
  const windowBytes = Math.ceil(WINDOWS_BYTES / slice.ranges.length);
  const cursors = slice.ranges.map((range) => ({
    frames: readFrames(storage, range, newWindow(Math.min(windowBytes, range.end - range.start))),
    entry: new EntryDecoder(Buffer.alloc(0)),
    groupEnd: 0,
  }));
  const queue: Cursor[] = [];
  for (const cursor of cursors) if (await nextFrame(cursor)) enqueue(queue, cursor);

  // A job with rows that must appear has few rows, which are ranked together with those.
  const zeros = new Tally();
  for (const group of alwaysGroups) zeros.add([group], 0);
  const limit = rowLimit(top);
  const [from, until] = [slice.from && entryAt(slice.from), slice.until && entryAt(slice.until)];
  let batch: RowBatch & { rows: Row[] } = { rows: [], number: slice.entriesBefore };
  const group = new KeyBuilder();
  let rowsInGroup = 0;
  for (let cursor = queue.pop(); cursor; cursor = queue.pop()) {
    if (until && compareEntries(cursor.entry, until) >= 0) break;
    const { entry, groupEnd } = cursor;
    if (compareKeys(entry.bytes, entry.keyStart, groupEnd, group.bytes, 0, group.length) !== 0) {
      rowsInGroup = group.length = 0;
      group.appendWords(entry.data, entry.keyStart, groupEnd);
    }
    rowsInGroup++;
    if (from && compareEntries(cursor.entry, from) < 0)
      batch = { rows: [], number: batch.number + 1, previous: row(entry.decode()) };
    else if (zeros.size > 0) zeros.addEntry(cursor.entry);
    else if (rowsInGroup <= limit) batch.rows.push(row(entry.decode()));
    if (cursor.entry.next() || (await nextFrame(cursor))) enqueue(queue, cursor);
    if (batch.rows.length < ROWS_PER_BATCH) continue;
    yield batch;
    batch = { rows: [], number: batch.number + batch.rows.length, previous: batch.rows.at(-1) };
  }
  yield zeros.size > 0 ? { ...batch, rows: rank(zeros, top).map(row) } : batch;
}
