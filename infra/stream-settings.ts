import * as v from 'valibot';
import { UsageError } from '../shared/errors.ts';
import type { OwnJob } from '../shared/jobs/own/definition.ts';
import { toggle } from '../shared/options/kinds.ts';
import { optionFilesOf } from '../shared/request.ts';
import { type StreamRequest, streamRequestEntries } from '../shared/stream/options.ts';
import { checkedRequest, idleFlags } from '../shared/stream/request.ts';
import { DEFAULT_RULES } from '../shared/stream/rules.ts';
import { duration } from '../shared/text/durations.ts';
import { wholeNumber } from '../shared/text/schema.ts';

const URL = 'must be the address of a Mastodon server or of Jetstream';
const PARAMETER = 'must be the name of an SSM parameter, such as /tallybird/token';
const SECRET = 'must be the name of a secret in Secrets Manager, not its ARN';
const REQUEST = 'must be a JSON object such as {"jobs":["words"],"retweets":false}';

/** What is left of a Lambda's 4 KB of environment variables. */
const MAX_REQUEST_BYTES = 2500;

const request = v.pipe(
  v.strictObject(streamRequestEntries, REQUEST),
  v.check(
    (given) => Buffer.byteLength(JSON.stringify(given)) <= MAX_REQUEST_BYTES,
    `must be at most ${MAX_REQUEST_BYTES} bytes of JSON`,
  ),
);

/** The stack settings of the live stream. */
export const streamSettingEntries = {
  stream: v.optional(toggle.schema, true),
  shards: v.optional(wholeNumber(1, 100), 1),
  window: v.optional(duration, DEFAULT_RULES.window),
  slide: v.optional(duration, DEFAULT_RULES.slide),
  lateness: v.optional(duration, DEFAULT_RULES.lateness),
  alert: v.optional(wholeNumber(1), DEFAULT_RULES.alert),
  totals: v.optional(toggle.schema, true),
  streamRequest: v.optional(request),
  /** The name that `streamRequest` had in 0.2. */
  streamSelection: v.optional(request),
  collectorUrl: v.optional(v.string(URL)),
  collectorMaxAge: v.optional(duration, '30m'),
  collectorTokenParameter: v.optional(v.pipe(v.string(PARAMETER), v.regex(/^[\w./-]+$/, PARAMETER))),
  collectorTokenSecret: v.optional(v.pipe(v.string(SECRET), v.regex(/^[\w/+=.@-]+$/, SECRET))),
};

/** The stream's request as JSON, if the settings have one. */
export function streamRequestIn(
  { streamRequest, streamSelection }: { streamRequest?: StreamRequest; streamSelection?: StreamRequest },
  available: readonly OwnJob[],
): string | undefined {
  if (streamRequest && streamSelection)
    throw new UsageError('put the fields of "streamSelection" into "streamRequest"');
  const given = streamRequest ?? streamSelection;
  if (!given) return undefined;
  const checked = checkedRequest(given, available);
  const [idle] = idleFlags(checked);
  if (idle) throw new UsageError(`"streamRequest" has the field for ${idle}, which none of its jobs takes`);
  const [file] = optionFilesOf(given)[0] ?? [];
  if (file) throw new UsageError(`"streamRequest" cannot have "${file}": the deployed stream reads no such file`);
  return JSON.stringify({ ...checked, ownJobs: undefined });
}
