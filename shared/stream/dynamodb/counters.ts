import { type DecodedRecord, recordsPast } from '../kinesis/records.ts';
import { putDocument, readJsonDocument } from './documents.ts';
import { retryOnConflict, type Table } from './table.ts';

const PARTITION = 'counters';

export interface Counters {
  /** Late ones included. */
  posts: number;
  late: number;
  setAside: number;
  /** The languages that have running totals. */
  languages: string[];
}

export function sumCounters(all: readonly Counters[]): Counters {
  const sum = (name: 'posts' | 'late' | 'setAside') => all.reduce((total, counters) => total + counters[name], 0);
  const languages = [...new Set(all.flatMap((counters) => counters.languages))];
  return { posts: sum('posts'), late: sum('late'), setAside: sum('setAside'), languages };
}

function countersOf(records: readonly DecodedRecord[]): Counters {
  const counters = { posts: 0, late: 0, setAside: 0 };
  const languages = new Set<string>();
  for (const { posts, garbage } of records) {
    counters.posts += posts.length;
    if (garbage.length > 0) counters.setAside++;
    for (const { isLate, language } of posts) {
      if (isLate) counters.late++;
      languages.add(language);
    }
  }
  return { ...counters, languages: [...languages] };
}

/** Returns the counts that it added. A record that is delivered again adds nothing. */
export async function addToCounters(
  table: Table,
  shardId: string,
  records: readonly DecodedRecord[],
): Promise<Counters> {
  const key = { pk: PARTITION, sk: shardId };
  let added = sumCounters([]);
  await retryOnConflict(async () => {
    const [item] = await table.get([key]);
    const fresh = recordsPast(records, item?.mark as string | undefined);
    if (fresh.length === 0) return true;
    added = countersOf(fresh);
    const sum = item ? sumCounters([await readJsonDocument<Counters>(table, item), added]) : added;
    const head = { ...key, revision: (item?.revision ?? 0) + 1, mark: fresh.at(-1)!.sequence };
    return putDocument(table, head, JSON.stringify(sum));
  });
  return added;
}

/** Over all shards, since the stream began. */
export async function readCounters(table: Table): Promise<Counters> {
  const all: Counters[] = [];
  for await (const item of table.query(PARTITION)) all.push(await readJsonDocument(table, item));
  return sumCounters(all);
}
