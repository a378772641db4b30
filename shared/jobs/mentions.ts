import { keysJob } from './keys-job.ts';
import { accountLabel } from './shown.ts';

export type MentionRow = { language: string; handle: string; count: number };

export const mentions = keysJob<MentionRow>({
  name: 'mentions',
  title: 'Mentions',
  description: 'the most mentioned accounts',
  shown: { place: 23, unit: 'mentions', label: accountLabel },
  columns: ['handle'],
  keys: (post) => post.mentions,
  whyEmpty: () => 'no post mentions an account',
});
