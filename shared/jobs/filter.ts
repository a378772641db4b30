import type { Post } from '../records.ts';
import { jsonString } from '../text/safe-json.ts';
import { ALL_LANGUAGES, type Job } from './job.ts';

export type FilterRow = { language: string; count: number };

function simplified(post: Post): string {
  const { retweeted } = post;
  const hasId = retweeted !== undefined && retweeted.id !== retweeted.text;
  return (
    `{"tweetId":${jsonString(post.id)},"text":${jsonString(post.text)},"userId":${jsonString(post.userId)}` +
    `,"userName":${jsonString(post.userName)},"language":${jsonString(post.language)}` +
    `,"timestampMs":${post.timeMs ?? null},"followersCount":${post.followersCount ?? null}` +
    `,"isRetweeted":${post.isRetweet},"retweetedUserId":${retweeted ? jsonString(retweeted.userId) : null}` +
    `,"retweetedTweetId":${hasId ? jsonString(retweeted.id) : null}}`
  );
}

export const filter: Job<Post, FilterRow> = {
  name: 'filter',
  title: 'Filtered posts',
  description: 'the selected posts, written to --out as JSON lines',
  columns: ['language', 'count'],
  hasOwnPeriods: true,
  reads: ['post'],
  readsByDefault: ({ languages }) => (languages ? ['post'] : []),
  counter: () => (tally, _post, group) => tally.add([group]),
  zeroKeys: ({ languages = [ALL_LANGUAGES] }) => languages.map((language) => [language]),
  line: (post, { keepOriginal }) => (keepOriginal ? post.original() : simplified(post)),
  row: ({ key: [language = ''], count }) => ({ language, count }),
};
