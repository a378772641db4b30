import { totalOf } from '../engine/question.ts';
import { languageGroup } from './fields/posts.ts';
import { type Job, type JobQuestion, ONLY_WHEN_ASKED } from './job.ts';
import type { JobOptions } from './options.ts';
import { overTime } from './over-time.ts';

export type TimelineRow = { language: string; period: string; count: number };

function askOverTime(options: JobOptions, fills: boolean): JobQuestion {
  const { by, timezone } = options;
  const ofPeriods = fills ? options : { by, timezone };
  const { period, step } = overTime(ofPeriods, [], (keys) => ({ count: totalOf(keys) }));
  return {
    group: { language: languageGroup(options), period },
    key: {},
    step,
    hasOwnPeriods: true,
    takesWeights: true,
  };
}

export const timeline: Job = {
  name: 'timeline',
  title: 'Timeline',
  description: 'how many posts there are in each period',
  needs: ['time'],
  shown: { place: 10, chart: 'timeline' },
  reads: ['post'],
  ask: (options) => askOverTime(options, true),
};

/** A job of its own, so that articles never add to the posts of a timeline. */
export const newsTimeline: Job = {
  name: 'newsTimeline',
  title: 'Timeline of news',
  description: 'how many articles there are in each period',
  shown: { place: 10, chart: 'timeline', unit: 'articles' },
  reads: ['article'],
  readsByDefault: ONLY_WHEN_ASKED,
  // A summary has one unit of time.
  excludes: ['timeline', 'terms'],
  ask: (options) => askOverTime(options, false),
};
