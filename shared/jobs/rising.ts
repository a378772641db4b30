import type { Post } from '../records.ts';
import { timeOf } from '../selection/dates.ts';
import { Periods } from '../selection/periods.ts';
import { authorOf } from '../selection/repeats.ts';
import { EntryView } from '../tally/entry.ts';
import { Tally } from '../tally/tally.ts';
import { type Counter, type FoldContext, type Job, ONLY_WHEN_ASKED } from './job.ts';
import type { JobOptions } from './options.ts';
import { periodSuffix, periodSuffixes, splitPeriod } from './period-keys.ts';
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
/** Keys are (language, hashtag, period, account); the first two parts name the hashtag. */
const HASHTAG_PARTS = 2;

function periodsOf({ by = 'day', timezone }: JobOptions): Periods {
  return new Periods(by, timezone);
}

/** The measure by which Mastodon finds its trends. */
function scoreOf(accounts: number, before: number): number {
  const expected = Math.max(before, 1);
  return (accounts - expected) ** 2 / expected;
}

/** Text that sorts the highest score first. The bits of positive doubles sort as the numbers do. */
function highestFirst(score: number): string {
  const bits = Buffer.allocUnsafe(8);
  bits.writeDoubleBE(score);
  return Buffer.from(bits.map((byte) => ~byte)).toString('hex');
}

function useCounter(options: JobOptions): Counter<Post> {
  const suffixAt = periodSuffixes(periodsOf(options));
  return (tally, post, group) => {
    const timeMs = timeOf(post);
    if (timeMs === undefined) return;
    for (const hashtag of post.hashtags) tally.add([group, hashtag, suffixAt(timeMs), authorOf(post)]);
  };
}

/** Compares each hashtag's accounts with those of the period before. A score is no count, so it ranks as a key. */
function foldIntoScores(accountCounts: Tally, { options, selection }: FoldContext): Tally {
  const periods = periodsOf(options);
  const earliest = periods.startOf(selection.firstPostMs ?? 0);
  const scored = new Tally();
  const view = new EntryView();
  for (const entry of accountCounts.entryNumbers()) {
    const accounts = accountCounts.view(entry, view).count;
    if (accounts < MIN_ACCOUNTS) continue;
    const [language = '', hashtag = '', suffix = ''] = view.decode().key;
    const start = splitPeriod(suffix).start!;
    const before = accountCounts.countOf([language, hashtag, periodSuffix(periods.previous(start))]);
    if (start === earliest || accounts <= before) continue;
    const label = [periods.label(start), String(accounts), String(before)];
    scored.add([language + suffix, highestFirst(scoreOf(accounts, before)), hashtag], 1, label);
  }
  return scored;
}

export const rising: Job<Post, RisingRow> = {
  name: 'rising',
  title: 'Rising hashtags',
  description: 'hashtags with many more accounts than in the period before',
  shown: { place: 22, unit: 'accounts', label: hashtagLabel, chart: 'rises' },
  columns: ['language', 'period', 'hashtag', 'accounts', 'before', 'score'],
  groupColumn: 'language',
  reads: ['post'],
  readsByDefault: ONLY_WHEN_ASKED,
  hasOwnPeriods: true,
  needsAuthors: true,
  countsAccounts: true,
  counter: useCounter,
  reduce: { keyParts: HASHTAG_PARTS, fold: foldIntoScores },
  whyEmpty: ({ by = 'day' }) =>
    `after the first ${by}, no hashtag has ${MIN_ACCOUNTS} accounts and more than in the ${by} before; --by sets the period`,
  row: ({ key: [group = '', , hashtag = ''], label: [period = '', accounts, before] }) => ({
    language: splitPeriod(group).group,
    period,
    hashtag,
    accounts: Number(accounts),
    before: Number(before),
    score: scoreOf(Number(accounts), Number(before)),
  }),
};
