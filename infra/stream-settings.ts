import * as v from 'valibot';
import { DEFAULT_RULES } from '../shared/stream/rules.ts';
import { streamSelectionEntries } from '../shared/stream/selection.ts';
import { duration } from '../shared/text/durations.ts';
import { wholeNumber } from '../shared/text/schema.ts';

const URL = 'must be the address of a Mastodon server or of Jetstream';
const PARAMETER = 'must be the name of an SSM parameter, such as /tallybird/token';
const SECRET = 'must be the name of a secret in Secrets Manager, not its ARN';
const SELECTION = 'must be a JSON object such as {"match":["brexit"],"retweets":false}';

/** What is left of a Lambda's 4 KB of environment variables. */
const MAX_SELECTION_BYTES = 2500;

const selection = v.pipe(
  v.strictObject(streamSelectionEntries, SELECTION),
  v.check(
    (given) => Buffer.byteLength(JSON.stringify(given)) <= MAX_SELECTION_BYTES,
    `must be at most ${MAX_SELECTION_BYTES} bytes of JSON`,
  ),
);

/** The stack settings of the live stream. */
export const streamSettingEntries = {
  stream: v.optional(v.boolean('must be true or false'), true),
  shards: v.optional(wholeNumber(1, 100), 1),
  window: v.optional(duration, DEFAULT_RULES.window),
  slide: v.optional(duration, DEFAULT_RULES.slide),
  lateness: v.optional(duration, DEFAULT_RULES.lateness),
  alert: v.optional(wholeNumber(1), DEFAULT_RULES.alert),
  totals: v.optional(v.boolean('must be true or false'), true),
  streamSelection: v.optional(selection),
  collectorUrl: v.optional(v.string(URL)),
  collectorMaxAge: v.optional(duration, '30m'),
  collectorTokenParameter: v.optional(v.pipe(v.string(PARAMETER), v.regex(/^[\w./-]+$/, PARAMETER))),
  collectorTokenSecret: v.optional(v.pipe(v.string(SECRET), v.regex(/^[\w/+=.@-]+$/, SECRET))),
};
