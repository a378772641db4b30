import { isObject } from '../json/exact.ts';
import { field, Kind, ROOT } from '../json/fields.ts';
import { memberOfEach } from '../json/reference.ts';
import type { Dialect } from './dialect.ts';
import { PlainPost } from './plain-post.ts';
import {
  decodeTwitterText,
  idOf,
  listedHashtags,
  listedLinks,
  mentionsOf,
  objectOf,
  readsAsRetweet,
  stringOf,
  timeOf,
} from './values.ts';

const TWEET = field('tweet');
const TWEET_ID = field('tweet.id_str');
const TWEET_USER = field('tweet.user');

/** An archive is one account's, so its tweets name no author. Older ones lack the `tweet` around each. */
export const readArchivedTweet: Dialect['read'] = (fields, offset, sink, { classicText }) => {
  const wrapped = fields.value(TWEET);
  const tweet = isObject(wrapped) ? wrapped : objectOf(fields.value(ROOT));
  const id = idOf(tweet.id_str) || idOf(tweet.id);
  const text = tweet.full_text ?? tweet.text;
  if (!id) return sink.skip('incomplete', offset, 'no id');
  if (typeof text !== 'string') return sink.skip('incomplete', offset, 'no text');
  const entities = objectOf(tweet.entities);
  const post = new PlainPost({
    id,
    text: classicText ? text : decodeTwitterText(text),
    language: stringOf(tweet.lang),
    timeMs: timeOf(tweet.created_at),
    hashtags: listedHashtags(entities.hashtags, 'text'),
    // A retweet's list starts with the author of its original.
    mentions: mentionsOf(memberOfEach(entities.user_mentions, 'screen_name')?.slice(Number(readsAsRetweet(text)))),
    links: listedLinks(entities.urls),
    original: () => JSON.stringify({ tweet }),
  });
  sink.record(post, offset);
};

export const archivedTweet: Dialect = {
  name: 'x-archive',
  matches: (fields) => fields.hasText(TWEET_ID) && fields.kind(TWEET_USER) === Kind.missing,
  read: readArchivedTweet,
};
