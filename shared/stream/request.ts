import { UsageError } from '../errors.ts';
import { type AskedJob, asRequested } from '../jobs/asked.ts';
import { jobOptionEntries } from '../jobs/options.ts';
import type { OwnJob } from '../jobs/own/definition.ts';
import { JOBS } from '../jobs/registry.ts';
import { selectJobs } from '../jobs/requested.ts';
import { accountsOfHashtags, rising } from '../jobs/rising.ts';
import { declarationsIn } from '../options/declare.ts';
import { chosenOwnJobs } from '../request.ts';
import { namedFields } from '../selection/field-presence.ts';
import { rankingEntries, type StreamRequest } from './options.ts';
import { checkedSelection } from './selection.ts';

export type ValidStreamRequest = StreamRequest & { ownJobs?: OwnJob[] };

function refuse(job: string, reason: string): never {
  throw new UsageError(`job "${job}" cannot run in a stream: ${reason}`);
}

function whyNotInWindows({ name, line, reads, question }: AskedJob): string | undefined {
  if (line) return 'it writes posts out';
  if (!reads.includes('post')) return 'it reads no posts';
  return 'period' in question.group && name !== rising.name ? 'it has periods of its own' : undefined;
}

/** The jobs whose rows each window gains. `all` and `default` stand for those among them that can run in windows. */
export function windowJobs(request: ValidStreamRequest): AskedJob[] {
  return selectJobs({ ...request, jobs: request.jobs ?? [] }).flatMap(({ job, kinds, isNamed }) => {
    const reason = whyNotInWindows(job);
    if (reason && isNamed) refuse(job.name, reason);
    if (reason || !kinds.includes('post')) return [];
    // A window is compared with another window, so its panes need no periods.
    return job.name === rising.name ? asRequested({ ...job, ask: () => accountsOfHashtags }, request) : job;
  });
}

/** Makes the checks that the schema cannot. `available` are the user's own jobs that the request may name. */
export function checkedRequest<Given extends StreamRequest>(
  given: Given,
  available: readonly OwnJob[] = [],
): Given & ValidStreamRequest {
  const request = { ...checkedSelection(given), ownJobs: chosenOwnJobs(given.jobs ?? [], available) };
  for (const { name, broughtBy } of JOBS)
    if (broughtBy && !(broughtBy in rankingEntries) && given.jobs?.includes(name)) refuse(name, 'it ranks no keys');
  if (namedFields(request).includes('input')) throw new UsageError('a stream has no field "input"');
  const jobs = windowJobs(request);
  if (request.alertScore !== undefined && !jobs.some(({ name }) => name === rising.name))
    throw new UsageError('--alert-score needs the job "rising"');
  return request;
}

/** The flags of the options that were given for jobs, and that none of them takes. */
export function idleFlags(request: ValidStreamRequest): string[] {
  const taken = new Set(windowJobs(request).flatMap(({ takes }) => takes));
  if (namedFields(request).includes('word')) taken.add('includeRetweets');
  const given = Object.entries(request).flatMap(([field, value]) => (value === undefined ? [] : field));
  // A file is read by a job's `prepare`, which `takes` does not know of.
  return [...declarationsIn(rankingEntries)]
    .filter(([field, { isReadFile }]) => field in jobOptionEntries && !isReadFile)
    .flatMap(([field, { flag }]) => (given.includes(field) && !taken.has(field) ? flag : []));
}
