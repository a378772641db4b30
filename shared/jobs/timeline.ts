import { totalOf } from '../engine/question.ts';
import { languageGroup } from './fields/posts.ts';
import type { Job } from './job.ts';
import { overTime } from './over-time.ts';

export type TimelineRow = { language: string; period: string; count: number };

export const timeline: Job = {
  name: 'timeline',
  title: 'Timeline',
  description: 'how many posts there are in each period',
  needs: ['time'],
  shown: { place: 10, chart: 'timeline' },
  reads: ['post'],
  ask(options) {
    const { period, step } = overTime(options, [], (keys) => ({ count: totalOf(keys) }));
    return {
      group: { language: languageGroup(options), period },
      key: {},
      step,
      hasOwnPeriods: true,
      takesWeights: true,
    };
  },
};
