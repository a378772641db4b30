import pMap from 'p-map';
import { lineFileName } from '../../results/file-names.ts';
import type { ByteRange, Storage } from '../../storage/storage.ts';
import { loadReceipt, type PartialReceipt, READ_CONCURRENCY } from '../partials/receipt.ts';
import { loadSplits, splitOutputs } from '../plan/store.ts';
import type { Plan } from '../types.ts';

/** For each file of output lines, the ranges of the mappers' data that make it up, in input order. */
export async function lineFileRanges(storage: Storage, plan: Plan): Promise<Map<string, ByteRange[]>> {
  const outputs = await splitOutputs(storage, plan);
  const bySplit = await pMap(
    loadSplits(storage, plan),
    async ({ pieces, ranks }, index) => {
      const { data, lines } = await loadReceipt<PartialReceipt>(storage, outputs[index]!);
      return lines.map(({ job, group, piece, start, end }) => ({
        name: lineFileName(job, group),
        rank: ranks[piece] ?? 0,
        offset: pieces[piece]?.range?.start ?? 0,
        range: { location: data, start, end },
      }));
    },
    { concurrency: READ_CONCURRENCY },
  );
  const files = new Map<string, ByteRange[]>();
  for (const { name, range } of bySplit.flat().sort((a, b) => a.rank - b.rank || a.offset - b.offset)) {
    const ranges = files.get(name) ?? [];
    files.set(name, ranges);
    const last = ranges.at(-1);
    if (last?.location === range.location && last.end === range.start) last.end = range.end;
    else ranges.push(range);
  }
  return files;
}
