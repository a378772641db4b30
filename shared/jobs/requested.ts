import { fieldsOf } from '../engine/question.ts';
import { UsageError } from '../errors.ts';
import type { RecordKind } from '../records.ts';
import { namedFields } from '../selection/field-presence.ts';
import { isReadByFormats } from '../selection/fields.ts';
import { type AskedJob, asRequested } from './asked.ts';
import type { Job } from './job.ts';
import type { JobOptions } from './options.ts';
import type { OwnJob } from './own/definition.ts';
import { jobOf } from './own/job.ts';
import { JOBS } from './registry.ts';

/** The names that a request may give. */
export const JOB_NAMES = JOBS.filter((job) => !job.companionOf).map((job) => job.name);
/** These stand for every job that suits the input, and for those that run when a request names none. */
export const ALL_JOBS = 'all';
export const DEFAULT_JOBS = 'default';

export function isBuiltInChoice(name: string): boolean {
  return name === ALL_JOBS || name === DEFAULT_JOBS || JOB_NAMES.includes(name);
}

/** Whether a user's job of this name would be taken for a built-in one, or its CSV file for another result. */
export function isReservedJobName(name: string): boolean {
  const taken = [ALL_JOBS, DEFAULT_JOBS, 'export', ...JOBS.flatMap((job) => [job.name, `${job.name}-edges`])];
  return taken.some((other) => other.toLowerCase() === name.toLowerCase());
}

/** The built-in jobs, and then those of the user that a request runs. */
export function jobsKnownTo({ ownJobs = [] }: { ownJobs?: readonly OwnJob[] }): Job[] {
  return [...JOBS, ...ownJobs.map(jobOf)];
}

export interface SelectedJob {
  job: AskedJob;
  kinds: readonly RecordKind[];
  /** A job that the request names gets a ranking even if the input holds nothing that it reads. */
  isNamed: boolean;
}

type JobRequest = JobOptions & { jobs?: string[]; ownJobs?: readonly OwnJob[] };

/** Every stage of a run asks again. */
const selected = new WeakMap<JobRequest, readonly SelectedJob[]>();

/** The jobs that a request asks for, as its options change them, each with the kinds of record that it is to read. */
export function selectJobs(request: JobRequest): readonly SelectedJob[] {
  if (!selected.has(request)) selected.set(request, jobsAskedBy(request));
  return selected.get(request)!;
}

function jobsAskedBy(request: JobRequest): SelectedJob[] {
  const brought = JOBS.filter(({ broughtBy }) => broughtBy && request[broughtBy] !== undefined).map(({ name }) => name);
  const names = [...(request.jobs ?? (brought.length > 0 ? [] : [DEFAULT_JOBS])), ...brought];
  return jobsKnownTo(request).flatMap((job) => {
    const isNamed = names.includes(job.companionOf ?? job.name);
    if (job.broughtBy && !brought.includes(job.name)) {
      if (isNamed) throw new UsageError(`the job "${job.name}" needs --${job.broughtBy}`);
      return [];
    }
    const rival =
      isNamed && names.find((name) => job.excludes && [...job.excludes, ALL_JOBS, DEFAULT_JOBS].includes(name));
    if (rival) throw new UsageError(`the job "${job.name}" cannot run together with "${rival}"; run them one by one`);
    const isAsked = isNamed || (names.includes(ALL_JOBS) && !job.excludes);
    if (!isAsked && !names.includes(DEFAULT_JOBS)) return [];
    const kinds = (!isAsked && job.readsByDefault?.(request)) || job.reads;
    return kinds.length > 0 ? [{ job: asRequested(job, request), kinds, isNamed }] : [];
  });
}

/** The reading option `fields`: all that the selection and the jobs will ask of `record.values`. */
export function fieldsToRead(request: JobRequest): string[] | undefined {
  const ofJobs = selectJobs(request).flatMap(({ job }) =>
    fieldsOf(job.question).flatMap(({ sourceNames = [] }) => sourceNames),
  );
  const names = [...new Set([...namedFields(request), ...ofJobs])].filter(isReadByFormats);
  return names.length > 0 ? names : undefined;
}
