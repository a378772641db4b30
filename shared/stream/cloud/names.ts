// Spelled once for the construct, the handlers and the command line.

/** Folders of the stack's bucket. */
export const STREAM_PREFIXES = { uploads: 'stream/', windows: 'windows/', setAside: 'set-aside/' } as const;

export const TABLE_SCHEMA = {
  partitionKey: 'pk',
  sortKey: 'sk',
  timeToLive: 'expiresAt',
  index: { name: 'ranking', partitionKey: 'ranking', sortKey: 'tier' },
} as const;

/** What the partition keys of the producers' items start with. Their functions may touch no others. */
export const CHECKPOINT_KEYS = { upload: 'upload#', collector: 'collector#' } as const;

export const STREAM_VARIABLES = {
  stream: 'KINESIS_STREAM',
  table: 'STREAM_TABLE',
  bucket: 'STREAM_BUCKET',
  topic: 'ALERT_TOPIC',
  rules: 'WINDOW_RULES',
  collectorUrl: 'COLLECTOR_URL',
  tokenParameter: 'COLLECTOR_TOKEN_PARAMETER',
} as const;

export const STREAM_OUTPUTS = {
  stream: 'KinesisStream',
  table: 'StreamTable',
  topic: 'AlertTopic',
  rules: 'WindowRules',
  windows: 'WindowFiles',
} as const;

export const STREAM_METRICS = {
  posts: 'StreamPosts',
  late: 'LatePosts',
  setAside: 'SetAsideRecords',
  lag: 'StreamLag',
} as const;
