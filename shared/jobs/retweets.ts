import { type Emit, type MergedKey, totalOf } from '../engine/question.ts';
import { original, postId } from './fields/posts.ts';
import type { Job } from './job.ts';
import { pointToPopular } from './posts.ts';
import { accountLabel, byAuthor } from './shown.ts';

export type RetweetRow = {
  language: string;
  userId: string;
  handle: string;
  count: number;
  tweetId: string;
  tweetCount: number;
  text: string;
};

function sumTweetsOfUser(tweets: readonly MergedKey[], emit: Emit): void {
  const best = tweets.reduce((best, tweet) => (tweet.count > best.count ? tweet : best));
  const latest = tweets.reduce((latest, tweet) => (tweet.isGreaterThan(latest) ? tweet : latest));
  emit(best, totalOf(tweets), () => {
    const [id, text] = [best.value(original.id), best.value(original.text)];
    // Where the input has no id, the text stands for the tweet.
    return { handle: latest.value(original.handle), tweetId: id === text ? '' : id, tweetCount: best.count, text };
  });
}

export const retweets: Job = {
  name: 'retweets',
  title: 'Most retweeted users',
  description: 'the most retweeted users, each with their most retweeted post',
  needs: ['retweets'],
  shown: {
    place: 42,
    unit: 'retweets',
    label: accountLabel,
    objection: pointToPopular,
    standIn: {
      replaces: 'posts',
      name: 'tweets',
      title: 'Most retweeted tweets',
      orderBy: 'tweetCount',
      shown: {
        unit: 'retweets',
        quote: byAuthor('tweetCount'),
        about: 'One tweet for each of the most retweeted users. Only the retweets in the input are counted.',
      },
    },
  },
  columns: ['language', 'userId', 'handle', 'count', 'tweetId', 'tweetCount', 'text'],
  types: { tweetCount: 'integer' },
  reads: ['post'],
  ask: () => ({
    key: { userId: original.userId, tweetId: original.id },
    // The retweet with the greatest id decides handle and text.
    greatest: { postId, handle: original.handle, text: original.text },
    takesWeights: true,
    step: { across: [original.id], rows: sumTweetsOfUser },
  }),
  whyEmpty: () => 'no post is a retweet that says whose post it repeats',
};
