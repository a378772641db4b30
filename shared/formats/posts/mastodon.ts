import type { Post, RetweetedPost } from '../../records.ts';
import { findHashtags } from '../../text/hashtags.ts';
import { normaliseLanguage } from '../../text/language.ts';
import { findLinks } from '../../text/links.ts';
import { findMentions } from '../../text/mentions.ts';
import type { RecordSink, Source } from '../format.ts';
import { type Field, type Fields, field, Kind, ROOT } from '../json/fields.ts';
import { parseFields } from '../json/reference.ts';
import type { Dialect } from './dialect.ts';
import { statusText } from './status-text.ts';
import { hashtagsOf, idOf, mentionsOf, numberOf, onOneLine, retweetText, timeOf } from './values.ts';

function statusFields(status: Field) {
  return {
    id: field('id', status),
    userId: field('account.id', status),
    handle: field('account.acct', status),
    content: field('content', status),
    language: field('language', status),
    tag: field('tags.name', status),
    mention: field('mentions.acct', status),
  };
}

const REBLOG = field('reblog');
const OWN = statusFields(ROOT);
const BOOSTED = statusFields(REBLOG);
const ACCOUNT = field('account');
const DISPLAY_NAME = field('account.display_name');
const FOLLOWERS = field('account.followers_count');
const CREATED_AT = field('created_at');
const VISIBILITY = field('visibility');
const EVENT = field('event');
const PAYLOAD = field('payload');

class Status implements Post {
  readonly kind = 'post';
  readonly language: string;
  readonly isRetweet: boolean;
  /** A boost has no words, language or tags of its own. */
  private readonly shown: typeof OWN;
  private knownContent: string | undefined;

  constructor(private readonly fields: Fields) {
    this.isRetweet = fields.kind(REBLOG) === Kind.object;
    this.shown = this.isRetweet ? BOOSTED : OWN;
    this.language = normaliseLanguage(fields.string(this.shown.language));
  }

  get id(): string {
    return idOf(this.fields.value(OWN.id));
  }

  get text(): string {
    return this.isRetweet ? retweetText(this.fields.string(BOOSTED.handle) ?? '', this.content) : this.content;
  }

  get userId(): string {
    return idOf(this.fields.value(OWN.userId));
  }

  get handle(): string {
    return this.fields.string(OWN.handle) ?? '';
  }

  get userName(): string {
    return this.fields.string(DISPLAY_NAME) ?? '';
  }

  get followersCount(): number | undefined {
    return numberOf(this.fields.value(FOLLOWERS));
  }

  get timeMs(): number | undefined {
    return timeOf(this.fields.value(CREATED_AT));
  }

  get hashtags(): string[] {
    return hashtagsOf(this.fields.inEachItem(this.shown.tag)) ?? findHashtags(this.content);
  }

  get mentions(): string[] {
    return mentionsOf(this.fields.inEachItem(this.shown.mention)) ?? findMentions(this.content);
  }

  get links(): string[] {
    return findLinks(this.content);
  }

  get retweeted(): RetweetedPost | undefined {
    const { fields } = this;
    const id = idOf(fields.value(BOOSTED.id));
    const userId = idOf(fields.value(BOOSTED.userId));
    return id && userId ? { id, userId, handle: fields.string(BOOSTED.handle) ?? '', text: this.content } : undefined;
  }

  original(): string {
    return onOneLine(this.fields.source());
  }

  private get content(): string {
    this.knownContent ??= statusText(this.fields.string(this.shown.content) ?? '');
    return this.knownContent;
  }
}

function readStatus(fields: Fields, offset: number, sink: RecordSink): void {
  const status = new Status(fields);
  if (!status.id) sink.skip('incomplete', offset, 'no id');
  else if (!status.userId) sink.skip('incomplete', offset, 'no author');
  else if (!status.isRetweet && fields.kind(OWN.content) !== Kind.string) sink.skip('incomplete', offset, 'no text');
  else sink.record(status, offset);
}

export const MASTODON_SOURCE: Source = {
  exporter: 'Mastodon API',
  fields: {
    id: 'id',
    text: 'content',
    userId: 'account.id',
    handle: 'account.acct',
    userName: 'account.display_name',
    followers: 'account.followers_count',
    language: 'language',
    time: 'created_at',
    retweet: 'reblog',
    hashtags: 'tags',
    mentions: 'mentions',
  },
};

/** A notification has an account and an announcement has content, but only a status has two of these. */
function resemblesStatus(fields: Fields): boolean {
  return [ACCOUNT, OWN.content, VISIBILITY, REBLOG].filter((mark) => fields.kind(mark) !== Kind.missing).length >= 2;
}

export const mastodon: Dialect = {
  source: MASTODON_SOURCE,
  matches: (fields) => fields.kind(OWN.userId) !== Kind.missing && resemblesStatus(fields),
  resembles: resemblesStatus,
  read: readStatus,
};

/** One event of the streaming API. Only `update` is a new status: an edit comes as `status.update`. */
export function readMastodonEvent(
  event: string,
  parsePayload: () => Fields | undefined,
  offset: number,
  sink: RecordSink,
): void {
  if (event !== 'update') {
    sink.skip('notice', offset, event.slice(0, 40));
    return;
  }
  const fields = parsePayload();
  if (fields) readStatus(fields, offset, sink);
  else sink.skip('malformed', offset, 'not valid JSON');
}

/** An event as the WebSocket API frames it, with JSON inside a string. */
export const mastodonEvent: Dialect = {
  source: MASTODON_SOURCE,
  matches: (fields) => fields.hasText(EVENT) && fields.kind(PAYLOAD) !== Kind.missing,
  read(fields, offset, sink) {
    const parsePayload = () => parseFields(fields.string(PAYLOAD) ?? JSON.stringify(fields.value(PAYLOAD)));
    readMastodonEvent(fields.string(EVENT) ?? '', parsePayload, offset, sink);
  },
};
