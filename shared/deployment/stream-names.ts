// Spelled once for the construct, the handlers and the command line.

/** Folders of the stack's bucket. */
export const STREAM_PREFIXES = {
  uploads: 'stream/',
  windows: 'windows/',
  setAside: 'set-aside/',
  totals: 'totals/',
} as const;

export const TABLE_SCHEMA = {
  partitionKey: 'pk',
  sortKey: 'sk',
  timeToLive: 'expiresAt',
  index: { name: 'ranking', partitionKey: 'ranking', sortKey: 'tier' },
} as const;

/** What the partition keys of the producers' items start with. Their functions may touch no others. */
export const CHECKPOINT_KEYS = { upload: 'upload#', collector: 'collector#' } as const;

export const STREAM_VARIABLES = {
  stream: 'TALLYBIRD_STREAM',
  table: 'TALLYBIRD_TABLE',
  topic: 'TALLYBIRD_ALERT_TOPIC_ARN',
  rules: 'TALLYBIRD_WINDOW_RULES',
  selection: 'TALLYBIRD_SELECTION',
  totals: 'TALLYBIRD_TOTALS',
  collectorUrl: 'TALLYBIRD_COLLECTOR_URL',
  tokenParameter: 'TALLYBIRD_COLLECTOR_TOKEN_PARAMETER',
} as const;

export const STREAM_OUTPUTS = {
  stream: 'StreamName',
  table: 'TableName',
  topic: 'AlertTopicArn',
  rules: 'WindowRules',
  /** Absent where the stack counts every post. */
  selection: 'StreamSelection',
  /** Absent where the stack keeps none. */
  totals: 'RunningTotals',
} as const;

export const STREAM_METRICS = {
  posts: 'StreamPosts',
  late: 'LatePosts',
  setAside: 'SetAsideRecords',
  lag: 'StreamLag',
} as const;

/** Each batch rewrites its panes and windows, so fewer batches cost less. */
export const CONSUMER = { maxBatchSeconds: 5, memoryMb: 1024 } as const;

export const COMPACTOR = { everyMinutes: 15, memoryMb: 1769 } as const;

/** One for each call that has folded the whole log. */
export const COMPACTOR_METRICS = { compactions: 'Compactions' } as const;

export const COLLECTOR_METRICS = { cursorAge: 'CollectorCursorAge' } as const;
