import pMap from 'p-map';
import { type DecodedRecord, isPast, recordsPast } from '../kinesis/records.ts';
import { mergeTotals, TOTAL_KINDS, type Total, Totals } from '../totals.ts';
import { type Item, type Key, retryOnConflict, type Table } from './table.ts';
import { markOf, totalItem, totalKey, totalOf } from './total-items.ts';

/** Few enough that another shard seldom writes one of them between the read and the write. */
const KEYS_PER_READ = 25;
/** With their writes, as many requests as the client has sockets. */
const READS_AT_ONCE = 2;

/** Decoded a few at a time, so that they are garbage while still young. */
function* slicesOfTotals(records: readonly DecodedRecord[]): Generator<Total[]> {
  const totals = new Totals();
  for (const { posts } of records) for (const post of posts) totals.add(post);
  let slice: Total[] = [];
  for (const kind of TOTAL_KINDS) {
    for (const total of totals.entries(kind)) {
      if (slice.push(total) < KEYS_PER_READ) continue;
      yield slice;
      slice = [];
    }
  }
  if (slice.length > 0) yield slice;
}

function identity({ kind, language, key }: Total): string {
  return JSON.stringify([kind, language, key]);
}

/** One write for each distinct key, which moves its count and its mark for this shard together. */
export async function addToTotals(table: Table, shardId: string, records: readonly DecodedRecord[]): Promise<void> {
  const first = records[0]!.sequence;
  const last = records.at(-1)!.sequence;
  const remainders = new Map<string, Map<string, Total>>();

  /** What is left to add where an earlier delivery, with other bounds, got as far as `mark`. */
  function remainder(total: Total, mark: string): Total | undefined {
    if (!remainders.has(mark)) {
      const rest = [...slicesOfTotals(recordsPast(records, mark))].flat();
      remainders.set(mark, new Map(rest.map((each) => [identity(each), each])));
    }
    return remainders.get(mark)!.get(identity(total));
  }

  function write(key: Key, total: Total, stored: Item | undefined): Promise<boolean> | boolean {
    const mark = markOf(stored, shardId);
    const fresh = isPast(first, mark) ? total : remainder(total, mark!);
    if (!fresh) return true;
    const sum = stored ? mergeTotals(totalOf(total.kind, stored), fresh) : fresh;
    return table.put(totalItem(key, sum, stored, shardId, last));
  }

  await pMap(
    slicesOfTotals(records),
    (slice) => {
      let pending = slice;
      return retryOnConflict(async () => {
        const keys = pending.map(totalKey);
        const stored = await table.get(keys);
        const written = await Promise.all(pending.map((total, index) => write(keys[index]!, total, stored[index])));
        pending = pending.filter((_, index) => !written[index]);
        return pending.length === 0;
      });
    },
    { concurrency: READS_AT_ONCE },
  );
}
