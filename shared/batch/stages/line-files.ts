// Files whose bytes the mappers wrote: the filter's lines and the export. They are joined here, and never read.
import pMap from 'p-map';
import type { Job } from '../../jobs/job.ts';
import { loadExportFormat } from '../../results/export/registry.ts';
import { exportFileName, lineFileName } from '../../results/file-names.ts';
import type { ResultFolder } from '../../results/folder.ts';
import type { ByteRange, ObjectWriter, Storage } from '../../storage/storage.ts';
import { loadReceipt, type PartialReceipt, READ_CONCURRENCY } from '../partials/receipt.ts';
import { loadSplits, splitOutputs } from '../plan/store.ts';
import type { Plan } from '../types.ts';

interface FilePart {
  range: ByteRange;
  note?: unknown;
}

/** For each file by name, the ranges of the mappers' data that make it up, in input order. */
async function partsOfFiles(storage: Storage, plan: Plan): Promise<Map<string, FilePart[]>> {
  const outputs = await splitOutputs(storage, plan);
  const exportName = exportFileName(plan.request.export ?? '');
  const bySplit = await pMap(
    loadSplits(storage, plan),
    async ({ pieces, ranks }, index) => {
      const { data, lines, exported = [] } = await loadReceipt<PartialReceipt>(storage, outputs[index]!);
      const named = [
        ...lines.map((range) => ({ ...range, name: lineFileName(range.job, range.group), note: undefined })),
        ...exported.map((block) => ({ ...block, name: exportName })),
      ];
      return named.map(({ name, piece, start, end, note }) => ({
        name,
        rank: ranks[piece] ?? 0,
        offset: pieces[piece]?.range?.start ?? 0,
        part: { range: { location: data, start, end }, note },
      }));
    },
    { concurrency: READ_CONCURRENCY },
  );
  const files = new Map<string, FilePart[]>();
  for (const { name, part } of bySplit.flat().sort((a, b) => a.rank - b.rank || a.offset - b.offset))
    if (!files.get(name)?.push(part)) files.set(name, [part]);
  return files;
}

/** Neighbouring parts are copied as one range. */
async function copyParts(writer: ObjectWriter, parts: readonly FilePart[] = []): Promise<void> {
  const ranges: ByteRange[] = [];
  for (const { range } of parts) {
    const last = ranges.at(-1);
    if (last?.location === range.location && last.end === range.start) last.end = range.end;
    else ranges.push({ ...range });
  }
  for (const range of ranges) await writer.copy(range);
}

export async function writeLineFiles(
  storage: Storage,
  plan: Plan,
  jobs: readonly Job[],
  folder: ResultFolder,
): Promise<void> {
  const { request } = plan;
  const writers = jobs.filter((job) => job.line);
  if (writers.length === 0 && !request.export) return;
  const files = await partsOfFiles(storage, plan);
  if (request.export) {
    const name = exportFileName(request.export);
    const [format, writer, blocks = []] = [
      await loadExportFormat(request.export),
      await folder.create(name),
      files.get(name),
    ];
    await writer.write(format.head);
    await copyParts(writer, blocks);
    if (format.tail) await writer.write(format.tail(blocks.map(({ note }) => note)));
    files.delete(name);
  }
  const expected = writers.flatMap((job) =>
    (job.zeroKeys?.(request) ?? []).map(([group = '']) => lineFileName(job.name, group)),
  );
  for (const name of new Set([...expected, ...files.keys()]))
    await copyParts(await folder.create(name), files.get(name));
}
