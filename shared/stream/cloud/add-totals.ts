import pMap from 'p-map';
import { mergeTotals, TOTAL_KINDS, type Total, Totals } from '../totals.ts';
import { type DecodedRecord, isPast, recordsPast } from './records.ts';
import { type Item, type Key, type Table, untilSettled } from './table.ts';
import { totalItem, totalKey, totalOf } from './total-items.ts';

/** Few enough that another shard seldom writes one of them between the read and the write. */
const KEYS_PER_READ = 25;
/** With their writes, as many requests as the client has sockets. */
const READS_AT_ONCE = 2;

function totalsOf(records: readonly DecodedRecord[]): Total[] {
  const totals = new Totals();
  for (const { posts } of records) for (const post of posts) totals.add(post);
  return TOTAL_KINDS.flatMap((kind) => [...totals.entries(kind)]);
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
    if (!remainders.has(mark))
      remainders.set(mark, new Map(totalsOf(recordsPast(records, mark)).map((rest) => [identity(rest), rest])));
    return remainders.get(mark)!.get(identity(total));
  }

  function write(key: Key, total: Total, stored: Item | undefined): Promise<boolean> | boolean {
    const mark = stored?.[shardId] as string | undefined;
    const fresh = isPast(first, mark) ? total : remainder(total, mark!);
    if (!fresh) return true;
    const item = totalItem(key, stored ? mergeTotals(totalOf(total.kind, stored), fresh) : fresh, stored);
    item[shardId] = last;
    return table.put(item);
  }

  const totals = totalsOf(records);
  const slices = Array.from({ length: Math.ceil(totals.length / KEYS_PER_READ) }, (_, index) =>
    totals.slice(index * KEYS_PER_READ, (index + 1) * KEYS_PER_READ),
  );
  await pMap(
    slices,
    (slice) => {
      let pending = slice;
      return untilSettled(async () => {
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
