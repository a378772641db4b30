import type { OwnJob } from '../../shared/jobs/own/definition.ts';
import { DEFAULT_JOBS } from '../../shared/jobs/requested.ts';
import { optionFilesOf } from '../../shared/request.ts';
import { anyStorage as storage } from '../../shared/storage/any.ts';
import { openQuestions } from '../../shared/stream/questions.ts';
import type { ValidStreamRequest } from '../../shared/stream/request.ts';
import { checkedRequest, idleFlags } from '../../shared/stream/request.ts';
import { absolute } from '../local/locations.ts';
import { withScratch } from '../local/scratch.ts';
import { jobFolderIn, loadJobFiles } from '../own-jobs.ts';
import type { ValidStreamOptions } from './options.ts';

type Warn = (message: string) => void;

/** Loads the job files, and then the questions of the request that `requestWith` makes of their jobs. */
export function loadQuestions<Request extends ValidStreamRequest>(
  jobFiles: readonly string[] = [],
  warn: Warn,
  requestWith: (ownJobs: OwnJob[]) => Request,
) {
  return withScratch(async (scratch) => {
    const request = requestWith(await loadJobFiles(jobFiles, scratch));
    return { request, questions: await openQuestions(request, { storage, warn, jobFolder: jobFolderIn(scratch) }) };
  });
}

/** The request of a stream that counts on this machine. As in a run, the jobs of files come on top of the others. */
export function localRequest(options: ValidStreamOptions, ownJobs: OwnJob[], warn: Warn) {
  const { jobs = [DEFAULT_JOBS] } = options;
  const files = optionFilesOf(options).map(([field, location]) => [field, absolute(location)]);
  const given: ValidStreamOptions = { ...options, ...Object.fromEntries(files) };
  if (ownJobs.length > 0) given.jobs = [...jobs, ...ownJobs.map(({ name }) => name)];
  const request = checkedRequest(given, ownJobs);
  for (const flag of idleFlags(request)) warn(`${flag} had no effect: none of the jobs in --jobs takes it`);
  return request;
}
