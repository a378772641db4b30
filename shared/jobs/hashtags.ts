import type { Post } from '../records.ts';
import type { Tally } from '../tally/tally.ts';
import type { Job } from './job.ts';

export type HashtagRow = { language: string; hashtag: string; count: number };

export function countHashtags(tally: Tally, post: Pick<Post, 'hashtags'>, group: string): void {
  for (const hashtag of post.hashtags) tally.add([group, hashtag]);
}

export const hashtags: Job<Post, HashtagRow> = {
  name: 'hashtags',
  title: 'Hashtags',
  description: 'the most used hashtags',
  columns: ['language', 'hashtag', 'count'],
  groupColumn: 'language',
  canCountAccounts: true,
  reads: ['post'],
  counter: () => countHashtags,
  whyEmpty: () => 'no post has a hashtag',
  row: ({ key: [language = '', hashtag = ''], count }) => ({ language, hashtag, count }),
};
