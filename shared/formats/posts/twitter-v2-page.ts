import { isObject } from '../json/exact.ts';
import { field, Kind } from '../json/fields.ts';
import { type Dialect, UNKNOWN_JSON } from './dialect.ts';
import { readV2Tweet } from './twitter-v2.ts';
import { idOf, type JsonObject, objectOf, objectsOf } from './values.ts';

const DATA = field('data');
const INCLUDES = field('includes');
const ERRORS = field('errors');
const RESULT_COUNT = field('meta.result_count');

function byId(list: unknown): Map<string, JsonObject> {
  return new Map(objectsOf(list).map((item) => [idOf(item.id), item]));
}

/** Joins a page's tweets to what it includes, which is context and is never counted. */
function flattener(includes: JsonObject): (tweet: JsonObject) => JsonObject {
  const users = byId(includes.users);
  const tweets = byId(includes.tweets);
  const withAuthor = (tweet: JsonObject) => ({ ...tweet, author: tweet.author ?? users.get(idOf(tweet.author_id)) });
  const expand = (reference: JsonObject) => withAuthor({ ...tweets.get(idOf(reference.id)), ...reference });
  return (tweet) => ({
    ...withAuthor(tweet),
    referenced_tweets: tweet.referenced_tweets && objectsOf(tweet.referenced_tweets).map(expand),
  });
}

/** The same envelope holds users, lists and counts, none of which has a text. */
function isTweet(item: JsonObject): boolean {
  return 'text' in item || 'author_id' in item;
}

/** A response page, or a line of the stream, whose `data` is one tweet. */
export const twitterV2Page: Dialect = {
  name: 'twitter-v2-page',
  matches: (fields) => fields.kind(DATA) === Kind.array || fields.kind(DATA) === Kind.object,
  read(fields, offset, sink, { classicText }) {
    const data = fields.value(DATA);
    const tweets = isObject(data) ? [data] : objectsOf(data);
    if (!tweets.some(isTweet)) {
      sink.skip('notice', offset, Array.isArray(data) && data.length === 0 ? 'empty page' : UNKNOWN_JSON);
      return;
    }
    const flatten = flattener(objectOf(fields.value(INCLUDES)));
    for (const tweet of tweets.map(flatten)) readV2Tweet(tweet, () => JSON.stringify(tweet), offset, sink, classicText);
  },
};

export const twitterV2Notice: Dialect = {
  name: 'twitter-v2-notice',
  matches: (fields) => fields.kind(ERRORS) === Kind.array || fields.value(RESULT_COUNT) === 0,
  read: (fields, offset, sink) =>
    sink.skip('notice', offset, fields.kind(ERRORS) === Kind.array ? 'error page' : 'empty page'),
};
