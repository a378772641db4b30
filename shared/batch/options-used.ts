import { REQUEST_OPTIONS, type ValidRequest } from '../request.ts';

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
