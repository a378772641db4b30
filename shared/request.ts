import * as v from 'valibot';
import { UsageError } from './errors.ts';
import { readingOptionEntries } from './input/options.ts';
import { jobOptionEntries } from './jobs/options.ts';
import { ALL_JOBS, JOB_NAMES } from './jobs/requested.ts';
import { refuseReversedDates } from './selection/dates.ts';
import { BUCKET_COUNT } from './tally/buckets.ts';
import { parseLanguage } from './text/language.ts';
import { parseOrRefuse, wholeNumber } from './text/schema.ts';

export const DEFAULT_TOP = 10;
export const EXPORT_FORMAT_NAMES = ['csv', 'parquet'] as const;

const INPUT = 'must be a list of files, folders, globs or s3:// prefixes';
const TOP = 'must be a whole number above 0, or "all"';
const location = (message: string) => v.pipe(v.string(message), v.nonEmpty(message));

const DOLLARS = 'must be an amount of US dollars above 0';
export const dollarAmount = v.pipe(v.number(DOLLARS), v.gtValue(0, DOLLARS));

const requestSchema = v.strictObject({
  input: v.pipe(v.array(location(INPUT), INPUT), v.nonEmpty(INPUT)),
  jobs: v.optional(v.pipe(v.array(v.string(), 'must be a list of job names'), v.nonEmpty('must name a job'))),
  top: v.optional(v.union([v.literal('all'), wholeNumber(1, Infinity, TOP)], TOP), DEFAULT_TOP),
  output: v.optional(location('must be a folder or an s3:// prefix')),
  force: v.optional(v.boolean('must be true or false')),
  export: v.optional(v.picklist(EXPORT_FORMAT_NAMES, 'must be "csv" or "parquet"')),
  pseudonymise: v.optional(location('must be the location of a key file')),
  detectLanguage: v.optional(v.boolean('must be true or false')),
  maxDollars: v.optional(dollarAmount),
  unique: v.optional(v.boolean('must be true or false')),
  splitSize: v.optional(wholeNumber(1)),
  partitions: v.optional(wholeNumber(1, BUCKET_COUNT)),
  ...jobOptionEntries,
  ...readingOptionEntries,
});

/** What to run: the input of an execution, and what `tallybird run` builds from its flags. */
export type Request = v.InferInput<typeof requestSchema>;
export type ValidRequest = v.InferOutput<typeof requestSchema>;

export const REQUEST_FIELDS = Object.keys(requestSchema.entries);

export function parseRequest(given: unknown): ValidRequest {
  const request = parseOrRefuse(requestSchema, given, 'request');
  const unknownJob = request.jobs?.find((job) => job !== ALL_JOBS && !JOB_NAMES.includes(job));
  if (unknownJob !== undefined)
    throw new UsageError(`unknown job "${unknownJob}": choose from ${JOB_NAMES.join(', ')}, or ${ALL_JOBS}`);
  refuseReversedDates(request);
  if (request.pseudonymise && request.keepOriginal)
    throw new UsageError(
      "--keep-original does not go with --pseudonymise: the input's own records name their accounts",
    );
  // Saying the default is the same request, with the same partials.
  if (request.count === 'uses') request.count = undefined;
  if (request.retweets) request.retweets = undefined;
  if (request.jobs) request.jobs = [...new Set(request.jobs)].sort();
  if (request.languages) request.languages = [...new Set(request.languages.map(parseLanguage))].sort();
  return request;
}

/** Applies `resolve` to every location that a request reads. */
export function mapInputLocations(request: ValidRequest, resolve: (location: string) => string): ValidRequest {
  const { input, dictionary, pseudonymise } = request;
  return {
    ...request,
    input: input.map(resolve),
    ...(dictionary && { dictionary: resolve(dictionary) }),
    ...(pseudonymise && { pseudonymise: resolve(pseudonymise) }),
  };
}
