import type { Post } from '../records.ts';
import { ALL_LANGUAGES, languageName } from '../text/language.ts';
import { jsonString } from '../text/safe-json.ts';
import { fixedText } from '../text/span.ts';
import { hasOriginal, hasOriginalId } from './fields/posts.ts';
import type { Job } from './job.ts';
import type { LineBytes } from './line-bytes.ts';

export type FilterRow = { language: string; count: number };

const TWEET_ID = fixedText('{"tweetId":');
const TEXT = fixedText(',"text":');
const USER_ID = fixedText(',"userId":');
const USER_NAME = fixedText(',"userName":');
const LANGUAGE = fixedText(',"language":');
const TIME = fixedText(',"timestampMs":');
const FOLLOWERS = fixedText(',"followersCount":');
const IS_RETWEET = fixedText(',"isRetweeted":true,"retweetedUserId":');
const IS_ORIGINAL = fixedText(',"isRetweeted":false,"retweetedUserId":');
const RETWEETED_ID = fixedText(',"retweetedTweetId":');
const NULL = fixedText('null');
const CLOSING_BRACE = 0x7d;

function writeSimplified(out: LineBytes, post: Post): void {
  const isRetweeted = hasOriginal(post);
  out.appendUtf8(TWEET_ID).json(post, 'id').appendUtf8(TEXT).json(post, 'text');
  out.appendUtf8(USER_ID).json(post, 'userId').appendUtf8(USER_NAME).json(post, 'userName');
  out.appendUtf8(LANGUAGE).string(jsonString(post.language));
  out.appendUtf8(TIME).number(post.timeMs).appendUtf8(FOLLOWERS).number(post.followersCount);
  out.appendUtf8(post.isRetweet ? IS_RETWEET : IS_ORIGINAL);
  if (isRetweeted) out.json(post, 'retweetedUserId');
  else out.appendUtf8(NULL);
  out.appendUtf8(RETWEETED_ID);
  if (isRetweeted && hasOriginalId(post)) out.json(post, 'retweetedId');
  else out.appendUtf8(NULL);
  out.byte(CLOSING_BRACE);
}

export const filter: Job = {
  name: 'filter',
  title: 'Filtered posts',
  description: 'the selected posts, written to --out as JSON lines',
  shown: {
    place: 50,
    unit: 'posts',
    label: ({ language }) => (language === ALL_LANGUAGES ? 'All languages' : languageName(String(language))),
  },
  reads: ['post'],
  readsByDefault: ({ languages }) => (languages ? ['post'] : []),
  ask: ({ languages = [ALL_LANGUAGES] }) => ({ key: {}, alwaysGroups: languages, hasOwnPeriods: true }),
  line: (out, post: Post, { keepOriginal }) =>
    keepOriginal ? out.append(post.original()) : writeSimplified(out, post),
};
