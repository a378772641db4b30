import type { RecordKind } from '../records.ts';
import type { Top } from '../tally/rank.ts';
import type { Job } from './job.ts';
import type { JobOptions } from './options.ts';
import { JOBS } from './registry.ts';
import { asRequested } from './variants.ts';

/** The names that a request may give. */
export const JOB_NAMES = JOBS.filter((job) => !job.companionOf).map((job) => job.name);
/** Stands for every job that suits the input. */
export const ALL_JOBS = 'all';

export interface SelectedJob {
  job: Job;
  kinds: readonly RecordKind[];
  /** A job that the request names gets a ranking even if the input holds nothing that it reads. */
  isNamed: boolean;
}

/** The jobs that a request asks for, as its options change them, each with the kinds of record that it is to read. */
export function selectJobs(request: JobOptions & { jobs?: string[] }): SelectedJob[] {
  const { jobs: names } = request;
  return JOBS.flatMap((job) => {
    const isNamed = names?.includes(job.companionOf ?? job.name) ?? false;
    if (names && !isNamed && !names.includes(ALL_JOBS)) return [];
    const kinds = (!names && job.readsByDefault?.(request)) || job.reads;
    return kinds.length > 0 ? [{ job: asRequested(job, request), kinds, isNamed }] : [];
  });
}

/** How many rows of each group the combiners keep. A graph file has every edge, whatever `top` says. */
export function rankedTop(job: Job, { top, output }: { top: Top; output?: string }): Top {
  return job.network && output ? 'all' : top;
}
