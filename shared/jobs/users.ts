import type { Post } from '../records.ts';
import { plainId, sortableId } from '../tally/key.ts';
import type { Tally } from '../tally/tally.ts';
import type { Job } from './job.ts';
import { accountLabel } from './shown.ts';

export type UserRow = { language: string; userId: string; handle: string; count: number };

export function countUser(tally: Tally, post: Pick<Post, 'id' | 'userId' | 'handle'>, group: string): void {
  const { userId } = post;
  // The label leads with the post's id, so the post with the greatest id decides the handle.
  if (userId) tally.add([group, sortableId(userId)], 1, [sortableId(post.id), post.handle]);
}

export const users: Job<Post, UserRow> = {
  name: 'users',
  title: 'Most active users',
  description: 'the users who post most',
  shown: { place: 43, unit: 'posts', label: accountLabel },
  columns: ['language', 'userId', 'handle', 'count'],
  groupColumn: 'language',
  reads: ['post'],
  counter: () => countUser,
  whyEmpty: () => 'no post names its author; if a column does, name it with --user-column',
  row: ({ key: [language = '', user = ''], label: [, handle = ''], count }) => ({
    language,
    userId: plainId(user),
    handle,
    count,
  }),
};
