import { startsStretch } from '../selection/covered-periods.ts';
import { Periods } from '../selection/periods.ts';
import { NO_PERIOD, periodIn } from './fields/periods.ts';
import { account, hashtag, languageGroup } from './fields/posts.ts';
import { type Job, type JobQuestion, ONLY_WHEN_ASKED } from './job.ts';
import type { JobOptions } from './options.ts';
import { hashtagLabel } from './shown.ts';

export type RisingRow = {
  language: string;
  period: string;
  hashtag: string;
  accounts: number;
  before: number;
  score: number;
};

const MIN_ACCOUNTS = 5;

/** What is compared from one period to the next. */
export const accountsOfHashtags = { key: { hashtag }, distinct: account, hasOwnCount: true };

/** The measure by which Mastodon finds its trends. A hashtag that does not rise has none. */
export function scoreOfRise(accounts: number, before: number): number | undefined {
  if (accounts < MIN_ACCOUNTS || accounts <= before) return undefined;
  const expected = Math.max(before, 1);
  return (accounts - expected) ** 2 / expected;
}

function ask(options: JobOptions): JobQuestion {
  const periods = new Periods(options.by ?? 'day', options.timezone);
  const period = periodIn(periods);
  return {
    group: { language: languageGroup(options), period },
    ...accountsOfHashtags,
    hasOwnPeriods: true,
    comparedPeriods: periods,
    step: {
      across: [period],
      rankBy: 'score',
      rows(inTimeOrder, emit, { covered = [] }) {
        for (const [index, key] of inTimeOrder.entries()) {
          const accounts = key.count;
          if (accounts < MIN_ACCOUNTS) continue;
          const start = key.value(period);
          if (start === NO_PERIOD || startsStretch(covered, start)) continue;
          const earlier = inTimeOrder[index - 1];
          const before = earlier?.value(period) === periods.previous(start) ? earlier.count : 0;
          const score = scoreOfRise(accounts, before);
          if (score !== undefined) emit(key, score, () => ({ accounts, before }));
        }
      },
    },
  };
}

export const rising: Job = {
  name: 'rising',
  title: 'Rising hashtags',
  description: 'hashtags with many more accounts than in the period before',
  needs: ['time', 'author'],
  shown: {
    place: 22,
    unit: 'accounts',
    label: hashtagLabel,
    chart: 'rises',
    about: ({ by = 'day' }) =>
      `The steepest rises from one ${by} to the next. The score is the square of the rise, divided by the number before; none before counts as one. A gap in the collection looks like a rise too.`,
  },
  columns: ['language', 'period', 'hashtag', 'accounts', 'before', 'score'],
  types: { accounts: 'integer', before: 'integer', score: 'real' },
  reads: ['post'],
  readsByDefault: ONLY_WHEN_ASKED,
  ask,
  whyEmpty: ({ by = 'day' }) =>
    `after the first ${by}, no hashtag has ${MIN_ACCOUNTS} accounts and more than in the ${by} before, where that has posts; --by sets the period`,
};
