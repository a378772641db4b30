import * as v from 'valibot';
import { readingOptionEntries } from '../../shared/input/options.ts';
import { DEFAULT_RULES, duration } from '../../shared/stream/rules.ts';
import { checkedSelection, streamSelectionEntries } from '../../shared/stream/selection.ts';
import { parseOrRefuse, wholeNumber } from '../../shared/text/schema.ts';

const SOURCES = 'must list at least one file, folder, address or -';
const TOP = 'must be a whole number above 0, or "all"';
const SPEED = 'must be a number above 0';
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
  ...streamSelectionEntries,
  ...readingOptionEntries,
});

/** The flags of `tallybird stream`. docs/streaming.md describes each. */
export type StreamOptions = v.InferInput<typeof schema>;
export type ValidStreamOptions = v.InferOutput<typeof schema>;

export function parseStreamOptions(given: unknown): ValidStreamOptions {
  return checkedSelection(parseOrRefuse(schema, given, 'stream options'));
}
