import type { Post } from '../records.ts';
import { plainId, sortableId } from '../tally/key.ts';
import type { Tally } from '../tally/tally.ts';
import type { Job } from './job.ts';

export type PostRow = {
  language: string;
  tweetId: string;
  userId: string;
  handle: string;
  count: number;
  text: string;
};

function countRetweet(tally: Tally, post: Post, group: string): void {
  const { retweeted } = post;
  if (!retweeted) return;
  const { id, userId, handle, text } = retweeted;
  // Where the text stands for the id, two accounts that wrote the same words still wrote two posts.
  const key = [group, sortableId(id), id === text ? sortableId(userId) : ''];
  // The label leads with the retweet's id, so the post with the greatest id decides handle and text.
  tally.add(key, 1, [sortableId(post.id), handle, text, userId]);
}

export const posts: Job<Post, PostRow> = {
  name: 'posts',
  title: 'Most retweeted posts',
  description: 'the most retweeted posts',
  columns: ['language', 'tweetId', 'userId', 'handle', 'count', 'text'],
  groupColumn: 'language',
  reads: ['post'],
  counter: () => countRetweet,
  whyEmpty: () => 'no post is a retweet that says whose post it repeats',
  row: ({ key: [language = '', tweet = '', authorOfText], label: [, handle = '', text = '', userId = ''], count }) => ({
    language,
    tweetId: authorOfText ? '' : plainId(tweet),
    userId,
    handle,
    count,
    text,
  }),
};
