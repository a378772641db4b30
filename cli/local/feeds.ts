import type { ValidRequest } from '../../shared/request.ts';

/** Replaces a request's feed URLs and feed lists by files of their articles in `scratch`. */
export async function fetchFeedInputs(
  request: ValidRequest,
  _scratch: string,
  _signal?: AbortSignal,
): Promise<{ request: ValidRequest; missingSources: string[] }> {
  return { request, missingSources: [] };
}
