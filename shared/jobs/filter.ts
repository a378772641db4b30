import type { Post } from '../records.ts';
import { jsonString } from '../text/safe-json.ts';
import { ALL_LANGUAGES, type Job } from './job.ts';
import { hasOriginal, hasOriginalId, type PostBytes } from './post-bytes.ts';

export type FilterRow = { language: string; count: number };

function writeSimplified(out: PostBytes, post: Post): void {
  const isRetweeted = hasOriginal(post);
  out.string('{"tweetId":').json(post, 'id').string(',"text":').json(post, 'text');
  out.string(',"userId":').json(post, 'userId').string(',"userName":').json(post, 'userName');
  out.string(',"language":').string(jsonString(post.language));
  out.string(',"timestampMs":').number(post.timeMs).string(',"followersCount":').number(post.followersCount);
  out.string(post.isRetweet ? ',"isRetweeted":true' : ',"isRetweeted":false').string(',"retweetedUserId":');
  if (isRetweeted) out.json(post, 'retweetedUserId');
  else out.string('null');
  out.string(',"retweetedTweetId":');
  if (isRetweeted && hasOriginalId(post)) out.json(post, 'retweetedId').string('}');
  else out.string('null}');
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
  line: (out, post, { keepOriginal }) => (keepOriginal ? out.append(post.original()) : writeSimplified(out, post)),
  row: ({ key: [language = ''], count }) => ({ language, count }),
};
