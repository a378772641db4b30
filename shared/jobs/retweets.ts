import type { Post } from '../records.ts';
import { compareInGroup, EntryView } from '../tally/entry.ts';
import { compareKeys, endOfParts, plainId, SEPARATOR } from '../tally/key.ts';
import { Tally } from '../tally/tally.ts';
import type { Job } from './job.ts';
import { hasOriginal, PostBytes } from './post-bytes.ts';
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

/** Keys are (language, user, tweet); the first two parts name the user. */
const USER_PARTS = 2;

const [key, label] = [new PostBytes(), new PostBytes()];

function countRetweet(tally: Tally, post: Post, group: string): void {
  if (!hasOriginal(post)) return;
  key.clear().string(group).next().id(post, 'retweetedUserId').next().id(post, 'retweetedId');
  // The label leads with the retweet's id, so the post with the greatest id decides handle and text.
  label.clear().id(post, 'id').next().field(post, 'retweetedHandle').next().field(post, 'retweetedText');
  tally.addLabelled(key, label);
}

/** Sums each user's tweets. The label becomes (handle, best tweet, its count, its text). */
function foldByUser(tweets: Tally): Tally {
  const byUser = new Tally();
  const [tweet, rival] = [new EntryView(), new EntryView()];
  const picks = new Map<number, { best: number; latest: number }>();
  for (const entry of tweets.entryNumbers()) {
    const { bytes, data, keyStart, labelStart, labelEnd, count } = tweets.view(entry, tweet);
    const user = byUser.addEncoded(data, keyStart, tweet.endOfParts(USER_PARTS), count);
    const pick = picks.get(user);
    if (!pick) {
      picks.set(user, { best: entry, latest: entry });
      continue;
    }
    if (compareInGroup(tweet, tweets.view(pick.best, rival)) < 0) pick.best = entry;
    tweets.view(pick.latest, rival);
    if (compareKeys(bytes, labelStart, labelEnd, bytes, rival.labelStart, rival.labelEnd) > 0) pick.latest = entry;
  }
  for (const [user, { best, latest }] of picks) {
    const { bytes, labelStart, labelEnd } = tweets.view(latest, rival);
    tweets.view(best, tweet);
    const label = Buffer.concat([
      bytes.subarray(endOfParts(bytes, labelStart, labelEnd, 1) + 1, endOfParts(bytes, labelStart, labelEnd, 2)),
      bytes.subarray(tweet.endOfParts(USER_PARTS), tweet.keyEnd),
      Buffer.from(String.fromCharCode(SEPARATOR) + tweet.count, 'latin1'),
      bytes.subarray(endOfParts(bytes, tweet.labelStart, tweet.labelEnd, 2), tweet.labelEnd),
    ]);
    byUser.offerLabel(user, label, 0, label.length);
  }
  return byUser;
}

export const retweets: Job<Post, RetweetRow> = {
  name: 'retweets',
  title: 'Most retweeted users',
  description: 'the most retweeted users, each with their most retweeted post',
  shown: {
    place: 42,
    unit: 'retweets',
    label: accountLabel,
    standIn: {
      replaces: 'posts',
      name: 'tweets',
      title: 'Most retweeted tweets',
      orderBy: 'tweetCount',
      shown: {
        unit: 'retweets',
        quote: byAuthor('retweet', 'tweetCount'),
        about: 'One tweet for each of the most retweeted users. Only the retweets in the input are counted.',
      },
    },
  },
  columns: ['language', 'userId', 'handle', 'count', 'tweetId', 'tweetCount', 'text'],
  groupColumn: 'language',
  reads: ['post'],
  counter: () => countRetweet,
  reduce: { keyParts: USER_PARTS, fold: foldByUser },
  whyEmpty: () => 'no post is a retweet that says whose post it repeats',
  row: ({ key: [language = '', user = ''], label: [handle = '', tweet = '', tweetCount, text = ''], count }) => ({
    language,
    userId: plainId(user),
    handle,
    count,
    // Where the input has no id, the text stands for the tweet.
    tweetId: plainId(tweet) === text ? '' : plainId(tweet),
    tweetCount: Number(tweetCount),
    text,
  }),
};
