import type { ValidRequest } from '../shared/request.ts';
import { refuseReplacingInputs, replaceableFiles } from '../shared/results/replace.ts';
import { anyStorage } from '../shared/storage/any.ts';
import type { CloudOptions } from './cloud/execution.ts';
import { fetchFeedInputs } from './local/feeds.ts';
import { absolute, refuseUnwritable, resolveLocally, STANDARD_INPUT } from './local/locations.ts';
import { type LocalOptions, runLocally } from './local/run.ts';

export interface ExecuteOptions extends CloudOptions {
  /** The name of a deployed stack to run on. Default: run on this machine. */
  stack?: string;
}

/** Turns pipes and feeds into files in `scratch`, and every path into an absolute one. */
export async function gatherInputs(given: ValidRequest, scratch: string, signal?: AbortSignal) {
  return fetchFeedInputs(await resolveLocally(given, scratch, signal), scratch, signal);
}

/** The planner sees only a copy of standard input, and so cannot tell that `< file` names an earlier result. */
async function refuseReplacingStandardInput({ input, output, force }: ValidRequest): Promise<void> {
  const redirected = input.includes(STANDARD_INPUT) && (await anyStorage.stat('/dev/stdin'));
  if (!redirected || !output || !force) return;
  const folder = absolute(output);
  await refuseReplacingInputs(anyStorage, folder, await replaceableFiles(anyStorage, folder), [redirected]);
}

/** Runs a request here or on AWS, and returns the location of its summary, which may be in `scratch`. */
export async function execute(
  given: ValidRequest,
  scratch: string,
  options: ExecuteOptions & LocalOptions,
): Promise<string> {
  refuseUnwritable(given.output);
  refuseUnwritable(given.tables);
  refuseUnwritable(options.cache);
  await refuseReplacingStandardInput(given);
  const { request, missingSources } = await gatherInputs(given, scratch, options.signal);
  if (!options.stack) return runLocally(request, missingSources, scratch, options);
  return (await import('./cloud/run.ts')).runInCloud(request, missingSources, options.stack, options);
}
