import type { RecordSink, Source } from '../format.ts';
import { isObject } from '../json/exact.ts';
import { field, Kind, ROOT } from '../json/fields.ts';
import { memberOfEach } from '../json/reference.ts';
import type { ReadingOptions } from '../options.ts';
import type { Dialect } from './dialect.ts';
import { PlainPost } from './plain-post.ts';
import {
  decodeTwitterText,
  idOf,
  type JsonObject,
  listedHashtags,
  listedLinks,
  mentionsOf,
  objectOf,
  objectsOf,
  readsAsRetweet,
  retweetedIn,
  stringOf,
  timeOf,
} from './values.ts';

const TWEET_ID = field('tweet.id_str');
const TWEET_USER = field('tweet.user');

export function archiveSource(hasAccount: boolean): Source {
  const author = { userId: 'account.accountId', handle: 'account.username', userName: 'account.accountDisplayName' };
  const lists = { hashtags: 'entities.hashtags', mentions: 'entities.user_mentions', links: 'entities.urls' };
  const fields = { id: 'id_str', text: 'full_text', language: 'lang', time: 'created_at', ...lists };
  return { exporter: 'X archive', fields: hasAccount ? { ...fields, ...author } : fields };
}

/** An archive is one account's, so its tweets name no author. Only a retweet's first mention says whose it repeats. */
export function readArchivedTweet(
  { tweet, account }: { tweet: JsonObject; account?: JsonObject },
  offset: number,
  sink: RecordSink,
  { classicText }: ReadingOptions,
): void {
  const id = idOf(tweet.id_str) || idOf(tweet.id);
  const given = tweet.full_text ?? tweet.text;
  if (!id || typeof given !== 'string') {
    sink.skip('incomplete', offset, id ? 'no text' : 'no id');
    return;
  }
  const text = classicText ? given : decodeTwitterText(given);
  const entities = objectOf(tweet.entities);
  const [first] = objectsOf(entities.user_mentions);
  // An account that is gone has the id -1.
  const isAuthor =
    text.toLowerCase().startsWith(`rt @${stringOf(first?.screen_name).toLowerCase()}:`) && first?.id_str !== '-1';
  const post = new PlainPost({
    id,
    text,
    userId: idOf(account?.accountId),
    handle: stringOf(account?.username),
    userName: stringOf(account?.accountDisplayName),
    language: stringOf(tweet.lang),
    timeMs: timeOf(tweet.created_at),
    hashtags: listedHashtags(entities.hashtags, 'text'),
    mentions: mentionsOf(memberOfEach(entities.user_mentions, 'screen_name')?.slice(Number(readsAsRetweet(text)))),
    links: listedLinks(entities.urls),
    retweeted: retweetedIn(text, { userId: isAuthor ? idOf(first?.id_str) : '' }),
    original: () => JSON.stringify({ tweet, account }),
  });
  sink.record(post, offset);
}

/** As `--keep-original` writes it, or `tweets.js` without its first words. */
export const archivedTweet: Dialect = {
  source: archiveSource(false),
  matches: (fields) => fields.hasText(TWEET_ID) && fields.kind(TWEET_USER) === Kind.missing,
  read(fields, offset, sink, options) {
    const { tweet, account } = objectOf(fields.value(ROOT));
    readArchivedTweet(
      { tweet: objectOf(tweet), account: isObject(account) ? account : undefined },
      offset,
      sink,
      options,
    );
  },
};
