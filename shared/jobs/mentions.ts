import { keysJob } from './keys-job.ts';

export type MentionRow = { language: string; handle: string; count: number };

export const mentions = keysJob<MentionRow>({
  name: 'mentions',
  title: 'Mentions',
  description: 'the most mentioned accounts',
  columns: ['handle'],
  keys: (post) => post.mentions,
  whyEmpty: () => 'no post mentions an account',
});
