// Every name that the stack and the code that runs in it must spell alike.

/** Folders in the stack's bucket, below its prefix if it has one. */
export const PREFIXES = {
  /** Watched by the upload trigger and read by the schedule. */
  input: 'input/',
  /** Where `run --cloud` puts local files, away from the trigger. */
  uploads: 'uploads/',
  feeds: 'feeds/',
  results: 'results/',
  work: 'work/',
  partials: 'partials/',
} as const;

/** Not among the prefixes above: a stack without the setting `tables` leaves it to its users. */
export const TABLES = 'tables/';

/** The folder of a question's results or, without one, of those of the setting `schedule`. */
export function scheduledResults(question?: string): string {
  return PREFIXES.results + (question ? `questions/${question}/` : 'scheduled/');
}

export const LATEST_POINTER = 'latest.json';
/** No run can have this folder, since an execution's name cannot hold a `~`. */
export const UPLOAD_SLOTS = `${PREFIXES.work}~slots/`;

/** A run is stopped after a day, and can be redriven for 14 more. */
export const RUN_TIMEOUT_HOURS = 24;
export const WORK_LIFETIME_DAYS = 16;
export const PARTIAL_LIFETIME_DAYS = 90;
/** So that a reused partial outlives the run that reuses it, redrive included. */
export const MAX_REUSED_PARTIAL_AGE_DAYS = PARTIAL_LIFETIME_DAYS - WORK_LIFETIME_DAYS;
export const UPLOAD_LIFETIME_DAYS = 30;

export const VARIABLES = {
  /** With the stack's prefix, as `rootOf` gives it. */
  bucket: 'TALLYBIRD_BUCKET',
  /** The name that logs and metrics also carry. */
  stackName: 'POWERTOOLS_SERVICE_NAME',
  stateMachineArn: 'TALLYBIRD_STATE_MACHINE_ARN',
  uploadQueueUrl: 'TALLYBIRD_UPLOAD_QUEUE_URL',
  /** JSON, like all after it. */
  grants: 'TALLYBIRD_GRANTS',
  concurrency: 'TALLYBIRD_CONCURRENCY',
  uploadRuns: 'TALLYBIRD_UPLOAD_RUNS',
  defaultRequest: 'TALLYBIRD_DEFAULT_REQUEST',
  /** Only a question's scheduler has this, and it has neither `defaultRequest` nor `feeds`. */
  question: 'TALLYBIRD_QUESTION',
  feeds: 'TALLYBIRD_FEEDS',
  /** These two are `null` where the setting is not given. */
  maxDollars: 'TALLYBIRD_MAX_DOLLARS',
  scheduledResultDays: 'TALLYBIRD_SCHEDULED_RESULT_DAYS',
} as const;

export const DEFAULT_STACK_NAME = 'Tallybird';

export const OUTPUTS = {
  bucket: 'BucketName',
  /** Only in a stack that has one. */
  prefix: 'Prefix',
  stateMachineArn: 'StateMachineArn',
  alarmTopicArn: 'AlarmTopicArn',
  deadLetterQueueUrl: 'DeadLetterQueueUrl',
  /** JSON, and only in a stack that has job files. */
  ownJobs: 'OwnJobs',
  /** Only in a stack with tables. */
  database: 'DatabaseName',
} as const;

/** The output that describes a question, in JSON. An output's name holds only letters and digits. */
export function questionOutput(name: string): string {
  return `Question${name.toLowerCase().replace(/[^a-z\d]/g, '')}`;
}

/** What a finished run puts on the account's default event bus. */
export const RUN_FINISHED = { source: 'tallybird', detailType: 'Run Finished' } as const;

/** Custom metrics have one dimension, `service`, which is the stack's name. */
export const METRIC_NAMESPACE = 'Tallybird';

export const METRICS = {
  records: 'Records',
  notice: 'SkippedNotices',
  incomplete: 'SkippedIncomplete',
  malformed: 'SkippedMalformed',
  malformedPercent: 'MalformedPercent',
  unreadableFiles: 'UnreadableFiles',
  bytes: 'BytesRead',
  throughput: 'Throughput',
  cost: 'EstimatedDollars',
  missingSources: 'MissingSources',
  schedules: 'SchedulesHandled',
} as const;

/** Each schedule has a metric of its own, so that one that fires cannot hide one that does not. */
export function schedulesMetric(question?: string): string {
  return question ? `${METRICS.schedules}-${question}` : METRICS.schedules;
}
