// The library's released types. `npm run typecheck` fails here if one is gone or no longer fits its released use.
import type * as api from '../../cli/api.ts';

/** Compiles only if a value of today's type can stand where the released type is expected. */
type Fits<Today extends Released, Released> = Today;

type Counted<Names extends string> = Record<Names, string> & { count: number };
type Skipped = Record<'notice' | 'incomplete' | 'malformed', number>;
type LanguageRow = Counted<'language' | 'name'>;

interface Rows {
  filter: Counted<'language'>;
  bigrams: Counted<'language' | 'first' | 'second'>;
  retweets: Counted<'language' | 'userId' | 'handle' | 'tweetId' | 'text'> & { tweetCount: number };
  hashtags: Counted<'language' | 'hashtag'>;
  users: Counted<'language' | 'userId' | 'handle'>;
  languages: LanguageRow;
  topics: Counted<'day' | 'topic'>;
  entities: Counted<'entity' | 'category'> & { topics: string[] };
  entitiesByTopic: Counted<'topic' | 'entity' | 'category'>;
}

type Results = { [Job in keyof Rows]?: Rows[Job][] };
type Stats = 'files' | 'bytes' | 'records' | 'unusedFiles' | 'reusedBytes' | 'splits' | 'partitions' | 'seconds';
type LambdaCost = 'lambdaCalls' | 'lambdaSeconds' | 'lambdaGigabyteSeconds';

interface Summary {
  version: number;
  request: { input: string[]; top: number | 'all' };
  results: Results;
  complete: boolean;
  missingSources: string[];
  stats: Record<Stats, number> & { skipped: Skipped };
  cloud?: Record<LambdaCost | 's3Reads' | 's3Writes' | 'stateTransitions' | 'estimatedDollars', number>;
  warnings: string[];
  skipExamples: { kind: keyof Skipped; file: string; offset: number; reason: string }[];
  inputs: { file: string; bytes: number; records: number; skipped: Skipped; languages: Record<string, number> }[];
  outputs: string[];
}

interface StreamWindow {
  start: string;
  end: string;
  posts: number;
  hashtags: Counted<'hashtag'>[];
  languages: LanguageRow[];
  alerts: Counted<'hashtag'>[];
  slide: { start: string; posts: number; languages: LanguageRow[] };
}

export type Outputs = [
  Fits<api.FilterRow, Rows['filter']>,
  Fits<api.BigramRow, Rows['bigrams']>,
  Fits<api.RetweetRow, Rows['retweets']>,
  Fits<api.HashtagRow, Rows['hashtags']>,
  Fits<api.UserRow, Rows['users']>,
  Fits<api.LanguageRow, Rows['languages']>,
  Fits<api.TopicRow, Rows['topics']>,
  Fits<api.EntityRow, Rows['entities']>,
  Fits<api.EntityByTopicRow, Rows['entitiesByTopic']>,
  Fits<Pick<api.Results, keyof Results>, Results>,
  Fits<Pick<api.Summary, keyof Summary>, Summary>,
  Fits<api.Progress, { stage: string; done: number; total: number; unit: 'bytes' | 'tasks' }>,
  Fits<api.HashtagCount, Counted<'hashtag'>>,
  Fits<api.StreamWindow, StreamWindow>,
  Fits<api.StreamStats, Record<'posts' | 'outOfOrder' | 'late', number> & { skipped: Skipped }>,
];

const reading = {
  classicText: true,
  maxMalformedShare: 0.25,
  skipUnreadable: true,
  format: 'csv',
  encoding: 'windows-1251',
  textColumn: 'a',
  idColumn: 'b',
  userColumn: 'c',
  languageColumn: 'd',
  timeColumn: 'e',
  dateOrder: 'dmy',
} satisfies Partial<api.Request>;

/** Has every released field. */
export const REQUEST = {
  input: ['posts.csv'],
  jobs: ['bigrams', 'entities', 'filter', 'hashtags', 'languages', 'retweets', 'topics', 'users'],
  top: 'all',
  output: 'results',
  force: true,
  splitSize: 1000,
  partitions: 256,
  languages: ['en', 'es'],
  includeRetweets: true,
  clean: true,
  keepOriginal: true,
  from: '2015-02-19',
  to: '2015-02-20',
  exclude: ['United States'],
  mentions: true,
  heuristic: 'cwh',
  dictionary: 'dictionary.json',
  knownOnly: true,
  ...reading,
} satisfies api.Request;

/** Has every released field. */
export const STREAM_OPTIONS = {
  sources: ['posts.csv'],
  window: '60s',
  slide: '20s',
  lateness: '5s',
  alert: 30,
  top: 'all',
  languages: ['en', 'es'],
  languageMap: 'names.tsv',
  speed: 2,
  output: 'windows',
  force: true,
  state: 'state',
  ...reading,
} satisfies api.StreamOptions;

const { signal } = new AbortController();
({ workers: 2, cache: 'cache', stack: 'Tallybird', signal, onProgress(_: api.Progress) {} }) satisfies api.RunOptions;
({ signal, onWarning(_: string) {} }) satisfies api.StreamControls;
