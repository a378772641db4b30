import { RemovalPolicy } from 'aws-cdk-lib';
import * as v from 'valibot';
import { DEFAULT_CONCURRENCY } from '../shared/batch/aws/sizing.ts';
import { PREFIXES } from '../shared/deployment/names.ts';
import { UsageError } from '../shared/errors.ts';
import { feedListSchema } from '../shared/input/feeds/list.ts';
import { dollars, toggle } from '../shared/options/kinds.ts';
import { parseRequest, type Request } from '../shared/request.ts';
import { parseOrRefuse, wholeNumber } from '../shared/text/schema.ts';
import { locationEntries, refuseReservedLocations } from './locations.ts';
import { bundleOwnJobs, type OwnJobs } from './own-jobs.ts';
import { MAX_VARIABLE_BYTES, naming, questionsSetting, refuseBadQuestions } from './questions.ts';
import { scheduleSetting } from './schedule.ts';
import { streamSettingEntries } from './stream-settings.ts';

const RETENTION_DAYS = [
  1, 3, 5, 7, 14, 30, 60, 90, 120, 150, 180, 365, 400, 545, 731, 1096, 1827, 2192, 2557, 2922, 3288, 3653,
];
/** Each slot is polled, and Step Functions allows only so many looks a second. */
export const MAX_UPLOAD_RUNS = 50;
const JOB_FILES = 'must be a list of files, such as ["emoji.mjs"]';
const REMOVAL = 'must be "retain", "destroy" or "retain-on-update-or-delete"';
const PERCENT = 'must be a percentage above 0';

const settingEntries = {
  concurrency: v.optional(wholeNumber(1, 10_000), DEFAULT_CONCURRENCY),
  ...locationEntries,
  removalPolicy: v.optional(
    v.pipe(
      v.enum(RemovalPolicy, REMOVAL),
      v.check((policy) => policy !== RemovalPolicy.SNAPSHOT, REMOVAL),
    ),
    RemovalPolicy.RETAIN,
  ),
  defaultRequest: v.optional(
    v.custom<Omit<Request, 'input' | 'output'>>(
      (value) => value?.constructor === Object,
      'must be a request without input and output',
    ),
    {},
  ),
  jobFiles: v.optional(v.array(v.string(JOB_FILES), JOB_FILES), []),
  feeds: v.optional(feedListSchema, []),
  uploadTrigger: v.optional(toggle.schema, true),
  uploadRuns: v.optional(wholeNumber(1, MAX_UPLOAD_RUNS)),
  schedule: scheduleSetting,
  questions: questionsSetting,
  tables: v.optional(toggle.schema, false),
  scheduledResultDays: v.optional(wholeNumber(1)),
  maxDollars: v.optional(dollars.schema),
  alarmEmail: v.optional(v.pipe(v.string('must be an e-mail address'), v.email('must be an e-mail address'))),
  malformedAlarmPercent: v.optional(v.pipe(v.number(PERCENT), v.gtValue(0, PERCENT), v.maxValue(100, PERCENT)), 5),
  logRetentionDays: v.optional(v.picklist(RETENTION_DAYS, `must be one of ${RETENTION_DAYS.join(', ')}`), 30),
  ...streamSettingEntries,
};

const settingsSchema = v.strictObject(settingEntries);

/** docs/deployment.md describes each. */
export type Settings = v.InferInput<typeof settingsSchema>;
export type ValidSettings = v.InferOutput<typeof settingsSchema> & { ownJobs: OwnJobs };

export const SETTING_NAMES = Object.keys(settingEntries);

export function parseSettings(given: unknown): ValidSettings {
  const settings = parseOrRefuse(settingsSchema, given, 'stack settings');
  if ('input' in settings.defaultRequest || 'output' in settings.defaultRequest) {
    throw new UsageError('"defaultRequest" takes no input or output: each upload or schedule sets its own');
  }
  const ownJobs = bundleOwnJobs(settings.jobFiles);
  if ('tables' in settings.defaultRequest)
    throw new UsageError(
      '"defaultRequest" takes no "tables", since each upload would replace whole days: use "questions"',
    );
  naming('defaultRequest', () => parseRequest({ ...settings.defaultRequest, input: [PREFIXES.input] }, ownJobs.jobs));
  refuseBadQuestions(settings);
  if (settings.feeds.length > 0 && !settings.schedule)
    throw new UsageError('"feeds" are fetched on the schedule, which is off');
  if (
    settings.scheduledResultDays &&
    ![settings, ...Object.values(settings.questions)].some(({ schedule }) => schedule)
  )
    throw new UsageError('"scheduledResultDays" expires results on the schedule, which is off');
  if (Buffer.byteLength(JSON.stringify([settings.feeds, settings.defaultRequest])) > MAX_VARIABLE_BYTES) {
    throw new UsageError(`"feeds" and "defaultRequest" together must be under ${MAX_VARIABLE_BYTES} bytes of JSON`);
  }
  const valid = { ...settings, ownJobs };
  refuseReservedLocations(valid);
  return valid;
}
