import type { Post } from '../records.ts';
import { timeOf } from '../selection/dates.ts';
import { PERIOD_UNITS, Periods } from '../selection/periods.ts';
import { Tally } from '../tally/tally.ts';
import type { Counter, FoldContext, Job } from './job.ts';
import type { JobOptions } from './options.ts';
import { periodSuffix, periodSuffixes, splitPeriod } from './period-keys.ts';

export type TimelineRow = { language: string; period: string; count: number };

/** Without `--by`, the unit is the finest that fills no more periods than this. */
const MAX_PERIODS = 200;
/** The first part of every key, so that one combiner sees the whole timeline and can choose its unit. */
const WHOLE_TIMELINE = '';

function postCounter({ by = 'minute', timezone }: JobOptions): Counter<Post> {
  const suffixAt = periodSuffixes(new Periods(by, timezone));
  return (tally, post, group) => tally.add([WHOLE_TIMELINE, group + suffixAt(timeOf(post))]);
}

function isFewEnough(counted: Tally, periods: Periods): boolean {
  const filled = new Set<number>();
  for (const { key } of counted.entries()) {
    const { start } = splitPeriod(key[1]!);
    if (start !== undefined && filled.add(periods.startOf(start)).size > MAX_PERIODS) return false;
  }
  return true;
}

/** Makes each period a group of its own with one row. So rows go in time order, and `--top` cuts none. */
function foldIntoPeriods(counted: Tally, { options: { by, timezone }, selection }: FoldContext): Tally {
  const unit = by ?? PERIOD_UNITS.find((unit) => isFewEnough(counted, new Periods(unit, timezone))) ?? 'month';
  selection.timelineUnit = unit;
  const periods = new Periods(unit, timezone);
  const timeline = new Tally();
  for (const { key, count } of counted.entries()) {
    const { group, start: counted } = splitPeriod(key[1]!);
    const start = counted === undefined ? undefined : periods.startOf(counted);
    timeline.add([group + periodSuffix(start)], count, [periods.label(start)]);
  }
  return timeline;
}

export const timeline: Job<Post, TimelineRow> = {
  name: 'timeline',
  title: 'Timeline',
  description: 'how many posts there are in each period',
  shown: { place: 10, chart: 'timeline' },
  columns: ['language', 'period', 'count'],
  groupColumn: 'language',
  reads: ['post'],
  hasOwnPeriods: true,
  counter: postCounter,
  reduce: { keyParts: 1, fold: foldIntoPeriods },
  row: ({ key: [group = ''], label: [period = ''], count }) => ({ language: splitPeriod(group).group, period, count }),
};
