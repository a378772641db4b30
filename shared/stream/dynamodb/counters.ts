import { type DecodedRecord, recordsPast } from '../kinesis/records.ts';
import { TOTALS_FORMAT_VERSION } from '../version.ts';
import { putDocument, readJsonDocument } from './documents.ts';
import { type Table, update } from './table.ts';

const PARTITION = 'counters';

export interface Counters {
  /** Late ones included. */
  posts: number;
  late: number;
  setAside: number;
}

export function sumCounters(all: readonly Counters[]): Counters {
  const sum = (name: keyof Counters) => all.reduce((total, counters) => total + counters[name], 0);
  return { posts: sum('posts'), late: sum('late'), setAside: sum('setAside') };
}

function countersOf(records: readonly DecodedRecord[]): Counters {
  const counters = { posts: 0, late: 0, setAside: 0 };
  for (const { posts, garbage } of records) {
    counters.posts += posts.length;
    if (garbage.length > 0) counters.setAside++;
    for (const { isLate } of posts) if (isLate) counters.late++;
  }
  return counters;
}

/** Returns the counts that it added. A record that is delivered again adds nothing. */
export async function addToCounters(
  table: Table,
  shardId: string,
  records: readonly DecodedRecord[],
): Promise<Counters> {
  let added = sumCounters([]);
  await update(table, { pk: PARTITION, sk: shardId }, async (item, next) => {
    const fresh = recordsPast(records, item?.mark as string | undefined);
    if (fresh.length === 0) return true;
    added = countersOf(fresh);
    const sum = item ? sumCounters([await readJsonDocument<Counters>(table, item), added]) : added;
    const head = { ...next, version: TOTALS_FORMAT_VERSION, mark: fresh.at(-1)!.sequence };
    return putDocument(table, head, JSON.stringify(sum));
  });
  return added;
}

/** Whether any shard has counted a batch. */
export async function hasCounters(table: Table): Promise<boolean> {
  for await (const _ of table.query(PARTITION)) return true;
  return false;
}

/** Over all shards, since the stream began. */
export async function readCounters(table: Table): Promise<Counters> {
  const all: Counters[] = [];
  for await (const item of table.query(PARTITION)) all.push(await readJsonDocument(table, item));
  return sumCounters(all);
}
