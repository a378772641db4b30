import type { Post } from '../records.ts';
import { safeJson } from '../text/safe-json.ts';
import { ALL_LANGUAGES, type Job } from './job.ts';

export type FilterRow = { language: string; count: number };

function simplified(post: Post): string {
  const { retweeted } = post;
  return safeJson({
    tweetId: post.id,
    text: post.text,
    userId: post.userId,
    userName: post.userName,
    language: post.language,
    timestampMs: post.timeMs ?? null,
    followersCount: post.followersCount ?? null,
    isRetweeted: post.isRetweet,
    retweetedUserId: retweeted?.userId ?? null,
    retweetedTweetId: retweeted?.id ?? null,
  });
}

export const filter: Job<Post, FilterRow> = {
  name: 'filter',
  title: 'Filtered posts',
  columns: ['language', 'count'],
  reads: ['post'],
  readsByDefault: ({ languages }) => (languages ? ['post'] : []),
  counter: () => (tally, _post, group) => tally.add([group]),
  zeroKeys: ({ languages = [ALL_LANGUAGES] }) => languages.map((language) => [language]),
  line: (post, { keepOriginal }) => (keepOriginal ? post.original() : simplified(post)),
  row: ({ key: [language = ''], count }) => ({ language, count }),
};
