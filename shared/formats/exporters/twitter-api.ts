import { listOf, valueAt } from '../columns/values.ts';
import { objectsOf } from '../posts/values.ts';
import { computed, type Exporter, type Paths } from './exporter.ts';

// Twitter's own objects, as tables hold them, and as its web site sends them.

export const twitterV1Table: Exporter = {
  name: 'Twitter API v1.1',
  isForTables: true,
  marks: ['user.screen_name', 'full_text text'],
  original: 'retweeted_status',
  fields: {
    id: 'id_str id',
    text: 'extended_tweet.full_text full_text text',
    userId: 'user.id_str user.id',
    handle: 'user.screen_name',
    userName: 'user.name',
    followers: 'user.followers_count',
    language: 'lang',
    time: 'timestamp_ms created_at',
    hashtags: 'extended_tweet.entities.hashtags.text entities.hashtags.text',
    mentions: 'extended_tweet.entities.user_mentions.screen_name entities.user_mentions.screen_name',
    links: 'extended_tweet.entities.urls.expanded_url entities.urls.expanded_url',
  },
};

/** Something of the retweeted tweet, which API v2 lists among those that a tweet refers to. */
function ofRetweeted(paths: Paths) {
  const places = paths.split(' ').map((path) => path.split('.'));
  return computed(['referenced_tweets'], (list) => {
    const tweet = objectsOf(listOf(list)).find(({ type }) => type === 'retweeted');
    return places.map((keys) => valueAt(tweet, keys)).find((value) => value !== undefined);
  });
}

const V2_FIELDS = {
  id: 'id',
  text: 'note_tweet.text text',
  userId: 'author_id author.id',
  handle: 'author.username',
  userName: 'author.name',
  followers: 'author.public_metrics.followers_count',
  language: 'lang',
  time: 'created_at',
  hashtags: 'note_tweet.entities.hashtags.tag entities.hashtags.tag',
  mentions: 'note_tweet.entities.mentions.username entities.mentions.username',
  links: 'note_tweet.entities.urls.expanded_url entities.urls.expanded_url',
};

export const twitterV2Table: Exporter = {
  name: 'Twitter API v2',
  isForTables: true,
  marks: ['referenced_tweets author.username', 'referenced_tweets author_id', 'text'],
  fields: {
    ...V2_FIELDS,
    retweetedId: ofRetweeted(V2_FIELDS.id),
    retweetedUserId: ofRetweeted(V2_FIELDS.userId),
    retweetedHandle: ofRetweeted(V2_FIELDS.handle),
    retweetedText: ofRetweeted(V2_FIELDS.text),
    retweetedHashtags: ofRetweeted(V2_FIELDS.hashtags),
    retweetedMentions: ofRetweeted(V2_FIELDS.mentions),
    retweetedLinks: ofRetweeted(V2_FIELDS.links),
  },
};

/** Its first versions kept the list of referenced tweets in one cell. */
export const earlyTwarcCsv: Exporter = {
  ...twitterV2Table,
  name: 'twarc-csv',
  marks: ['referenced_tweets', 'text', '__twarc.version'],
  escapesLineBreaks: true,
};

export const twarcCsv: Exporter = {
  name: 'twarc-csv',
  isForTables: true,
  marks: ['referenced_tweets.retweeted.id __twarc.version', 'text'],
  escapesLineBreaks: true,
  retweetsHaveWholeLists: true,
  fields: {
    ...V2_FIELDS,
    retweetedId: 'referenced_tweets.retweeted.id',
    retweetedUserId: 'retweeted_user_id',
    retweetedHandle: 'retweeted_username',
  },
};

const USER = 'core.user_results.result';
const NOTE = 'note_tweet.note_tweet_results.result';

/** In 2025 the handle and the name moved from the user's `legacy` to its `core`. */
export const xWeb: Exporter = {
  name: 'X web GraphQL',
  marks: ['legacy.full_text'],
  original: 'legacy.retweeted_status_result.result.tweet legacy.retweeted_status_result.result',
  fields: {
    id: 'rest_id legacy.id_str',
    text: `${NOTE}.text legacy.full_text`,
    userId: `legacy.user_id_str ${USER}.rest_id user.id_str`,
    handle: `${USER}.core.screen_name ${USER}.legacy.screen_name user.screen_name`,
    userName: `${USER}.core.name ${USER}.legacy.name user.name`,
    followers: `${USER}.legacy.followers_count user.followers_count`,
    language: 'legacy.lang',
    time: 'legacy.created_at',
    hashtags: `${NOTE}.entity_set.hashtags.text legacy.entities.hashtags.text`,
    mentions: `${NOTE}.entity_set.user_mentions.screen_name legacy.entities.user_mentions.screen_name`,
    links: `${NOTE}.entity_set.urls.expanded_url legacy.entities.urls.expanded_url`,
    retweetedId: 'legacy.retweeted_status_id_str',
  },
};

export const zeeschuimerX: Exporter = { ...xWeb, name: 'Zeeschuimer (X)', within: 'data' };
