import { listOf, textOf, valueAt } from '../columns/values.ts';
import { isObject } from '../json/exact.ts';
import { memberOfEach } from '../json/reference.ts';
import { fromHtml } from '../posts/html.ts';
import { type JsonObject, objectOf, objectsOf, readsAsRetweet, stringOf } from '../posts/values.ts';
import { computed, type Description, type Exporter, type Paths } from './exporter.ts';
import { tweetAddress } from './usual-names.ts';

// Twitter's own objects: as its API sends them, as tables and archives hold them, and as its web site has them.

/** Tweets from before links were shortened have no expanded form, only the link as it was typed. */
function expandedOrTyped(expanded: unknown, typed: unknown): unknown[] | undefined {
  return listOf(expanded)?.map((link, at) => link || listOf(typed)?.[at]);
}

function v1Entities(path: string): Paths {
  return `extended_tweet.entities.${path} entities.${path}`;
}

/** The client's name comes as a link to its home page. */
function appAt(path: Paths) {
  return computed([path], (link) => (textOf(link).startsWith('<') ? fromHtml(textOf(link)).text : link));
}

export const twitterV1: Exporter = {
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
    hashtags: v1Entities('hashtags.text'),
    mentions: v1Entities('user_mentions.screen_name'),
    mentionedIds: v1Entities('user_mentions.id_str'),
    links: v1Entities('urls.expanded_url'),
  },
  extras: {
    address: computed(['id_str id'], tweetAddress),
    app: appAt('source'),
    likes: 'favorite_count',
    shares: 'retweet_count',
    replies: 'reply_count',
    repliedUserId: 'in_reply_to_user_id_str in_reply_to_user_id',
    repliedHandle: 'in_reply_to_screen_name',
    parentId: 'in_reply_to_status_id_str in_reply_to_status_id',
    quotedId: 'quoted_status_id_str quoted_status_id',
    isQuote: 'quoted_status_id_str quoted_status_id is_quote_status',
    created: 'user.created_at',
    identity: 'edit_history.initial_tweet_id',
  },
  ownJson: {
    fields: {
      timeMs: 'timestamp_ms',
      time: 'created_at',
      links: computed([v1Entities('urls.expanded_url'), v1Entities('urls.url')], expandedOrTyped),
    },
    classic: { text: 'text full_text extended_tweet.full_text' },
  },
};

const ARCHIVED_TEXT = 'tweet.full_text tweet.text';
const ARCHIVED_MENTIONS = 'tweet.entities.user_mentions.screen_name';

/** Only a retweet's first mention gives the id of the account that it repeats. One that is gone has the id -1. */
function archivedAuthorId(text: unknown, handles: unknown, ids: unknown): unknown {
  const [handle, id] = [listOf(handles)?.[0], listOf(ids)?.[0]];
  return textOf(text)
    .toLowerCase()
    .startsWith(`rt @${textOf(handle).toLowerCase()}:`) && id !== '-1'
    ? id
    : '';
}

/** An archive is one account's, so its tweets name no author. Its reader puts the `account` beside each `tweet`. */
export const xArchive: Description = {
  name: 'X archive',
  fields: {
    id: 'tweet.id_str tweet.id',
    text: ARCHIVED_TEXT,
    userId: 'account.accountId',
    handle: 'account.username',
    userName: 'account.accountDisplayName',
    language: 'tweet.lang',
    time: 'tweet.created_at',
    hashtags: 'tweet.entities.hashtags.text',
    mentions: computed([ARCHIVED_MENTIONS, ARCHIVED_TEXT], (handles, text) =>
      listOf(handles)?.slice(Number(readsAsRetweet(textOf(text)))),
    ),
    links: computed(['tweet.entities.urls.expanded_url', 'tweet.entities.urls.url'], expandedOrTyped),
    retweetedUserId: computed(
      [ARCHIVED_TEXT, ARCHIVED_MENTIONS, 'tweet.entities.user_mentions.id_str'],
      archivedAuthorId,
    ),
  },
  extras: {
    address: computed(['tweet.id_str'], tweetAddress),
    app: appAt('tweet.source'),
    likes: 'tweet.favorite_count',
    shares: 'tweet.retweet_count',
    repliedUserId: 'tweet.in_reply_to_user_id_str',
    repliedHandle: 'tweet.in_reply_to_screen_name',
    parentId: 'tweet.in_reply_to_status_id_str',
  },
  ownJson: { needs: ['id', 'text'] },
};

/** API v2 lists the tweets that a tweet refers to, each with its `type`. */
function referenced(list: unknown, wanted = 'retweeted'): JsonObject | undefined {
  return objectsOf(listOf(list)).find(({ type }) => type === wanted);
}

function ofReferenced(paths: Paths, type?: string) {
  const places = paths.split(' ').map((path) => path.split('.'));
  return computed(['referenced_tweets'], (list) => {
    const tweet = referenced(list, type);
    return places.map((keys) => valueAt(tweet, keys)).find((value) => value !== undefined);
  });
}

/** The list comes only if the request asked for it. */
function isV2Retweet(list: unknown, text: unknown): boolean {
  return list ? referenced(list) !== undefined : readsAsRetweet(stringOf(text));
}

