// No list says which option belongs to which job or format. Each is handed a copy of the request that notes what
// it looks at, so an option that nothing looked at cannot have had an effect.

export interface WatchedOptions<Options> {
  options: Options;
  /** The names of the fields that are set and have been read so far. */
  used: Set<string>;
}

const WATCHED = Symbol('watched');

interface Watcher {
  [WATCHED]: { request: object; used: Set<string>; isNoted: boolean[] };
}

/** One getter for each name, so that all copies have one shape, and code that was compiled for one serves the next. */
const getters = new Map<string, (this: Watcher) => unknown>();

function getterOf(name: string) {
  const index = getters.size;
  const get =
    getters.get(name) ??
    function (this: Watcher) {
      const { request, used, isNoted } = this[WATCHED];
      if (!isNoted[index]) used.add(name);
      isNoted[index] = true;
      return (request as Record<string, unknown>)[name];
    };
  getters.set(name, get);
  return get;
}

export function watchOptions<Options extends object>(request: Options): WatchedOptions<Options> {
  const used = new Set<string>();
  const options = Object.defineProperty({} as Options, WATCHED, { value: { request, used, isNoted: [] } });
  for (const [name, value] of Object.entries(request))
    if (value !== undefined) Object.defineProperty(options, name, { get: getterOf(name), enumerable: true });
  return { options, used };
}
