import type { AskedJob } from '../../jobs/asked.ts';

import type { ValidRequest } from '../../request.ts';
import { EntryView } from '../../tally/entry.ts';
import { rankEntryNumbers, type Top } from '../../tally/rank.ts';
import { Tally } from '../../tally/tally.ts';
import type { DataWriter } from './frames.ts';
import { type Mark, placeOf } from './slices.ts';

/** A job's ranking, as far as `top`. A network's graph files also need all of its nodes and edges. */
export type SectionKind = 'ranking' | 'nodes' | 'edges';

/** Bytes `[start, end)` of a combiner's data: its share of one section's entries, in result order. */
export interface SortedRun {
  job: string;
  kind: SectionKind;
  start: number;
  end: number;
  marks: Mark[];
}

const MAX_MARKS = 512;
const MIN_ENTRIES_PER_MARK = 100;

export function sectionKinds(job: AskedJob, { output }: ValidRequest): SectionKind[] {
  return job.network && output ? ['ranking', 'nodes', 'edges'] : ['ranking'];
}

export function topOf({ question }: AskedJob, kind: SectionKind, { top }: ValidRequest): Top {
  return kind === 'ranking' ? (question.smallest ?? top) : 'all';
}

/** Each node with its cluster, if it has one, and with no count, so that they sort by name. Other combiners may have the same nodes. */
function nodesOf(job: AskedJob, edges: Tally): Tally {
  const nodes = new Tally();
  for (const edge of edges.entries()) {
    const { source, target, cluster = '' } = job.row(edge);
    for (const node of [source, target]) nodes.add(['', String(node), String(cluster)], 0);
  }
  return nodes;
}

/** Sorts a job's merged tally and writes it, once for each of the job's sections. */
export async function writeSortedRuns(
  writer: DataWriter,
  job: AskedJob,
  jobIndex: number,
  merged: Tally,
  request: ValidRequest,
) {
  const runs: SortedRun[] = [];
  for (const kind of sectionKinds(job, request)) {
    const tally = kind === 'nodes' ? nodesOf(job, merged) : merged;
    const entries = Int32Array.from(rankEntryNumbers(tally, topOf(job, kind, request)));
    const step = Math.max(MIN_ENTRIES_PER_MARK, Math.ceil(entries.length / MAX_MARKS));
    const start = writer.position;
    const marks: Mark[] = [];
    for (let number = 0; number < entries.length; number += step) {
      if (number > 0) marks.push([writer.position, number, ...placeOf(tally.view(entries[number]!, new EntryView()))]);
      await writer.writeEntries(jobIndex, tally, entries.subarray(number, number + step));
    }
    runs.push({ job: job.name, kind, start, end: writer.position, marks });
  }
  return runs;
}
