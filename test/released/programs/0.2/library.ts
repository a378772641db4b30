// What the library gained in 0.2. The program for 0.1 covers the rest.
import type * as api from 'tallybird';
import type { Counted, Rows as RowsOf01, Summary as SummaryOf01 } from '../0.1/library.ts';
import type { Fits, Holds, Same } from '../fits.ts';

type EdgeRow = Counted<'language' | 'source' | 'target'>;

interface Rankings extends Omit<RowsOf01, 'filter' | 'topics'> {
  words: Counted<'language' | 'word'>;
  mentions: Counted<'language' | 'handle'>;
  domains: Counted<'language' | 'domain'>;
  links: Counted<'language' | 'url'>;
  posts: Counted<'language' | 'tweetId' | 'userId' | 'handle' | 'text'>;
  copies: Counted<'language' | 'text'> & { accounts: number };
  retweetNetwork: EdgeRow;
  mentionNetwork: EdgeRow;
  hashtagNetwork: EdgeRow;
  entitiesByKind: Counted<'entity'> & { kind: 'PERSON' | 'LOCATION' | 'ORGANIZATION' | 'OTHER' };
}

type TimelineRow = Counted<'language' | 'period'>;
type RisingRow = Record<'language' | 'period' | 'hashtag', string> & Record<'accounts' | 'before' | 'score', number>;

type Results = { [Job in keyof Rankings]?: (Rankings[Job] & { period?: string })[] } & {
  timeline?: TimelineRow[];
  rising?: RisingRow[];
};

type Stats = SummaryOf01['stats'] &
  Partial<Record<'selected' | 'retweets' | 'repeats' | 'withoutId' | 'unreadableFiles', number>> & {
    firstTime?: string;
    lastTime?: string;
    repeatsAreEstimated?: boolean;
    timelineUnit?: 'minute' | 'hour' | 'day' | 'week' | 'month';
  };

export type Outputs = [
  Holds<Same<api.WordRow, Rankings['words']>>,
  Holds<Same<api.MentionRow, Rankings['mentions']>>,
  Holds<Same<api.DomainRow, Rankings['domains']>>,
  Holds<Same<api.LinkRow, Rankings['links']>>,
  Holds<Same<api.PostRow, Rankings['posts']>>,
  Holds<Same<api.CopyRow, Rankings['copies']>>,
  Holds<Same<api.EdgeRow, EdgeRow>>,
  Holds<Same<api.TimelineRow, TimelineRow>>,
  Holds<Same<api.RisingRow, RisingRow>>,
  Holds<Same<api.Results, Results>>,
  Holds<Same<api.Summary['stats'], Stats>>,
  Holds<Same<api.Summary, SummaryOf01 & { icu?: string; whyEmpty?: Record<string, string> }>>,
  Fits<api.RunSummary, api.Summary>,
];

(summary: api.RunSummary): (string | number | string[] | undefined)[] => [
  summary.results.hashtags?.[0]?.period,
  summary.results.emoji?.[0]?.count,
  summary.request.ownJobs?.[0]?.name,
  summary.inputs[0]?.exporter,
  summary.skipExamples[0]?.from,
  ...(
    ['untimed', 'from', 'to', 'retweets', 'user', 'withoutUser', 'match', 'without', 'unique', 'languages'] as const
  ).map((option) => summary.stats.leftOut?.[option]),
];
(stats: api.StreamStats): number | undefined => stats.unselected;
(run: typeof api.run): Promise<api.RunSummary> => run({ input: ['posts.csv'] });
(summary: api.RunSummary): typeof api.run =>
  async () => ({ ...summary, results: { emoji: [{ language: 'all', emoji: '🎺', count: 1 }] } });

export const SELECTION = {
  from: '2015-02-19',
  to: '2015-02-20',
  timezone: 'Europe/Madrid',
  match: ['owl'],
  without: ['barn'],
  user: ['desk'],
  withoutUser: ['bot'],
  retweets: false,
} satisfies Partial<api.Request>;

/** Has the fields that 0.2 added. */
export const REQUEST = {
  input: ['posts.csv'],
  export: 'parquet',
  pseudonymise: 'key',
  detectLanguage: true,
  maxDollars: 5,
  unique: true,
  by: 'week',
  count: 'accounts',
  ...SELECTION,
} satisfies api.Request;

/** Has the fields that 0.2 added. */
export const STREAM_OPTIONS = {
  sources: ['posts.csv'],
  state: 'state',
  keepWindows: '7d',
  ...SELECTION,
} satisfies api.StreamOptions;

({ ...REQUEST, jobFiles: ['emoji.mjs'] }) satisfies api.Request;
({
  onStart: ({ name, executionArn, attachCommand }) => console.log([name, executionArn, attachCommand].join()),
  onWarning(_: string) {},
}) satisfies api.RunOptions;
