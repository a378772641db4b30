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
import { datesOfLast, filledInputs, isLast } from './selection/recent.ts';
import { BUCKET_COUNT } from './tally/buckets.ts';
import { isDay } from './text/days.ts';
import { parseLanguage } from './text/language.ts';
import { parseOrRefuse } from './text/schema.ts';

export const EXPORT_FORMAT_NAMES = ['csv', 'parquet'] as const;

export const QUESTION_NAME = /^[A-Za-z][\w-]{0,31}$/;
const QUESTION = 'is set by the stack; "tallybird backfill" runs a question by hand';
const INPUT = 'must be a list of files, folders, globs or s3:// prefixes';

export const requestEntries = {
  input: v.pipe(v.array(text(INPUT).schema, INPUT), v.nonEmpty(INPUT)),
  /** The stack's question that the run answers. With a version, the stack notes its days as answered. */
  question: v.optional(
    v.strictObject({ name: v.pipe(v.string(), v.regex(QUESTION_NAME)), version: v.optional(v.string()) }, QUESTION),
  ),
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
    tables: {
      kind: text('must be a folder or an s3:// prefix'),
      argument: 'folder',
      scope: 'run',
      help: 'write each ranking by day as Parquet, in place of what this folder has for those days',
    },
    pseudonymise: {
      kind: text('must be the location of a key file'),
      argument: 'keyfile',
      isReadFile: true,
      help: 'replace account ids and handles in all results by a hash with this key',
    },
  }),
  ...options('Which posts', {
    last: {
      kind: text('must be a number of days or hours, such as 1d or 6h', isLast),
      argument: '1d|6h',
      scope: 'run',
      help: 'in the whole days or hours before now; fills {yyyy}, {MM} and {dd} in the input',
    },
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

function settlePeriod(request: ValidRequest, nowMs: number): void {
  const { last, from, to, timezone } = request;
  if (last && (from || to)) throw new UsageError('--last does not go with --from or --to');
  if (last) Object.assign(request, datesOfLast(last, nowMs, timezone), { last: undefined });
  refuseReversedDates(request);
  request.input = filledInputs(request.input, request);
}

/** A day of a table is replaced whole, so its rows must depend on all of that day and on no choice of other days. */
function settleTables(request: ValidRequest): void {
  const { from, to, by = 'day', compare, group } = request;
  if (by !== 'day') throw new UsageError(`--tables are by day, so --by cannot be ${by}`);
  if ([from, to].some((bound) => bound && !isDay(bound)))
    throw new UsageError('--tables replace whole days, so --from, --to and --last must give days');
  if (compare && !group)
    throw new UsageError(
      'with --tables, --compare needs --group: scores against other days would change with each run',
    );
  request.by = by;
}

/** `available` are the user's own jobs that the request may name. `last` is counted back from `nowMs`. */
export function parseRequest(given: unknown, available: readonly OwnJob[] = [], nowMs = Date.now()): ValidRequest {
  if (typeof given === 'object' && given !== null && 'jobFiles' in given)
    throw new UsageError(
      'a request on AWS cannot point to code: deploy the files with the setting "jobFiles", and name their jobs in "jobs"',
    );
  refuseMisspeltField(given);
  const request: ValidRequest = parseOrRefuse(requestSchema, given, 'request');
  const ownJobs = chosenOwnJobs(request.jobs ?? [], available);
  if (ownJobs.length > 0) request.ownJobs = ownJobs;
  settlePeriod(request, nowMs);
  if (request.tables) settleTables(request);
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
