import type { Post } from '../records.ts';
import { plainId } from '../tally/key.ts';
import type { Tally } from '../tally/tally.ts';
import type { Job } from './job.ts';
import { hasOriginal, hasOriginalId, PostBytes } from './post-bytes.ts';
import { byAuthor } from './shown.ts';

export type PostRow = {
  language: string;
  tweetId: string;
  userId: string;
  handle: string;
  count: number;
  text: string;
};

const [key, label] = [new PostBytes(), new PostBytes()];

function countRetweet(tally: Tally, post: Post, group: string): void {
  if (!hasOriginal(post)) return;
  key.clear().string(group).next().id(post, 'retweetedId').next();
  // Where the text stands for the id, two accounts that wrote the same words still wrote two posts.
  if (!hasOriginalId(post)) key.id(post, 'retweetedUserId');
  // The label leads with the retweet's id, so the post with the greatest id decides handle and text.
  label.clear().id(post, 'id').next().field(post, 'retweetedHandle').next().field(post, 'retweetedText');
  tally.addLabelled(key, label.next().field(post, 'retweetedUserId'));
}

export const posts: Job<Post, PostRow> = {
  name: 'posts',
  title: 'Most retweeted posts',
  description: 'the most retweeted posts',
  shown: {
    place: 40,
    unit: 'retweets',
    quote: byAuthor('retweet'),
    about: 'Only the retweets in the input are counted.',
  },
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
