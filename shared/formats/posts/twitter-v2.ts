import type { Post, RetweetedPost } from '../../records.ts';
import { findHashtags } from '../../text/hashtags.ts';
import { normaliseLanguage } from '../../text/language.ts';
import { findLinks } from '../../text/links.ts';
import { findMentions } from '../../text/mentions.ts';
import type { RecordSink, Source } from '../format.ts';
import { isObject } from '../json/exact.ts';
import { ROOT } from '../json/fields.ts';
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
  retweetedIn,
  retweetText,
  stringOf,
  timeOf,
  withoutRetweetPrefix,
} from './values.ts';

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

  /** Where the original did not come along, the retweet's own text and first mention name its author. */
  get retweeted(): RetweetedPost | undefined {
    if (!this.isRetweet) return undefined;
    const { repeated = {}, tweet } = this;
    const [first] = objectsOf(objectOf(tweet.entities).mentions);
    const isAuthor = stringOf(tweet.text).startsWith(`RT @${stringOf(first?.username)}:`);
    return retweetedIn(this.textOf(tweet), {
      id: idOf(repeated.id),
      userId: authorIdOf(repeated) || (isAuthor ? idOf(first?.id) : ''),
      handle: handleOf(repeated),
      text: this.textOf(repeated),
    });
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

export function lackOf(tweet: JsonObject): string | undefined {
  if (!idOf(tweet.id)) return 'no id';
  if (!authorIdOf(tweet)) return 'no author';
  return typeof wholePart(tweet).text === 'string' ? undefined : 'no text';
}

export function readV2Tweet(
  tweet: JsonObject,
  original: () => string,
  offset: number,
  sink: RecordSink,
  isClassic = false,
): void {
  const lack = lackOf(tweet);
  if (lack) sink.skip('incomplete', offset, lack);
  else sink.record(new FlatTweet(tweet, isClassic, original), offset);
}

export const V2_SOURCE: Source = {
  exporter: 'Twitter API v2',
  fields: {
    id: 'id',
    text: 'note_tweet.text or text',
    userId: 'author_id',
    handle: 'author.username',
    userName: 'author.name',
    followers: 'author.public_metrics.followers_count',
    language: 'lang',
    time: 'created_at',
    retweet: 'referenced_tweets',
    hashtags: 'entities.hashtags',
    mentions: 'entities.mentions',
    links: 'entities.urls',
  },
};

function resemblesTweet(tweet: JsonObject): boolean {
  return 'author_id' in tweet || handleOf(tweet) !== '' || Array.isArray(tweet.edit_history_tweet_ids);
}

export const twitterV2Flat: Dialect = {
  source: V2_SOURCE,
  matches(fields) {
    const tweet = objectOf(fields.value(ROOT));
    return resemblesTweet(tweet) && lackOf(tweet) === undefined;
  },
  resembles: (fields) => resemblesTweet(objectOf(fields.value(ROOT))),
  read: (fields, offset, sink, { classicText }) =>
    readV2Tweet(objectOf(fields.value(ROOT)), () => onOneLine(fields.source()), offset, sink, classicText),
};
