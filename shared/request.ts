import * as v from 'valibot';
import { UsageError } from './errors.ts';
import { readingOptionEntries } from './input/options.ts';
import { jobOptionEntries } from './jobs/options.ts';
import type { OwnJob } from './jobs/own/definition.ts';
import { ALL_JOBS, isBuiltInChoice, JOB_NAMES } from './jobs/requested.ts';
import { declarationsIn, options } from './options/declare.ts';
import { byteSize, dollars, names, oneOf, positiveInteger, rowLimit, text, toggle } from './options/kinds.ts';
import { refuseReversedDates } from './selection/dates.ts';
import { nearest } from './selection/field-presence.ts';
import { NEWS_FIELD_NAMES, refuseUnrevealed } from './selection/fields.ts';
import { BUCKET_COUNT } from './tally/buckets.ts';
import { parseLanguage } from './text/language.ts';
import { parseOrRefuse } from './text/schema.ts';

export const EXPORT_FORMAT_NAMES = ['csv', 'parquet'] as const;

const INPUT = 'must be a list of files, folders, globs or s3:// prefixes';

export const requestEntries = {
  input: v.pipe(v.array(text(INPUT).schema, INPUT), v.nonEmpty(INPUT)),
  ...options('What is ranked', {
    jobs: {
      kind: names('must be a list of job names', 'must name a job'),
      scope: 'run',
      help: 'jobs that "tallybird jobs" lists, or all, or default for the usual ones',
    },
  }),
  ...options('Output', {
    top: { kind: rowLimit, default: 10, scope: 'run', help: 'rows in each ranking' },
    output: {
      kind: text('must be a folder or an s3:// prefix'),
      flag: '--out',
      argument: 'folder',
      scope: 'run',
      help: 'write a report, CSV files and the summary to a folder or an s3:// prefix',
    },
    force: { kind: toggle, scope: 'output', help: 'replace the results in an occupied --out folder' },
    export: {
      kind: oneOf(EXPORT_FORMAT_NAMES, 'must be "csv" or "parquet"'),
      scope: 'output',
      help: 'write the selected posts to --out as one table',
    },
    checksums: { kind: toggle, scope: 'run', help: 'give the SHA-256 of every input file in the summary' },
    pseudonymise: {
      kind: text('must be the location of a key file'),
      argument: 'keyfile',
      isReadFile: true,
      help: 'replace account ids and handles in all results by a hash with this key',
    },
  }),
  ...options('Which posts', {
    detectLanguage: { kind: toggle, help: 'first give a language to the posts that have none' },
    unique: { kind: toggle, help: 'count a post once, however often it is in the input' },
  }),
  ...options('AWS', {
    maxDollars: { kind: dollars, scope: 'run', help: 'refuse to run if the estimated cost is higher' },
  }),
  ...options('Running (these never change a result)', {
    splitSize: { kind: byteSize, scope: 'run', help: 'input for each mapper, such as 64MB' },
    partitions: { kind: positiveInteger(BUCKET_COUNT), scope: 'run', help: `combiners, up to ${BUCKET_COUNT}` },
  }),
  ...jobOptionEntries,
  ...readingOptionEntries,
};
const requestSchema = v.strictObject(requestEntries);

/** What to run: the input of an execution, and what `tallybird run` builds from its flags. */
export type Request = v.InferInput<typeof requestSchema>;
export type ValidRequest = v.InferOutput<typeof requestSchema> & {
  /** The user's own jobs among `jobs`. Whoever has their code adds this; a request cannot. */
  ownJobs?: OwnJob[];
};

export const REQUEST_OPTIONS = declarationsIn(requestEntries);

export function flagOf(field: string): string {
  return REQUEST_OPTIONS.get(field)?.flag ?? field;
}

export function chosenOwnJobs(names: readonly string[], available: readonly OwnJob[]): OwnJob[] {
  const ownNames = available.map(({ name }) => name);
  const unknown = names.find((name) => !isBuiltInChoice(name) && !ownNames.includes(name));
  if (unknown !== undefined)
    throw new UsageError(
      `unknown job "${unknown}": choose from ${[...JOB_NAMES, ...ownNames].join(', ')}, or ${ALL_JOBS}`,
    );
  return available.filter(({ name }) => names.includes(name) || names.includes(ALL_JOBS));
}

/** A flag's name is the likeliest slip, as in `lang` for `languages`. */
function refuseMisspeltField(given: unknown): void {
  const key = Object.keys(given?.constructor === Object ? given : {}).find((key) => !(key in requestEntries));
  if (key === undefined) return;
  const ofFlag = [...REQUEST_OPTIONS].find(([, { flag }]) => flag === `--${key.replace(/^--/, '')}`)?.[0];
  const meant = ofFlag ?? nearest(key, Object.keys(requestEntries))[0];
  if (meant) throw new UsageError(`unknown key "${key}" in the request; did you mean "${meant}"?`);
}

/** `available` are the user's own jobs that the request may name. */
export function parseRequest(given: unknown, available: readonly OwnJob[] = []): ValidRequest {
  if (typeof given === 'object' && given !== null && 'jobFiles' in given)
    throw new UsageError(
      'a request on AWS cannot point to code: deploy the files with the setting "jobFiles", and name their jobs in "jobs"',
    );
  refuseMisspeltField(given);
  const request: ValidRequest = parseOrRefuse(requestSchema, given, 'request');
  const ownJobs = chosenOwnJobs(request.jobs ?? [], available);
  if (ownJobs.length > 0) request.ownJobs = ownJobs;
  refuseReversedDates(request);
  if (request.pseudonymise && request.keepOriginal)
    throw new UsageError(
      "--keep-original does not go with --pseudonymise: the input's own records name their accounts",
    );
  const { pseudonymise, group, rank = [], keepFields = [] } = request;
  // The fields of news are refused only if a post turns out to have a column of that name.
  for (const name of pseudonymise ? [group, ...rank, ...keepFields] : [])
    if (name !== undefined && !NEWS_FIELD_NAMES.includes(name)) refuseUnrevealed(name, request);
  if (request.compare && group === undefined && !request.by)
    throw new UsageError(
      '--compare has nothing to compare with: name the groups with --group, or the periods with --by',
    );
  if (request.track) request.track = [...new Set(request.track)];
  // Saying the default is the same request, with the same partials.
  if (request.count === 'uses') request.count = undefined;
  if (request.retweets) request.retweets = undefined;
  if (request.jobs) request.jobs = [...new Set(request.jobs)].sort();
  if (request.languages) request.languages = [...new Set(request.languages.map(parseLanguage))].sort();
  return request;
}

/** The files that a request reads besides its input, each with its field. */
export function optionFilesOf(request: object): [field: string, location: string][] {
  return Object.entries(request).flatMap(([field, value]) => {
    const { isReadFile, noFile } = REQUEST_OPTIONS.get(field) ?? {};
    return isReadFile && typeof value === 'string' && value !== noFile ? [[field, value]] : [];
  });
}

/** Applies `resolve` to every location that a request reads. */
export function mapInputLocations(request: ValidRequest, resolve: (location: string) => string): ValidRequest {
  const input = request.input.map(resolve);
  const files = optionFilesOf(request).map(([field, location]) => [field, resolve(location)]);
  return { ...request, input, ...Object.fromEntries(files) };
}
