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

export const SCHEDULED_RESULTS = `${PREFIXES.results}scheduled/`;
export const LATEST_POINTER = `${SCHEDULED_RESULTS}latest.json`;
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
  stateMachineArn: 'TALLYBIRD_STATE_MACHINE_ARN',
  uploadQueueUrl: 'TALLYBIRD_UPLOAD_QUEUE_URL',
  /** JSON, like all after it. */
  grants: 'TALLYBIRD_GRANTS',
  concurrency: 'TALLYBIRD_CONCURRENCY',
  uploadRuns: 'TALLYBIRD_UPLOAD_RUNS',
  defaultRequest: 'TALLYBIRD_DEFAULT_REQUEST',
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
} as const;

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
