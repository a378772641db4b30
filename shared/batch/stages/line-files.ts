// Files whose bytes the mappers wrote: the filter's lines and the export. They are joined here, and never read.
import pMap from 'p-map';
import type { AskedJob } from '../../jobs/asked.ts';

import type { ExportFormat } from '../../results/export/format.ts';
import { loadExportFormat } from '../../results/export/registry.ts';
import { exportFileName, lineFileName } from '../../results/file-names.ts';
import type { JoinedFile } from '../../results/folder.ts';
import { writeBytes } from '../../storage/objects.ts';
import type { ByteRange, Storage } from '../../storage/storage.ts';
import { workLayout } from '../layout.ts';
import { type ExportBlock, loadReceipt, type PartialReceipt, READ_CONCURRENCY } from '../partials/receipt.ts';
import { loadSplits, type StoredSplit, splitOutputs } from '../plan/store.ts';
import type { Plan } from '../types.ts';

/** Ten terabytes make millions of these, so each is one flat object. */
interface FilePart extends ByteRange {
  /** The place in the input order of the file that it came from, and where in that file its piece starts. */
  rank: number;
  offset: number;
  note: unknown;
}

/** For each file by name, the ranges of the mappers' data that make it up, in input order. */
async function partsOfFiles(storage: Storage, plan: Plan): Promise<Map<string, FilePart[]>> {
  const outputs = await splitOutputs(storage, plan);
  const exportName = exportFileName(plan.request.export ?? '');
  const files = new Map<string, FilePart[]>();
  const addSplit = async ({ pieces, ranks }: StoredSplit, index: number) => {
    const { data, lines, exported = [] } = await loadReceipt<PartialReceipt>(storage, outputs[index]!);
    const add = (name: string, { piece, start, end, note }: ExportBlock) => {
      const offset = pieces[piece]?.range?.start ?? 0;
      const part = { location: data, start, end, rank: ranks[piece] ?? 0, offset, note };
      if (!files.get(name)?.push(part)) files.set(name, [part]);
    };
    for (const run of lines) add(lineFileName(run.job, run.group), run);
    for (const block of exported) add(exportName, block);
  };
  await pMap(loadSplits(storage, plan), addSplit, { concurrency: READ_CONCURRENCY });
  for (const parts of files.values()) parts.sort((a, b) => a.rank - b.rank || a.offset - b.offset);
  // Receipts arrive in any order, and the files are listed in the summary.
  return new Map([...files].sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** Neighbouring parts become one range. */
function rangesOf(parts: readonly FilePart[] = []): ByteRange[] {
  const ranges: ByteRange[] = [];
  for (const { location, start, end } of parts) {
    const last = ranges.at(-1);
    if (last?.location === location && last.end === start) last.end = end;
    else ranges.push({ location, start, end });
  }
  return ranges;
}

/** Stores the export's head and tail, so that the whole file is ranges of stored objects. */
async function exportRanges(storage: Storage, plan: Plan, format: ExportFormat, blocks: readonly FilePart[] = []) {
  const location = workLayout(plan.work).exportEnds;
  const head = Buffer.from(format.head);
  const ends = Buffer.concat([head, format.tail?.(blocks.map(({ note }) => note)) ?? Buffer.alloc(0)]);
  await writeBytes(storage, location, ends);
  const tail = format.tail ? [{ location, start: head.length, end: ends.length }] : [];
  return [{ location, start: 0, end: head.length }, ...rangesOf(blocks), ...tail];
}

/** The export and each group's lines, as ranges to be joined. */
export async function lineFiles(storage: Storage, plan: Plan, jobs: readonly AskedJob[]): Promise<JoinedFile[]> {
  const { request } = plan;
  const writers = jobs.filter((job) => job.line);
  if (!request.output || (writers.length === 0 && !request.export)) return [];
  const parts = await partsOfFiles(storage, plan);
  const files: JoinedFile[] = [];
  if (request.export) {
    const name = exportFileName(request.export);
    files.push({
      name,
      ranges: await exportRanges(storage, plan, await loadExportFormat(request.export, request), parts.get(name)),
    });
    parts.delete(name);
  }
  const expected = writers.flatMap((job) => (job.alwaysGroups ?? []).map((group) => lineFileName(job.name, group)));
  for (const name of new Set([...expected, ...parts.keys()])) {
    files.push({ name, ranges: rangesOf(parts.get(name)) });
    parts.delete(name);
  }
  return files;
}
