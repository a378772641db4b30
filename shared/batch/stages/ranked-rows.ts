import type { Job, Row } from '../../jobs/job.ts';
import type { Storage } from '../../storage/storage.ts';
import { EntryDecoder } from '../../tally/codec.ts';
import { compareGroups, compareInGroup } from '../../tally/entry.ts';
import { rank, rowLimit, type Top } from '../../tally/rank.ts';
import { Tally } from '../../tally/tally.ts';
import { MIB } from '../../text/quantities.ts';
import { type Frame, newWindow, readFrames } from '../partials/frames.ts';
import type { RankedReceipt } from '../partials/receipt.ts';
import type { Plan } from '../types.ts';

const ROWS_PER_BATCH = 2000;
/** Shared among the runs that are being merged. */
const WINDOWS_BYTES = 64 * MIB;

interface Cursor {
  frames: AsyncIterator<Frame>;
  entry: EntryDecoder;
}

function compareCursors(a: Cursor, b: Cursor): number {
  return compareGroups(a.entry, b.entry) || compareInGroup(a.entry, b.entry);
}

async function nextFrame(cursor: Cursor): Promise<boolean> {
  const frame = await cursor.frames.next();
  if (frame.done) return false;
  cursor.entry = new EntryDecoder(frame.value.entries);
  return cursor.entry.next();
}

/** Keeps the queue sorted with its least cursor last. */
function enqueue(queue: Cursor[], cursor: Cursor): void {
  let [low, high] = [0, queue.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (compareCursors(queue[middle]!, cursor) > 0) low = middle + 1;
    else high = middle;
  }
  queue.splice(low, 0, cursor);
}

async function* mergedRows(
  storage: Storage,
  job: Job,
  receipts: readonly RankedReceipt[],
  zeros: Tally,
  top: Top,
): AsyncGenerator<Row[]> {
  const ranges = receipts.flatMap(({ data, runs }) =>
    runs.filter((run) => run.job === job.name).map((run) => ({ location: data, ...run })),
  );
  const windowBytes = Math.ceil(WINDOWS_BYTES / ranges.length);
  const cursors = ranges.map((range) => ({
    frames: readFrames(storage, range, newWindow(Math.min(windowBytes, range.end - range.start))),
    entry: new EntryDecoder(Buffer.alloc(0)),
  }));
  const queue: Cursor[] = [];
  for (const cursor of cursors) if (await nextFrame(cursor)) enqueue(queue, cursor);

  const limit = rowLimit(top);
  let rows: Row[] = [];
  let group: string | undefined;
  let rowsInGroup = 0;
  for (let cursor = queue.pop(); cursor; cursor = queue.pop()) {
    const entry = cursor.entry.decode();
    rowsInGroup = entry.key[0] === group ? rowsInGroup + 1 : 1;
    group = entry.key[0];
    if (zeros.size > 0) zeros.addEntry(cursor.entry);
    else if (rowsInGroup <= limit) rows.push(job.row(entry));
    if (cursor.entry.next() || (await nextFrame(cursor))) enqueue(queue, cursor);
    if (rows.length < ROWS_PER_BATCH) continue;
    yield rows;
    rows = [];
  }
  yield zeros.size > 0 ? rank(zeros, top).map(job.row) : rows;
}

/** A job's rows in result order, a batch at a time, merged from every combiner's ranked runs. */
export function rankedRows(
  storage: Storage,
  plan: Plan,
  job: Job,
  receipts: readonly RankedReceipt[],
  top = plan.request.top,
): AsyncGenerator<Row[]> {
  // A job with rows that must appear has few rows, which are ranked together with those.
  const zeros = new Tally();
  for (const key of job.zeroKeys?.(plan.request) ?? []) zeros.add(key, 0);
  return mergedRows(storage, job, receipts, zeros, top);
}
