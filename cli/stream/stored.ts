import * as v from 'valibot';
import { UsageError } from '../../shared/errors.ts';
import { names, positiveInteger, rowLimit, text } from '../../shared/options/kinds.ts';
import { storedLocally } from '../../shared/stream/local/stored.ts';
import { parseLanguages } from '../../shared/stream/selection.ts';
import type { StoredStream } from '../../shared/stream/stored.ts';
import { TOTAL_KINDS, type TotalKind } from '../../shared/stream/totals/keys.ts';
import type { TotalRow } from '../../shared/stream/totals/top.ts';
import type { StreamWindow } from '../../shared/stream/window.ts';
import { parseOrRefuse } from '../../shared/text/schema.ts';

const common = {
  /** The folder that a stream was given as `state`. Give either this or `stack`. */
  state: v.optional(text('must be a folder').schema),
  stack: v.optional(text('must be the name of a stack').schema),
  top: v.optional(rowLimit.schema, 10),
};
const windowsSchema = v.strictObject({ ...common, last: v.optional(positiveInteger().schema, 10) });
const totalsSchema = v.strictObject({
  ...common,
  languages: v.optional(names('must be a list such as ["en", "es"]', 'must name a language').schema),
});

export type ReadWindowsOptions = v.InferInput<typeof windowsSchema>;
export type ReadTotalsOptions = v.InferInput<typeof totalsSchema>;

export async function openStored({ state, stack }: { state?: string; stack?: string }): Promise<StoredStream> {
  if (state && !stack) return storedLocally(state);
  if (stack && !state) return (await import('./deployed.ts')).deployedStream(stack);
  throw new UsageError('give either "state" or "stack"');
}

/** The latest windows of a stream, oldest first, as `tallybird top windows` shows them. It may still be running. */
export async function readWindows(options: ReadWindowsOptions): Promise<StreamWindow[]> {
  const valid = parseOrRefuse(windowsSchema, options, 'options');
  return (await openStored(valid)).windows(valid.last, valid.top);
}

/** The hashtags or the users with the highest counts since the stream began, in each of `languages` or in all together. */
export async function readTotals<Kind extends TotalKind>(kind: Kind, options: ReadTotalsOptions) {
  if (!TOTAL_KINDS.includes(kind)) throw new UsageError('the kind of totals must be "hashtags" or "users"');
  const valid = parseOrRefuse(totalsSchema, options, 'options');
  const rows = await (await openStored(valid)).totals(kind, parseLanguages(valid.languages), valid.top);
  return rows as Extract<TotalRow, Kind extends 'users' ? { userId: string } : { hashtag: string }>[];
}
