// Spelled once for the construct, the handlers and the command line.

/** Folders of the stack's bucket. */
export const STREAM_PREFIXES = {
  uploads: 'stream/',
  windows: 'windows/',
  /** It expires with the rest of `work/`, which is later than `PANE_DAYS`. No run has a dot in its name. */
  panes: 'work/stream.panes/',
  setAside: 'set-aside/',
  totals: 'totals/',
} as const;

/** Panes must outlive the windows that are rebuilt from them, and the records that Kinesis may deliver again. */
export const PANE_DAYS = 8;

export const TABLE_SCHEMA = {
  partitionKey: 'pk',
  sortKey: 'sk',
  timeToLive: 'expiresAt',
  index: { name: 'ranking', partitionKey: 'ranking', sortKey: 'tier' },
} as const;

/** What the partition keys of the producers' items start with. Their functions may touch no others. */
export const CHECKPOINT_KEYS = { upload: 'upload#', collector: 'collector#' } as const;

/** What the partition keys start with that a reader of windows and totals needs. */
export const COUNT_KEYS = ['finished#', 'windows#', 'hashtags#', 'totals#', 'counters'];

export const STREAM_VARIABLES = {
  stream: 'TALLYBIRD_STREAM',
  table: 'TALLYBIRD_TABLE',
  topic: 'TALLYBIRD_ALERT_TOPIC_ARN',
  rules: 'TALLYBIRD_WINDOW_RULES',
  request: 'TALLYBIRD_STREAM_REQUEST',
  totals: 'TALLYBIRD_TOTALS',
  collectorUrl: 'TALLYBIRD_COLLECTOR_URL',
  tokenParameter: 'TALLYBIRD_COLLECTOR_TOKEN_PARAMETER',
} as const;

export const STREAM_OUTPUTS = {
  stream: 'StreamName',
  table: 'TableName',
  topic: 'AlertTopicArn',
  rules: 'WindowRules',
  /** The partition key of the finished windows. */
  windowsKey: 'WindowsKey',
  /** The setting `streamRequest`, if there is one. The commands of 0.2 look for its selection under this name. */
  request: 'StreamSelection',
  /** Absent where the stack keeps none. */
  totals: 'RunningTotals',
} as const;

export const STREAM_METRICS = {
  posts: 'StreamPosts',
  late: 'LatePosts',
  /** Of each batch. The emulator takes no alarm on an expression of two metrics. */
  latePercent: 'LatePercent',
  setAside: 'SetAsideRecords',
  lag: 'StreamLag',
} as const;

/** From this share of late posts on, the consumer warns and an alarm goes off. */
export const MANY_LATE_PERCENT = 20;

/** Each batch rewrites its panes and windows, so fewer batches cost less. */
export const CONSUMER = { maxBatchSeconds: 5, memoryMb: 1024 } as const;

export const COMPACTOR = { everyMinutes: 15, memoryMb: 1769 } as const;

/** One for each call that has folded the whole log. */
export const COMPACTOR_METRICS = { compactions: 'Compactions' } as const;

export const COLLECTOR_METRICS = { cursorAge: 'CollectorCursorAge' } as const;
