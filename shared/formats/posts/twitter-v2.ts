import type { Post, RetweetedPost } from '../../records.ts';
import { findHashtags } from '../../text/hashtags.ts';
import { normaliseLanguage } from '../../text/language.ts';
import { findLinks } from '../../text/links.ts';
import { findMentions } from '../../text/mentions.ts';
import type { RecordSink } from '../format.ts';
import { isObject } from '../json/exact.ts';
import { field, Kind, ROOT } from '../json/fields.ts';
import { memberOfEach } from '../json/reference.ts';
import type { Dialect } from './dialect.ts';
import {
  decodeTwitterText,
  idOf,
  type JsonObject,
  listedHashtags,
  listedLinks,
  mentionsOf,
  numberOf,
  objectOf,
  objectsOf,
  onOneLine,
  readsAsRetweet,
  retweetText,
  stringOf,
  timeOf,
  withoutRetweetPrefix,
} from './values.ts';

const AUTHOR_ID = field('author_id');
const AUTHOR_HANDLE = field('author.username');
const EDIT_HISTORY = field('edit_history_tweet_ids');

function authorIdOf(tweet: JsonObject): string {
  return idOf(tweet.author_id) || idOf(objectOf(tweet.author).id);
}

function handleOf(tweet: JsonObject): string {
  return stringOf(objectOf(tweet.author).username);
}

/** A long post has its whole text, and the entities of that, in a note. */
function wholePart(tweet: JsonObject): JsonObject {
  const note = objectOf(tweet.note_tweet);
  return typeof note.text === 'string' ? note : tweet;
}

/** A tweet with its author and the tweets that it refers to inside it, as `twarc flatten` writes it. */
class FlatTweet implements Post {
  readonly kind = 'post';
  readonly id: string;
  readonly userId: string;
  readonly language: string;
  readonly isRetweet: boolean;
  private readonly repeated: JsonObject | undefined;

  constructor(
    private readonly tweet: JsonObject,
    private readonly isClassic: boolean,
    readonly original: () => string,
  ) {
    this.id = idOf(tweet.id);
    this.userId = authorIdOf(tweet);
    this.language = normaliseLanguage(stringOf(tweet.lang));
    this.repeated = objectsOf(tweet.referenced_tweets).find(({ type }) => type === 'retweeted');
    // The field comes only if the request asked for it.
    this.isRetweet = tweet.referenced_tweets ? this.repeated !== undefined : readsAsRetweet(stringOf(tweet.text));
  }

  get text(): string {
    const { repeated } = this;
    if (!repeated?.text || this.isClassic) return this.textOf(this.tweet);
    const handle = this.retweetedHandle(repeated);
    return handle ? retweetText(handle, this.textOf(repeated)) : this.textOf(this.tweet);
  }

  get handle(): string {
    return handleOf(this.tweet);
  }

  get userName(): string {
    return stringOf(objectOf(this.tweet.author).name);
  }

  get followersCount(): number | undefined {
    return numberOf(objectOf(objectOf(this.tweet.author).public_metrics).followers_count);
  }

  get timeMs(): number | undefined {
    return timeOf(this.tweet.created_at);
  }

  get hashtags(): string[] {
    const { entities, text } = this.shown;
    // Empty lists are left out, so entities without hashtags means none.
    if (isObject(entities)) return listedHashtags(entities.hashtags, 'tag') ?? [];
    return findHashtags(decodeTwitterText(stringOf(text)));
  }

  get mentions(): string[] {
    const { entities, text } = this.shown;
    if (!isObject(entities)) return findMentions(withoutRetweetPrefix(stringOf(text)));
    return mentionsOf(this.ofEachMention('username')) ?? [];
  }

  get mentionedIds(): string[] | undefined {
    const ids = this.ofEachMention('id');
    return ids?.includes('') ? undefined : ids;
  }

  get links(): string[] {
    const { entities, text } = this.shown;
    return isObject(entities) ? (listedLinks(entities.urls) ?? []) : findLinks(decodeTwitterText(stringOf(text)));
  }

  get retweeted(): RetweetedPost | undefined {
    const { repeated } = this;
    if (!repeated) return undefined;
    const [id, userId] = [idOf(repeated.id), authorIdOf(repeated)];
    return id && userId
      ? { id, userId, handle: this.retweetedHandle(repeated), text: this.textOf(repeated) }
      : undefined;
  }

  /** The part that holds the whole text and its entities: for a retweet, in its original if that came along. */
  private get shown(): JsonObject {
    return wholePart(this.repeated?.text ? this.repeated : this.tweet);
  }

  private ofEachMention(key: string): string[] | undefined {
    const { entities, text } = this.shown;
    // A retweet's own list starts with the author of its original.
    const first = Number(this.isRetweet && !this.repeated?.text && readsAsRetweet(stringOf(text)));
    return memberOfEach(objectOf(entities).mentions, key)?.slice(first);
  }

  private retweetedHandle(repeated: JsonObject): string {
    return handleOf(repeated) || (/^RT @(\w+):/.exec(stringOf(this.tweet.text))?.[1] ?? '');
  }

  private textOf(tweet: JsonObject): string {
    return this.isClassic ? stringOf(tweet.text) : decodeTwitterText(stringOf(wholePart(tweet).text));
  }
}

export function readV2Tweet(
  tweet: JsonObject,
  original: () => string,
  offset: number,
  sink: RecordSink,
  isClassic = false,
): void {
  const post = new FlatTweet(tweet, isClassic, original);
  if (!post.id) sink.skip('incomplete', offset, 'no id');
  else if (!post.userId) sink.skip('incomplete', offset, 'no author');
  else if (typeof wholePart(tweet).text !== 'string') sink.skip('incomplete', offset, 'no text');
  else sink.record(post, offset);
}

export const twitterV2Flat: Dialect = {
  name: 'twitter-v2',
  matches: (fields) =>
    fields.kind(AUTHOR_ID) !== Kind.missing ||
    fields.hasText(AUTHOR_HANDLE) ||
    fields.kind(EDIT_HISTORY) === Kind.array,
  read: (fields, offset, sink, { classicText }) =>
    readV2Tweet(objectOf(fields.value(ROOT)), () => onOneLine(fields.source()), offset, sink, classicText),
};
