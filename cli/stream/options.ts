import * as v from 'valibot';
import { UsageError } from '../../shared/errors.ts';
import { readingOptionEntries } from '../../shared/input/options.ts';
import { DEFAULT_RULES, duration, durationMs } from '../../shared/stream/rules.ts';
import { checkedSelection, streamSelectionEntries } from '../../shared/stream/selection.ts';
import { parseOrRefuse, wholeNumber } from '../../shared/text/schema.ts';

const SOURCES = 'must list at least one file, folder, address or -';
const TOP = 'must be a whole number above 0, or "all"';
const SPEED = 'must be a number above 0';
const KEEP = 'must be a duration such as 12h or 7d, or "all"';
const PATH = 'must be a path';

const path = v.optional(v.pipe(v.string(PATH), v.nonEmpty(PATH)));

const schema = v.strictObject({
  sources: v.pipe(v.array(v.pipe(v.string(SOURCES), v.nonEmpty(SOURCES)), SOURCES), v.nonEmpty(SOURCES)),
  window: v.optional(duration, DEFAULT_RULES.window),
  slide: v.optional(duration, DEFAULT_RULES.slide),
  lateness: v.optional(duration, DEFAULT_RULES.lateness),
  alert: v.optional(wholeNumber(1), DEFAULT_RULES.alert),
  top: v.optional(v.union([v.literal('all'), wholeNumber(1, Infinity, TOP)], TOP), 10),
  languageMap: path,
  speed: v.optional(v.pipe(v.number(SPEED), v.finite(SPEED), v.gtValue(0, SPEED))),
  output: path,
  force: v.optional(v.boolean('must be true or false')),
  state: path,
  keepWindows: v.optional(
    v.pipe(
      v.string(KEEP),
      v.check((text) => text === 'all' || durationMs(text) >= 0, KEEP),
    ),
  ),
  ...streamSelectionEntries,
  ...readingOptionEntries,
});

/** The flags of `tallybird stream`. docs/streaming.md describes each. */
export type StreamOptions = v.InferInput<typeof schema>;
export type ValidStreamOptions = v.InferOutput<typeof schema>;

export function parseStreamOptions(given: unknown): ValidStreamOptions {
  const options = parseOrRefuse(schema, given, 'stream options');
  if (options.keepWindows && !options.state) throw new UsageError('--keep-windows needs --state');
  return checkedSelection(options);
}
