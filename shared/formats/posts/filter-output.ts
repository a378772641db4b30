import { type Fields, field, Kind } from '../json/fields.ts';
import type { Dialect } from './dialect.ts';
import { PlainPost } from './plain-post.ts';
import { idOf, numberOf, onOneLine, retweetedIn } from './values.ts';

const ID = field('tweetId');
const TEXT = field('text');
const USER_ID = field('userId');
const USER_NAME = field('userName');
const LANGUAGE = field('language');
const TIMESTAMP = field('timestampMs');
const FOLLOWERS = field('followersCount');
const IS_RETWEET = field('isRetweeted');
const RETWEETED_USER_ID = field('retweetedUserId');
const RETWEETED_ID = field('retweetedTweetId');

function hasIds(fields: Fields): boolean {
  return fields.kind(ID) !== Kind.missing && fields.kind(USER_ID) !== Kind.missing;
}

/** What the filter job writes. Its texts are decoded already, and an id is empty where the source had none. */
export const filterOutput: Dialect = {
  source: {
    exporter: 'Tallybird filter',
    fields: {
      id: 'tweetId',
      text: 'text',
      userId: 'userId',
      userName: 'userName',
      followers: 'followersCount',
      language: 'language',
      time: 'timestampMs',
      retweet: 'retweetedTweetId',
    },
  },
  matches: (fields) => hasIds(fields) && fields.kind(TEXT) === Kind.string,
  resembles: hasIds,
  read(fields, offset, sink) {
    const text = fields.string(TEXT);
    const isLost = (value: unknown) => value !== '' && idOf(value) === '';
    const [id, userId, flag] = [fields.value(ID), fields.value(USER_ID), fields.value(IS_RETWEET)];
    if (isLost(id)) return sink.skip('incomplete', offset, 'no id');
    if (isLost(userId)) return sink.skip('incomplete', offset, 'no author');
    if (text === undefined) return sink.skip('incomplete', offset, 'no text');
    const post = new PlainPost({
      id: idOf(id),
      text,
      userId: idOf(userId),
      userName: fields.string(USER_NAME),
      language: fields.string(LANGUAGE),
      timeMs: numberOf(fields.value(TIMESTAMP)),
      followersCount: numberOf(fields.value(FOLLOWERS)),
      isRetweet: typeof flag === 'boolean' ? flag : undefined,
      retweeted: retweetedIn(text, {
        id: idOf(fields.value(RETWEETED_ID)),
        userId: idOf(fields.value(RETWEETED_USER_ID)),
      }),
      original: () => onOneLine(fields.source()),
    });
    sink.record(post, offset);
  },
};
