import * as v from 'valibot';
import { DEFAULT_RULES, duration } from '../shared/stream/rules.ts';
import { wholeNumber } from '../shared/text/schema.ts';

const URL = 'must be the address of a Mastodon server or of Jetstream';
const PARAMETER = 'must be the name of an SSM parameter, such as /tallybird/token';
const SECRET = 'must be the name of a secret in Secrets Manager, not its ARN';

/** The stack settings of the live stream. */
export const streamSettingEntries = {
  stream: v.optional(v.boolean('must be true or false'), true),
  shards: v.optional(wholeNumber(1, 100), 1),
  window: v.optional(duration, DEFAULT_RULES.window),
  slide: v.optional(duration, DEFAULT_RULES.slide),
  lateness: v.optional(duration, DEFAULT_RULES.lateness),
  alert: v.optional(wholeNumber(1), DEFAULT_RULES.alert),
  totals: v.optional(v.boolean('must be true or false'), true),
  collectorUrl: v.optional(v.string(URL)),
  collectorMaxAge: v.optional(duration, '30m'),
  collectorTokenParameter: v.optional(v.pipe(v.string(PARAMETER), v.regex(/^[\w./-]+$/, PARAMETER))),
  collectorTokenSecret: v.optional(v.pipe(v.string(SECRET), v.regex(/^[\w/+=.@-]+$/, SECRET))),
};
