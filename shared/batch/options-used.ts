import { REQUEST_OPTIONS, type ValidRequest } from '../request.ts';

// No list says which option belongs to which job or format. Each is handed a copy of the request that notes what
// it looks at, so an option that nothing looked at cannot have had an effect.

export interface WatchedOptions {
  options: ValidRequest;
  /** The names of the fields that have been read so far. */
  used: Set<string>;
}

const WATCHED = Symbol('watched');

interface Watcher {
  [WATCHED]: { request: ValidRequest; used: Set<string>; isNoted: boolean[] };
}

/** One getter for each name, so that all copies have one shape, and code that was compiled for one serves the next. */
const getters = new Map<string, (this: Watcher) => unknown>();

function getterOf(name: keyof ValidRequest) {
  const index = getters.size;
  const get =
    getters.get(name) ??
    function (this: Watcher) {
      const { request, used, isNoted } = this[WATCHED];
      if (!isNoted[index]) used.add(name);
      isNoted[index] = true;
      return request[name];
    };
  getters.set(name, get);
  return get;
}

export function watchOptions(request: ValidRequest): WatchedOptions {
  const used = new Set<string>();
  const options = Object.defineProperty({} as ValidRequest, WATCHED, { value: { request, used, isNoted: [] } });
  for (const name of Object.keys(request) as (keyof ValidRequest)[])
    if (request[name] !== undefined) Object.defineProperty(options, name, { get: getterOf(name), enumerable: true });
  return { options, used };
}

/** A warning for each option that the request sets and that nothing used. */
export function unusedOptionWarnings(request: ValidRequest, used: readonly string[]): string[] {
  const known = new Set([...used, ...(request.output ? ['force'] : []), ...(request.tables ? ['by'] : [])]);
  return Object.entries(request).flatMap(([field, value]) => {
    const { flag, scope } = REQUEST_OPTIONS.get(field) ?? {};
    if (!flag || scope === 'run' || value === undefined || value === false || known.has(field)) return [];
    const reason =
      scope === 'output' && !request.output
        ? 'without --out, a run writes no files'
        : "none of this run's jobs, inputs and outputs used it";
    return `${flag} had no effect: ${reason}`;
  });
}
