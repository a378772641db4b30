import type { Usage } from './types.ts';

/** Nothing where no task was metered, as on a laptop. */
export function sumUsage(all: readonly (Usage | undefined)[]): Usage | undefined {
  const metered = all.filter((usage) => usage !== undefined);
  if (metered.length === 0) return undefined;
  const sum = (key: keyof Usage) => metered.reduce((total, usage) => total + usage[key], 0);
  return {
    invocations: sum('invocations'),
    seconds: sum('seconds'),
    gigabyteSeconds: sum('gigabyteSeconds'),
    reads: sum('reads'),
    writes: sum('writes'),
  };
}
