import { listOf, textOf } from '../columns/values.ts';
import { facetHashtags, facetLinks, facetMentions, facetValues, typedMentions } from '../posts/bluesky-facets.ts';
import { computed, type Exporter, type Paths } from './exporter.ts';

/** The fields that lie in a post's record. The Python client writes its keys with underscores. */
function recordFields(record: string) {
  const [facets, text] = [`${record}facets`, `${record}text`];
  return {
    text,
    language: `${record}langs`,
    hashtags: computed([facets, text, `${record}tags`], (list, words, tags) =>
      facetHashtags(listOf(list), textOf(words), listOf(tags)),
    ),
    mentions: computed([facets, text], (list, words) => facetMentions(listOf(list), textOf(words))),
    mentionedIds: computed([facets], (list) => facetValues(listOf(list), 'did')),
    links: computed([facets, text, `${record}embed.external.uri`], (list, words, card) =>
      facetLinks(listOf(list), textOf(words), textOf(card)),
    ),
  };
}

/** A post view, as search results and `getPosts` hold it. */
export const blueskyPost: Exporter = {
  name: 'Bluesky API',
  marks: ['record.text', 'author.did author.handle'],
  isTextDecoded: true,
  fields: {
    ...recordFields('record.'),
    id: 'uri',
    userId: 'author.did',
    handle: 'author.handle',
    userName: 'author.displayName author.display_name',
    time: 'record.createdAt record.created_at',
  },
};

/** A repost is the post itself, with a note of who repeated it. So the post's fields are then its original's. */
function ifReposted(reposter: Paths, paths: Paths) {
  return computed([reposter, paths], (by, value) => (by ? value : undefined));
}

/** An item of a feed, or a node of a thread. A feed item's `reply` is context, and is not counted. */
export const blueskyFeedItem: Exporter = {
  name: 'Bluesky API',
  marks: ['post.record.text', 'post.author.did'],
  holds: ['parent', 'replies'],
  isTextDecoded: true,
  retweetsHaveWholeLists: true,
  fields: {
    ...recordFields('post.record.'),
    id: 'reason.uri post.uri',
    userId: 'reason.by.did post.author.did',
    handle: 'reason.by.handle post.author.handle',
    userName:
      'reason.by.displayName reason.by.display_name reason.by.handle post.author.displayName post.author.display_name',
    time: 'reason.indexedAt reason.indexed_at post.record.createdAt post.record.created_at',
    retweetedId: ifReposted('reason.by.did', 'post.uri'),
    retweetedUserId: ifReposted('reason.by.did', 'post.author.did'),
    retweetedHandle: ifReposted('reason.by.did', 'post.author.handle'),
  },
};

/** A record as a repository holds it, from `listRecords` or a firehose client. Its address names its author. */
function blueskyRecord(key: string): Exporter {
  return {
    name: 'Bluesky records',
    marks: [`${key}.text`, `${key}.createdAt ${key}.created_at`, 'uri'],
    isTextDecoded: true,
    fields: {
      ...recordFields(`${key}.`),
      id: 'uri',
      userId: computed(['uri'], (uri) => /^at:\/\/([^/]+)/.exec(textOf(uri))?.[1]),
      time: `${key}.createdAt ${key}.created_at`,
    },
  };
}

export const blueskyRecords = ['value', 'record'].map(blueskyRecord);

/** `original_text` is as it was posted. `text` also holds any post that it quotes. */
export const minetBluesky: Exporter = {
  name: 'minet (Bluesky)',
  marks: ['user_did', 'user_handle', 'text'],
  isTextDecoded: true,
  retweetsHaveWholeLists: true,
  fields: {
    id: 'uri',
    text: 'original_text text',
    userId: 'repost_by_user_did user_did',
    handle: 'repost_by_user_handle user_handle',
    userName: 'repost_by_user_handle user_display_name user_name',
    language: 'user_langs',
    time: 'repost_timestamp_utc timestamp_utc',
    mentions: computed(['original_text text'], (text) => typedMentions(textOf(text))),
    links: 'links',
    retweetedId: ifReposted('repost_by_user_did', 'uri'),
    retweetedUserId: ifReposted('repost_by_user_did', 'user_did'),
    retweetedHandle: ifReposted('repost_by_user_did', 'user_handle'),
  },
};

/** The flat dumps that scripts write. They agree on little more than a post's address and its text. */
export const flatBluesky: Exporter = {
  name: 'flat Bluesky dump',
  marks: ['uri', 'text', 'cid did author_did has_images langs'],
  isTextDecoded: true,
  fields: {
    id: 'uri',
    text: 'text',
    userId: 'author_did author.did did',
    handle: 'author_handle author.handle handle username author',
    userName: 'author_display_name author.displayName display_name author_name',
    language: 'langs lang language predicted_language',
    time: 'created_at createdAt timestamp indexed_at indexedAt',
    mentions: computed(['text'], (text) => typedMentions(textOf(text))),
    links: 'links',
  },
};
