import { PERIOD_UNITS, Periods } from '../selection/periods.ts';
import { NO_PERIOD, periodIn, periodLabel } from './fields/periods.ts';
import { languageGroup } from './fields/posts.ts';
import type { Job, JobQuestion } from './job.ts';
import type { JobOptions } from './options.ts';

export type TimelineRow = { language: string; period: string; count: number };

/** Without `--by`, the unit is the finest that fills no more periods than this. */
const MAX_PERIODS = 200;

function isFewEnough(starts: readonly number[], periods: Periods): boolean {
  const filled = new Set<number>();
  return starts.every((start) => start === NO_PERIOD || filled.add(periods.startOf(start)).size <= MAX_PERIODS);
}

/** Each period is a group with one row. So rows go in time order, and `--top` cuts none. */
function ask(options: JobOptions): JobQuestion {
  const { by, timezone } = options;
  const period = periodIn(new Periods(by ?? 'minute', timezone));
  return {
    group: { language: languageGroup(options), period },
    key: {},
    hasOwnPeriods: true,
    step: {
      // One combiner sees the whole timeline, and so can choose its unit.
      across: [],
      acrossGroups: true,
      rows(keys, emit, selection) {
        const starts = keys.map((key) => key.value(period));
        const unit = by ?? PERIOD_UNITS.find((unit) => isFewEnough(starts, new Periods(unit, timezone))) ?? 'month';
        const periods = new Periods(unit, timezone);
        selection.timelineUnit = unit;
        for (const [index, key] of keys.entries()) {
          const start = starts[index] === NO_PERIOD ? NO_PERIOD : periods.startOf(starts[index]!);
          emit(key, key.count, () => ({ period: periodLabel(periods, start) }), [period, start]);
        }
      },
    },
  };
}

export const timeline: Job = {
  name: 'timeline',
  title: 'Timeline',
  description: 'how many posts there are in each period',
  shown: { place: 10, chart: 'timeline' },
  reads: ['post'],
  ask,
};
