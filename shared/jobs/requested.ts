import type { RecordKind } from '../records.ts';
import type { Job } from './job.ts';
import type { JobOptions } from './options.ts';
import { JOBS } from './registry.ts';

/** The names that a request may give. */
export const JOB_NAMES = JOBS.filter((job) => !job.companionOf).map((job) => job.name);

export interface SelectedJob {
  job: Job;
  kinds: readonly RecordKind[];
}

/** The jobs that a request asks for, each with the kinds of record that it is to read. */
export function selectJobs(request: JobOptions & { jobs?: string[] }): SelectedJob[] {
  const kindsFor = (job: Job) => {
    if (!request.jobs) return job.readsByDefault?.(request) ?? job.reads;
    return request.jobs.includes(job.companionOf ?? job.name) ? job.reads : [];
  };
  return JOBS.map((job) => ({ job, kinds: kindsFor(job) })).filter(({ kinds }) => kinds.length > 0);
}
