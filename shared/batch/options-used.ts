import type { ValidRequest } from '../request.ts';

// No list says which option belongs to which job or format. Each is handed a copy of the request that notes what
// it looks at, so an option that nothing looked at cannot have had an effect.

/** These steer the run as a whole, whatever its jobs and inputs. */
const ALWAYS_USED = [
  'input',
  'jobs',
  'ownJobs',
  'top',
  'output',
  'splitSize',
  'partitions',
  'maxDollars',
  'skipUnreadable',
  'maxMalformedShare',
];
/** These say what to write, so the likely slip is to have named no folder. */
const OF_OUTPUT = ['export', 'keepOriginal', 'force'];
const IRREGULAR_FLAGS: Record<string, string> = { languages: 'lang', output: 'out' };

export interface WatchedOptions {
  options: ValidRequest;
  /** The names of the fields that have been read so far. */
  used: Set<string>;
}

export function watchOptions(request: ValidRequest): WatchedOptions {
  const used = new Set<string>();
  const options = {} as ValidRequest;
  for (const [name, value] of Object.entries(request)) {
    if (value === undefined) continue;
    let isNoted = false;
    const get = () => {
      if (!isNoted) used.add(name);
      isNoted = true;
      return value;
    };
    Object.defineProperty(options, name, { get, enumerable: true });
  }
  return { options, used };
}

export function flagOf(name: string): string {
  return `--${IRREGULAR_FLAGS[name] ?? name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** A warning for each option that the request sets and that nothing used. */
export function unusedOptionWarnings(request: ValidRequest, used: readonly string[]): string[] {
  const known = new Set([...ALWAYS_USED, ...used, ...(request.output ? ['force'] : [])]);
  const reasonFor = (name: string) =>
    OF_OUTPUT.includes(name) && !request.output
      ? 'without --out, a run writes no files'
      : "none of this run's jobs, inputs and outputs used it";
  return Object.entries(request)
    .filter(([name, value]) => value !== undefined && value !== false && !known.has(name))
    .map(([name]) => `${flagOf(name)} had no effect: ${reasonFor(name)}`);
}
