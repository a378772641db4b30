import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { JOB_FOLDER } from '../shared/deployment/job-bundles.ts';
import { UsageError } from '../shared/errors.ts';
import { DEFAULT_JOBS, isBuiltInChoice } from '../shared/jobs/requested.ts';
import { parseRequest, type Request, type ValidRequest } from '../shared/request.ts';

/** A request as a command or a program makes it. Only here may it point to code. */
export type RequestWithJobFiles = Request & {
  /** JavaScript or TypeScript files that each define a job. These jobs run besides those of `jobs`. */
  jobFiles?: string[];
};

export function jobFolderIn(scratch: string): string {
  return pathToFileURL(join(scratch, JOB_FOLDER)).href;
}

export async function loadJobFiles(files: unknown, scratch: string) {
  if (!Array.isArray(files) || files.some((file) => typeof file !== 'string'))
    throw new UsageError('"jobFiles" must be a list of files');
  if (files.length === 0) return [];
  return (await import('../shared/deployment/job-files.ts')).bundleJobFiles(files, jobFolderIn(scratch));
}

/** Checks a request, and finds the user's own jobs in its job files or, for a run on AWS, in the stack. */
export async function acceptRequest(
  given: RequestWithJobFiles,
  scratch: string,
  stack?: string,
): Promise<ValidRequest> {
  if (typeof given !== 'object' || given === null) return parseRequest(given);
  const { jobFiles = [], ...request } = given;
  const ownJobs = await loadJobFiles(jobFiles, scratch);
  const { jobs = [DEFAULT_JOBS] } = request;
  if (!Array.isArray(jobs)) return parseRequest(request);
  if (ownJobs.length > 0) request.jobs = [...jobs, ...ownJobs.map(({ name }) => name)];
  const ownNames = request.jobs?.filter((name) => !isBuiltInChoice(name)) ?? [];
  if (!stack || ownNames.length === 0) return parseRequest(request, ownJobs);
  const { deployedJobs, refuseUndeployed } = await import('./cloud/jobs.ts');
  const deployed = await deployedJobs(stack);
  refuseUndeployed(stack, deployed, ownNames, ownJobs);
  return parseRequest(request, deployed);
}
