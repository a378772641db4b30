import { mention } from './fields/posts.ts';
import type { Job } from './job.ts';
import { accountLabel } from './shown.ts';

export type MentionRow = { language: string; handle: string; count: number };

export const mentions: Job = {
  name: 'mentions',
  title: 'Mentions',
  description: 'the most mentioned accounts',
  shown: { place: 23, unit: 'mentions', label: accountLabel },
  reads: ['post'],
  ask: () => ({ key: { handle: mention } }),
  whyEmpty: () => 'no post mentions an account',
};
