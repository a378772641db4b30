// A program for the library of 0.1. It restates that release's types, both to read values and to make them.
import type * as api from 'tallybird';
import type { Fits, Holds, Same } from '../fits.ts';

export type Counted<Names extends string> = Record<Names, string> & { count: number };
type Skipped = Record<'notice' | 'incomplete' | 'malformed', number>;
type LanguageRow = Counted<'language' | 'name'>;

export interface Rows {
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

export type Results = { [Job in keyof Rows]?: Rows[Job][] };
type Stats = 'files' | 'bytes' | 'records' | 'unusedFiles' | 'reusedBytes' | 'splits' | 'partitions' | 'seconds';
type LambdaCost = 'lambdaCalls' | 'lambdaSeconds' | 'lambdaGigabyteSeconds';

export interface Summary {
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
  Holds<Same<api.FilterRow, Rows['filter']>>,
  Holds<Same<api.BigramRow, Rows['bigrams']>>,
  Holds<Same<api.RetweetRow, Rows['retweets']>>,
  Holds<Same<api.HashtagRow, Rows['hashtags']>>,
  Holds<Same<api.UserRow, Rows['users']>>,
  Holds<Same<api.LanguageRow, Rows['languages']>>,
  Holds<Same<api.TopicRow, Rows['topics']>>,
  Holds<Same<api.EntityRow, Rows['entities']>>,
  Holds<Same<api.EntityByTopicRow, Rows['entitiesByTopic']>>,
  Holds<Same<Pick<api.Results, keyof Results>, Results>>,
  Fits<Results, api.Results>,
  Holds<Same<api.Summary, Summary>>,
  Holds<Same<api.Progress, { stage: string; done: number; total: number; unit: 'bytes' | 'tasks' }>>,
  Holds<Same<api.HashtagCount, Counted<'hashtag'>>>,
  Holds<Same<api.StreamWindow, StreamWindow>>,
  Holds<Same<api.StreamStats, Record<'posts' | 'outOfOrder' | 'late', number> & { skipped: Skipped }>>,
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

// A program's tests put stubs in the place of the library's functions.
(summary: api.Summary): typeof api.run =>
  async () =>
    summary;
(summary: api.Summary, results: api.Results): typeof api.run =>
  async () => ({ ...summary, results });
(window: StreamWindow, stats: api.StreamStats): typeof api.openStream =>
  async function* () {
    yield window;
    return stats;
  };
(run: typeof api.run): ((request: api.Request, options?: api.RunOptions) => Promise<api.Summary>) => run;
(Usage: typeof api.UsageError, Input: typeof api.InputError): Error[] => [new Usage('wrong'), new Input('unreadable')];

// @ts-expect-error: a request's fields have types.
({ input: ['posts.csv'], top: 'most' }) satisfies api.Request;
