import pMap from 'p-map';
import { mergeTotals, TOTAL_KINDS, type Total, Totals } from '../totals.ts';
import { type DecodedRecord, isPast, recordsPast } from './records.ts';
import { type Item, type Table, untilSettled } from './table.ts';
import { marksOf, totalItem, totalKey, totalOf } from './total-items.ts';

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

  function write(total: Total, stored: Item | undefined): Promise<boolean> | boolean {
    const marks = marksOf(stored);
    const fresh = isPast(first, marks[shardId]) ? total : remainder(total, marks[shardId]!);
    if (!fresh) return true;
    marks[shardId] = last;
    const sum = stored ? mergeTotals(totalOf(total.kind, stored), fresh) : fresh;
    return table.put(totalItem(sum, marks, (stored?.revision ?? 0) + 1));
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
        const stored = await table.get(pending.map(totalKey));
        const written = await Promise.all(pending.map(async (total, index) => write(total, stored[index])));
        pending = pending.filter((_, index) => !written[index]);
        return pending.length === 0;
      });
    },
    { concurrency: READS_AT_ONCE },
  );
}
