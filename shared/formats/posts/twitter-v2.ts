import { isObject } from '../json/exact.ts';
import { type Fields, ROOT } from '../json/fields.ts';
import { fieldsOf } from '../json/reference.ts';
import { leadingObjects } from '../json/sample.ts';
import type { Dialect } from './dialect.ts';
import type { Platform } from './platform.ts';
import { idOf, type JsonObject, objectOf, objectsOf, stringOf } from './values.ts';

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

/** academictwitteR saves a page's tweets in one file, and what the page includes in a companion. */
export function companionIncludes(companions: readonly string[] = []): ReturnType<typeof flattener> | undefined {
  const [includes] = companions.flatMap(leadingObjects);
  return includes && flattener(includes);
}

function pageOf(fields: Fields): JsonObject {
  return objectOf(fields.value(ROOT));
}

function tweetsIn(fields: Fields): JsonObject[] {
  const { data } = pageOf(fields);
  return isObject(data) ? [data] : objectsOf(data);
}

function resemblesTweet(fields: Fields): boolean {
  const tweet = pageOf(fields);
  const hasHandle = stringOf(objectOf(tweet.author).username) !== '';
  return 'author_id' in tweet || hasHandle || Array.isArray(tweet.edit_history_tweet_ids);
}

/** A flattened tweet; and a response page, or a line of the stream, whose `data` is one tweet. */
export function twitterV2Dialects(platform: Platform): Dialect[] {
  const { source, read } = platform;
  return [
    {
      source,
      read,
      resembles: resemblesTweet,
      matches: (fields) => resemblesTweet(fields) && !platform.lackOf(fields),
    },
    {
      source,
      matches: (fields) => tweetsIn(fields).some((tweet) => !platform.lackOf(fieldsOf(tweet))),
      // The same envelope holds users, lists and counts, none of which has a text.
      resembles: (fields) => tweetsIn(fields).some((item) => 'text' in item || 'author_id' in item),
      read(fields, offset, sink, options) {
        const flatten = flattener(objectOf(pageOf(fields).includes));
        for (const tweet of tweetsIn(fields)) read(fieldsOf(flatten(tweet)), offset, sink, options);
      },
    },
  ];
}

export const twitterV2Notice: Dialect = {
  matches(fields) {
    const { data, errors, meta } = pageOf(fields);
    return !data && (Array.isArray(errors) || objectOf(meta).result_count === 0);
  },
  read: (fields, offset, sink) => sink.skip('notice', offset, pageOf(fields).errors ? 'error page' : 'empty page'),
};
