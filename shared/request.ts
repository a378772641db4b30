import * as v from 'valibot';
import { UsageError } from './errors.ts';
import { readingOptionEntries } from './input/options.ts';
import { jobOptionEntries } from './jobs/options.ts';
import type { OwnJob } from './jobs/own/definition.ts';
import { ALL_JOBS, isBuiltInChoice, JOB_NAMES } from './jobs/requested.ts';
import { refuseReversedDates } from './selection/dates.ts';
import { BUCKET_COUNT } from './tally/buckets.ts';
import { parseLanguage } from './text/language.ts';
import { parseOrRefuse, wholeNumber } from './text/schema.ts';

const DEFAULT_TOP = 10;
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
export type ValidRequest = v.InferOutput<typeof requestSchema> & {
  /** The user's own jobs among `jobs`. Whoever has their code adds this; a request cannot. */
  ownJobs?: OwnJob[];
};

export const REQUEST_FIELDS = Object.keys(requestSchema.entries);

function chosenOwnJobs(names: readonly string[], available: readonly OwnJob[]): OwnJob[] {
  const ownNames = available.map(({ name }) => name);
  const unknown = names.find((name) => !isBuiltInChoice(name) && !ownNames.includes(name));
  if (unknown !== undefined)
    throw new UsageError(
      `unknown job "${unknown}": choose from ${[...JOB_NAMES, ...ownNames].join(', ')}, or ${ALL_JOBS}`,
    );
  return available.filter(({ name }) => names.includes(name) || names.includes(ALL_JOBS));
}

/** `available` are the user's own jobs that the request may name. */
export function parseRequest(given: unknown, available: readonly OwnJob[] = []): ValidRequest {
  if (typeof given === 'object' && given !== null && 'jobFiles' in given)
    throw new UsageError(
      'a request on AWS cannot point to code: deploy the files with the setting "jobFiles", and name their jobs in "jobs"',
    );
  const request: ValidRequest = parseOrRefuse(requestSchema, given, 'request');
  const ownJobs = chosenOwnJobs(request.jobs ?? [], available);
  if (ownJobs.length > 0) request.ownJobs = ownJobs;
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
