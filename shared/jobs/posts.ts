import { field } from '../engine/field.ts';
import { ID, TEXT } from '../engine/value-types.ts';
import { AUTHOR_OF_TEXT } from '../text/plain-codes.ts';
import { plainBytes, withPlain } from './fields/plain.ts';
import { hasOriginal, hasOriginalId, original, postId } from './fields/posts.ts';
import type { Job } from './job.ts';
import { byAuthor, type Shown } from './shown.ts';

export type PostRow = {
  language: string;
  tweetId: string;
  userId: string;
  handle: string;
  count: number;
  text: string;
};

/** Where the text stands for the id, two accounts that wrote the same words still wrote two posts. */
const authorOfText = withPlain(
  field('author of text', TEXT, (post) =>
    hasOriginal(post) && !hasOriginalId(post) ? ID.encode(post.retweeted!.userId) : '',
  ),
  plainBytes(AUTHOR_OF_TEXT, ''),
);

/** Below this share, a ranking of retweets is one of accidents, such as texts that begin with "RT". */
const FEW_RETWEETS = 0.01;

/** For the jobs that rank by retweets. */
export const pointToPopular: Shown['objection'] = ({ hasLikes, selected = 0, retweets = 0 }, options) =>
  Boolean(hasLikes) &&
  options.retweets !== false &&
  retweets < FEW_RETWEETS * selected &&
  `the posts have likes but ${retweets > 0 ? 'hardly any' : 'no'} retweets; --jobs popular ranks them by likes`;

export const posts: Job = {
  name: 'posts',
  title: 'Most retweeted posts',
  description: 'the most retweeted posts',
  needs: ['retweets'],
  shown: {
    place: 40,
    unit: 'retweets',
    quote: byAuthor(),
    objection: pointToPopular,
    about: 'Only the retweets in the input are counted.',
  },
  columns: ['language', 'tweetId', 'userId', 'handle', 'count', 'text'],
  reads: ['post'],
  ask: () => ({
    key: { tweetId: original.id, authorOfText },
    // The retweet with the greatest id decides handle and text.
    greatest: { postId, handle: original.handle, text: original.text, userId: original.userId },
    more: (row) => ({ tweetId: row.authorOfText ? '' : row.tweetId! }),
  }),
  whyEmpty: () => 'no post is a retweet that says whose post it repeats',
};
