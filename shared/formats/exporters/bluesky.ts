import { listOf, textOf } from '../columns/values.ts';
import { facetHashtags, facetLinks, facetMentions, facetValues, typedMentions } from '../posts/bluesky-facets.ts';
import { numberOf } from '../posts/values.ts';
import { computed, type Description, type Exporter, type Paths, type Places } from './exporter.ts';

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
    links: computed(
      [facets, text, `${record}embed.external.uri ${record}embed.media.external.uri`],
      (list, words, card) => facetLinks(listOf(list), textOf(words), textOf(card)),
    ),
  };
}

function recordExtras(record: string) {
  return {
    parentId: `${record}reply.parent.uri`,
    repliedUserId: authorOf(`${record}reply.parent.uri`),
    quotedId: `${record}embed.record.uri ${record}embed.record.record.uri`,
  };
}

function viewExtras(view: string) {
  return {
    ...recordExtras(`${view}record.`),
    likes: `${view}likeCount ${view}like_count`,
    shares: `${view}repostCount ${view}repost_count`,
    replies: `${view}replyCount ${view}reply_count`,
  };
}

/** A record's address names its author. */
function authorOf(address: Paths) {
  return computed([address], (uri) => /^at:\/\/([^/]+)/.exec(textOf(uri))?.[1]);
}

export const POST = 'app.bsky.feed.post';
export const REPOST = 'app.bsky.feed.repost';

/** Jetstream carries no handles or names, and a repost has only the address of its original. */
function jetstreamCommit(commit: string, did: string, time: Places): Description {
  const record = `${commit}.record.`;
  return {
    name: 'Bluesky Jetstream',
    isTextDecoded: true,
    fields: {
      ...recordFields(record),
      ...time,
      id: computed([`${commit}.rkey`, `${commit}.collection`, did], (key, kind, did) => `at://${did}/${kind}/${key}`),
      userId: did,
      // Every event has a `did`, so a post without facets has an empty list, and no handle is taken for an id.
      mentionedIds: computed([`${record}facets`, did], (list) => facetValues(list, 'did')),
      isRetweet: computed([`${commit}.collection`], (collection) => collection === REPOST),
      retweetedId: `${record}subject.uri`,
      retweetedUserId: authorOf(`${record}subject.uri`),
    },
    extras: recordExtras(record),
    ownJson: { retweetsHaveNoText: true },
  };
}

/** An event of the legacy `/subscribe`. */
export const jetstream = jetstreamCommit('commit', 'did', {
  timeMs: computed(['time_us'], (time) => Math.floor((numberOf(time) ?? Number.NaN) / 1000)),
});

/** Jetstream's method, which also begins the `$type` of each of its frames' payloads. */
export const SUBSCRIBE_EVENTS = 'network.bsky.jetstream.subscribeEvents';
export const jetstreamFrame = jetstreamCommit('payload', 'payload.did', { time: 'payload.time' });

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
  extras: viewExtras(''),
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
  extras: viewExtras('post.'),
};

/** A record as a repository holds it, from `listRecords` or a firehose client. */
function blueskyRecord(key: string): Exporter {
  return {
    name: 'Bluesky records',
    marks: [`${key}.text`, `${key}.createdAt ${key}.created_at`, 'uri'],
    isTextDecoded: true,
    fields: {
      ...recordFields(`${key}.`),
      id: 'uri',
      userId: authorOf('uri'),
      time: `${key}.createdAt ${key}.created_at`,
    },
    extras: recordExtras(`${key}.`),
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
