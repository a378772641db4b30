// The rows of a run's results come in sections. Each section is one sorted sequence, which goes into one or more files.
import { setImmediate } from 'node:timers/promises';
import type { AskedJob } from '../../jobs/asked.ts';
import type { Row } from '../../jobs/job.ts';
import type { ValidRequest } from '../../request.ts';
import { LeadingRows } from '../../results/report/leading-rows.ts';
import type { RowText } from '../../results/row-text.ts';
import { summaryText } from '../../results/summary-file.ts';
import type { ObjectWriter, Storage } from '../../storage/storage.ts';
import type { RankedReceipt } from '../partials/receipt.ts';
import type { MarkedRun, Slice } from '../partials/slices.ts';
import { type SectionKind, sectionKinds, topOf } from '../partials/sorted-runs.ts';
import { rankedRows } from './ranked-rows.ts';

export interface Section {
  job: AskedJob;
  kind: SectionKind;
  /** The first section of all opens the summary. */
  isFirst: boolean;
}

/** The sections of these jobs in the order of the files, each with the combiners' runs that hold its entries. */
export function sectionsOf(jobs: readonly AskedJob[], request: ValidRequest, receipts: readonly RankedReceipt[]) {
  const runsOf = ({ name }: AskedJob, kind: SectionKind): MarkedRun[] =>
    receipts.flatMap(({ runs }) => runs.filter((run) => run.job === name && run.kind === kind));
  return jobs
    .flatMap((job) => sectionKinds(job, request).map((kind) => ({ job, kind, runs: runsOf(job, kind) })))
    .map((section, index) => ({ ...section, isFirst: index === 0 }));
}

/** The code for files is loaded on demand: a run without an output writes only its summary. */
async function textsOf({ job, kind, isFirst }: Section, request: ValidRequest): Promise<RowText[]> {
  if (kind !== 'ranking') return (await import('../../results/network-files.ts')).networkTexts(job, kind, request);
  const files = request.output ? (await import('../../results/ranking-files.ts')).rankingTexts(job) : [];
  return [summaryText(job.name, isFirst), ...files];
}

/** Writes one slice of a section, or all of it, to the files that `open` gives. Returns the rows that the report may draw. */
export async function writeSlice(
  storage: Storage,
  request: ValidRequest,
  section: Section,
  slice: Slice,
  open: (file: string) => Promise<ObjectWriter>,
  signal?: AbortSignal,
): Promise<LeadingRows> {
  const { job, kind } = section;
  const texts = await textsOf(section, request);
  const write = async (textOf: (text: RowText) => string) => {
    for (const text of texts) await (await open(text.file)).write(textOf(text));
  };
  const leading = new LeadingRows(job, request.by);
  const batches = rankedRows(storage, slice, {
    top: topOf(job, kind, request),
    row: kind === 'nodes' ? ({ key: [, node = '', cluster = ''] }) => ({ node, cluster }) : job.row,
    alwaysGroups: job.alwaysGroups,
  });
  let last: Row | undefined;
  if (!slice.from) await write(({ head }) => head);
  for await (const batch of batches) {
    await write(({ text }) => text(batch));
    if (kind === 'ranking') leading.add(batch.rows);
    last = batch.rows.at(-1) ?? batch.previous;
    // Local writes never wait, so Ctrl-C is heard only if this loop does.
    await setImmediate(undefined, { signal });
  }
  if (!slice.until) await write(({ tail }) => tail?.(last) ?? '');
  return leading;
}
