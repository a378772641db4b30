import { InputError } from '../../errors.ts';
import type { Storage } from '../../storage/storage.ts';
import { type DecodedRecord, recordsPast } from '../kinesis/records.ts';
import type { Marks } from '../marks.ts';
import { writeSegment } from '../totals/log.ts';
import { type Head, isOutdated, newHead, type TotalsStore } from '../totals/store.ts';
import { Totals } from '../totals/totals.ts';
import { type CarryOver, newCarryOver, nextOldTotals, postsNotInOldTotals } from './carry-over.ts';
import { hasCounters } from './counters.ts';
import { putDocument, readJsonDocument } from './documents.ts';
import { type Table, update } from './table.ts';

const HEAD_KEY = { pk: 'totals#head', sk: '-' };
const MARKS_PARTITION = 'totals#marks';

export interface CloudHead extends Head {
  /** Absent if the table never held totals of Tallybird 0.1. */
  carryOver?: CarryOver;
}

export interface CloudTotals {
  table: Table;
  storage: Storage;
  totalsFolder: string;
}

/** The totals of a deployed stream: the files are in the bucket, and the head and the marks are in the table. */
export function cloudTotalsStore({ table, storage, totalsFolder }: CloudTotals): TotalsStore<CloudHead> {
  const store: TotalsStore<CloudHead> = {
    storage,
    folder: totalsFolder,
    async readHead() {
      const [item] = await table.get([HEAD_KEY]);
      if (item) return readJsonDocument(table, item);
      // Today's consumer stores a head before it counts, so whatever was counted without one may be in old totals.
      return { ...newHead(), carryOver: (await hasCounters(table)) ? newCarryOver() : undefined };
    },
    commit: (head) => putDocument(table, { ...HEAD_KEY, revision: head.revision }, JSON.stringify(head)),
    async readMarks() {
      const marks: Marks = {};
      for await (const { sk, mark } of table.query(MARKS_PARTITION)) marks[sk] = mark as string;
      return marks;
    },
    async *readOldTotals(head) {
      if (!head.carryOver || head.carryOver.isDone) return;
      const { encoded, after } = await nextOldTotals(table, head.carryOver);
      if (!after.isDone)
        throw new InputError(
          'the totals of Tallybird 0.1 are still to be carried over: run "npx cdk deploy" if you have not, and ask again in half an hour',
        );
      // Once the carry-over is done, the compactor writes later counts into the same items.
      if (await isOutdated(store, head)) throw new Error('the totals changed while they were read');
      yield* encoded;
    },
  };
  return store;
}

/** The stored head. If there is none, this stores the first, which settles whether there are old totals. */
export async function storedHead(store: TotalsStore<CloudHead>): Promise<CloudHead> {
  const head = await store.readHead();
  if (head.revision > 0) return head;
  await store.commit({ ...head, revision: 1 });
  return store.readHead();
}

/** Writes the records that come after the shard's mark to the log as one file, and then moves the mark. */
export async function addToTotals(cloud: CloudTotals, shardId: string, records: readonly DecodedRecord[]) {
  const { table } = cloud;
  const store = cloudTotalsStore(cloud);
  const { carryOver } = await storedHead(store);
  await update(table, { pk: MARKS_PARTITION, sk: shardId }, async (item, next) => {
    const after = (item?.mark ?? '') as string;
    const fresh = recordsPast(records, after);
    if (fresh.length === 0) return true;
    const totals = new Totals();
    for (const post of await postsNotInOldTotals(table, carryOver, shardId, fresh)) totals.addPost(post);
    if (totals.tally.size === 0) return true;
    const through = fresh.at(-1)!.sequence;
    await writeSegment(store, { writer: shardId, after, through }, totals.encode());
    return table.put({ ...next, mark: through });
  });
}
