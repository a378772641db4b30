import type { Post } from '../records.ts';
import type { JsonLinesWriter } from '../text/json-lines-writer.ts';
import { ALL_LANGUAGES, type Job } from './job.ts';

export type FilterRow = { language: string; count: number };

function writeSimplified(post: Post, out: JsonLinesWriter): void {
  const { retweeted } = post;
  out.ascii('{"tweetId":').value(post.id);
  out.ascii(',"text":').value(post.text);
  out.ascii(',"userId":').value(post.userId);
  out.ascii(',"userName":').value(post.userName);
  out.ascii(',"language":').value(post.language);
  out.ascii(',"timestampMs":').value(post.timeMs);
  out.ascii(',"followersCount":').value(post.followersCount);
  out.ascii(',"isRetweeted":').value(post.isRetweet);
  out.ascii(',"retweetedUserId":').value(retweeted?.userId);
  out.ascii(',"retweetedTweetId":').value(retweeted?.id);
  out.ascii('}');
}

export const filter: Job<Post, FilterRow> = {
  name: 'filter',
  title: 'Filtered posts',
  description: 'counts the selected posts, and writes them to --out as JSON lines',
  columns: ['language', 'count'],
  hasOwnPeriods: true,
  reads: ['post'],
  readsByDefault: ({ languages }) => (languages ? ['post'] : []),
  counter: () => (tally, _post, group) => tally.add([group]),
  zeroKeys: ({ languages = [ALL_LANGUAGES] }) => languages.map((language) => [language]),
  line: (post, out, { keepOriginal }) => (keepOriginal ? out.raw(post.original()) : writeSimplified(post, out)),
  row: ({ key: [language = ''], count }) => ({ language, count }),
};
