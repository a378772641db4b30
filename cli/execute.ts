import type { ValidRequest } from '../shared/request.ts';
import { fetchFeedInputs } from './local/feeds.ts';
import { refuseUnwritable, resolveLocally } from './local/locations.ts';
import { type RunOptions, runLocally } from './local/run.ts';

export interface ExecuteOptions extends RunOptions {
  /** The name of a deployed stack to run on. Default: run on this machine. */
  stack?: string;
}

/** Turns pipes and feeds into files in `scratch`, and every path into an absolute one. */
export async function gatherInputs(given: ValidRequest, scratch: string, signal?: AbortSignal) {
  return fetchFeedInputs(await resolveLocally(given, scratch, signal), scratch, signal);
}

/** Runs a request here or on AWS, and returns the location of its summary, which may be in `scratch`. */
export async function execute(given: ValidRequest, scratch: string, options: ExecuteOptions): Promise<string> {
  refuseUnwritable(given.output);
  refuseUnwritable(options.cache);
  const { request, missingSources } = await gatherInputs(given, scratch, options.signal);
  if (!options.stack) return runLocally(request, missingSources, scratch, options);
  return (await import('./cloud/run.ts')).runInCloud(request, missingSources, options.stack, options);
}
