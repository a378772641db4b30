import { foldedUserId, handle, postId, userId } from './fields/posts.ts';
import type { Job } from './job.ts';
import { accountLabel } from './shown.ts';

export type UserRow = { language: string; userId: string; handle: string; count: number };

export const users: Job = {
  name: 'users',
  title: 'Most active users',
  description: 'the users who post most',
  needs: ['author'],
  shown: { place: 43, unit: 'posts', label: accountLabel },
  columns: ['language', 'userId', 'handle', 'count'],
  reads: ['post'],
  // The post with the greatest id decides the handle.
  ask: () => ({ key: { foldedUserId }, greatest: { postId, handle, userId } }),
  whyEmpty: () => 'no post names its author; if a column does, name it with --user-column',
};
