import type { Post, RetweetedPost } from '../../records.ts';
import { normaliseLanguage } from '../../text/language.ts';
import { type Fields, field, Kind } from '../json/fields.ts';
import { facetHashtags, facetLinks, facetMentions, facetValues } from './bluesky-facets.ts';
import type { Dialect } from './dialect.ts';
import { numberOf, onOneLine, stringOf } from './values.ts';

const DID = field('did');
const TIME_US = field('time_us');
const EVENT_KIND = field('kind');
const OPERATION = field('commit.operation');
const COLLECTION = field('commit.collection');
const RECORD_KEY = field('commit.rkey');
const TEXT = field('commit.record.text');
const LANGUAGES = field('commit.record.langs');
const FACETS = field('commit.record.facets');
const EXTRA_TAGS = field('commit.record.tags');
const CARD = field('commit.record.embed.external.uri');
const SUBJECT = field('commit.record.subject.uri');

const POST = 'app.bsky.feed.post';
const REPOST = 'app.bsky.feed.repost';

/** Jetstream carries no handles or names, and a repost has only the address of its original. */
class BlueskyPost implements Post {
  readonly kind = 'post';
  readonly handle = '';
  readonly userName = '';
  readonly followersCount = undefined;
  readonly language: string;

  constructor(
    private readonly fields: Fields,
    readonly isRetweet: boolean,
  ) {
    const languages = fields.value(LANGUAGES);
    this.language = normaliseLanguage(Array.isArray(languages) ? stringOf(languages[0]) : undefined);
  }

  get id(): string {
    return `at://${this.userId}/${this.isRetweet ? REPOST : POST}/${this.fields.string(RECORD_KEY)}`;
  }

  get text(): string {
    return this.fields.string(TEXT) ?? '';
  }

  get userId(): string {
    return this.fields.string(DID) ?? '';
  }

  get timeMs(): number | undefined {
    const microseconds = numberOf(this.fields.value(TIME_US));
    return microseconds && Math.floor(microseconds / 1000);
  }

  get hashtags(): string[] {
    return facetHashtags(this.fields.value(FACETS), this.text, this.fields.value(EXTRA_TAGS));
  }

  get mentions(): string[] {
    return facetMentions(this.fields.value(FACETS), this.text);
  }

  get mentionedIds(): string[] {
    return facetValues(this.fields.value(FACETS), 'did');
  }

  get links(): string[] {
    return facetLinks(this.fields.value(FACETS), this.text, this.fields.string(CARD));
  }

  get retweeted(): RetweetedPost | undefined {
    const id = this.isRetweet ? this.fields.string(SUBJECT) : undefined;
    const userId = id && /^at:\/\/([^/]+)\//.exec(id)?.[1];
    return userId ? { id, userId, handle: '', text: '' } : undefined;
  }

  original(): string {
    return onOneLine(this.fields.source());
  }
}

export const jetstream: Dialect = {
  source: {
    exporter: 'Bluesky Jetstream',
    fields: {
      id: 'commit.rkey',
      text: 'commit.record.text',
      userId: 'did',
      language: 'commit.record.langs',
      time: 'time_us',
      retweet: 'commit.record.subject.uri',
      hashtags: 'commit.record.facets',
      mentions: 'commit.record.facets',
      links: 'commit.record.facets',
    },
  },
  matches: (fields) => fields.kind(TIME_US) !== Kind.missing && fields.hasText(EVENT_KIND),
  read(fields, offset, sink) {
    const collection = fields.string(COLLECTION);
    const operation = fields.string(OPERATION);
    if (operation !== 'create' || (collection !== POST && collection !== REPOST))
      sink.skip(
        'notice',
        offset,
        (collection ? `${operation} ${collection}` : `${fields.string(EVENT_KIND)}`).slice(0, 80),
      );
    else if (!fields.hasText(RECORD_KEY)) sink.skip('incomplete', offset, 'no id');
    else if (!fields.hasText(DID)) sink.skip('incomplete', offset, 'no author');
    else if (collection === POST && fields.kind(TEXT) !== Kind.string) sink.skip('incomplete', offset, 'no text');
    else sink.record(new BlueskyPost(fields, collection === REPOST), offset);
  },
};