/**
 * Something of the entities of the whole text: a retweet's original if that came along, and a long post's note.
 * A retweet's own mentions start with the author of its original, so `firstMention` may be 1.
 */
function ofEntities(read: (entities: JsonObject, firstMention: number) => unknown) {
  return computed(['entities', 'note_tweet', 'text', 'referenced_tweets'], (entities, note_tweet, text, list) => {
    const original = referenced(list);
    const tweet = original?.text ? original : { entities, note_tweet, text };
    const note = objectOf(tweet.note_tweet);
    const whole = typeof note.text === 'string' ? note : tweet;
    const startsWithAuthor = !original?.text && isV2Retweet(list, text) && readsAsRetweet(stringOf(whole.text));
    return isObject(whole.entities) ? read(whole.entities, Number(startsWithAuthor)) : undefined;
  });
}

/** Where the original did not come along, the retweet's first mention names its author. */
function v2AuthorId(list: unknown, text: unknown, mentions: unknown): unknown {
  const [original = {}, first = {}] = [referenced(list), objectsOf(mentions)[0]];
  const isAuthor = stringOf(text).startsWith(`RT @${stringOf(first.username)}:`);
  return original.author_id || objectOf(original.author).id || (isAuthor ? first.id : '');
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

const V2_EXTRAS = {
  address: computed(['id'], tweetAddress),
  app: 'source',
  likes: 'public_metrics.like_count',
  shares: 'public_metrics.retweet_count',
  replies: 'public_metrics.reply_count',
  views: 'public_metrics.impression_count',
  repliedUserId: 'in_reply_to_user_id',
  repliedHandle: 'in_reply_to_user.username in_reply_to_username',
  created: 'author.created_at',
  identity: computed(['edit_history_tweet_ids'], (ids) => listOf(ids)?.[0]),
};

/** A tweet with its author and the tweets that it refers to inside it, as `twarc flatten` writes it. */
export const twitterV2: Exporter = {
  name: 'Twitter API v2',
  isForTables: true,
  marks: ['referenced_tweets author.username', 'referenced_tweets author_id', 'text'],
  fields: {
    ...V2_FIELDS,
    retweetedId: ofReferenced(V2_FIELDS.id),
    retweetedUserId: ofReferenced(V2_FIELDS.userId),
    retweetedHandle: ofReferenced(V2_FIELDS.handle),
    retweetedText: ofReferenced(V2_FIELDS.text),
    retweetedHashtags: ofReferenced(V2_FIELDS.hashtags),
    retweetedMentions: ofReferenced(V2_FIELDS.mentions),
    retweetedLinks: ofReferenced(V2_FIELDS.links),
  },
  extras: {
    ...V2_EXTRAS,
    parentId: ofReferenced('id', 'replied_to'),
    quotedId: ofReferenced('id', 'quoted'),
    retweetedLikes: ofReferenced(V2_EXTRAS.likes),
    retweetedShares: ofReferenced(V2_EXTRAS.shares),
    retweetedReplies: ofReferenced(V2_EXTRAS.replies),
    retweetedViews: ofReferenced(V2_EXTRAS.views),
  },
  ownJson: {
    fields: {
      isRetweet: computed(['referenced_tweets', 'text'], isV2Retweet),
      retweetedUserId: computed(['referenced_tweets', 'text', 'entities.mentions'], v2AuthorId),
      // Empty lists are left out, so entities without hashtags means none.
      hashtags: ofEntities(({ hashtags }) => memberOfEach(hashtags, 'tag') ?? []),
      mentions: ofEntities(({ mentions }, first) => memberOfEach(mentions, 'username')?.slice(first) ?? []),
      mentionedIds: ofEntities(({ mentions }, first) => {
        const ids = memberOfEach(mentions, 'id')?.slice(first);
        return ids?.includes('') ? undefined : ids;
      }),
      links: ofEntities(
        ({ urls }) => expandedOrTyped(memberOfEach(urls, 'expanded_url'), memberOfEach(urls, 'url')) ?? [],
      ),
      retweetedLinks: undefined,
    },
    classic: { text: 'text', retweetedText: ofReferenced('text') },
  },
};

/** Its first versions kept the list of referenced tweets in one cell. */
export const earlyTwarcCsv: Exporter = {
  ...twitterV2,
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
  extras: { ...V2_EXTRAS, parentId: 'referenced_tweets.replied_to.id', quotedId: 'referenced_tweets.quoted.id' },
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
  extras: {
    address: computed(['rest_id'], tweetAddress),
    app: appAt('source legacy.source'),
    likes: 'legacy.favorite_count',
    shares: 'legacy.retweet_count',
    replies: 'legacy.reply_count',
    views: 'views.count',
    repliedUserId: 'legacy.in_reply_to_user_id_str',
    repliedHandle: 'legacy.in_reply_to_screen_name',
    parentId: 'legacy.in_reply_to_status_id_str',
    quotedId: 'legacy.quoted_status_id_str',
    created: `${USER}.core.created_at ${USER}.legacy.created_at`,
  },
};

export const zeeschuimerX: Exporter = { ...xWeb, name: 'Zeeschuimer (X)', within: 'data' };
