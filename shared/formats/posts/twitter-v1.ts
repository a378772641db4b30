import type { Post, RetweetedPost, TextField, Utf8 } from '../../records.ts';
import { findHashtags } from '../../text/hashtags.ts';
import { keepShapeOf } from '../../text/keep-shape.ts';
import { normaliseLanguage } from '../../text/language.ts';
import { findLinks } from '../../text/links.ts';
import { findMentions } from '../../text/mentions.ts';
import { encodedStart, MAX_MOVED_BYTES, spanOf, wholeNumberIn } from '../../text/span.ts';
import { kernels, setAside, workspace } from '../../text/workspace.ts';
import { type Field, type Fields, field, Kind, ROOT } from '../json/fields.ts';
import { fieldsOf } from '../json/reference.ts';
import type { Dialect } from './dialect.ts';
import {
  decodeTwitterText,
  hashtagsOf,
  idOf,
  linksOf,
  mentionsOf,
  numberOf,
  onOneLine,
  retweetText,
  timeOf,
  withoutRetweetPrefix,
} from './values.ts';

function idFields(holder: Field) {
  return { text: field('id_str', holder), number: field('id', holder) };
}

function entityFields(entities: Field) {
  return {
    hashtag: field('hashtags.text', entities),
    mention: field('user_mentions.screen_name', entities),
    expandedLink: field('urls.expanded_url', entities),
    link: field('urls.url', entities),
  };
}

function statusFields(status: Field) {
  return {
    id: idFields(status),
    userId: idFields(field('user', status)),
    handle: field('user.screen_name', status),
    text: field('text', status),
    fullText: field('full_text', status),
    extendedText: field('extended_tweet.full_text', status),
    entities: entityFields(field('entities', status)),
    extendedEntities: entityFields(field('extended_tweet.entities', status)),
  };
}

type IdFields = ReturnType<typeof idFields>;
type StatusFields = ReturnType<typeof statusFields>;

const RETWEETED_STATUS = field('retweeted_status');
const OWN = statusFields(ROOT);
const ORIGINAL = statusFields(RETWEETED_STATUS);
const USER = field('user');
const USER_NAME = field('user.name');
const FOLLOWERS = field('user.followers_count');
const LANGUAGE = field('lang');
const TIMESTAMP = field('timestamp_ms');
const CREATED_AT = field('created_at');

const SPACE = 0x20;
const COLON = 0x3a;

const NOTICES = ['delete', 'limit', 'scrub_geo', 'status_withheld', 'user_withheld', 'disconnect', 'warning'].map(
  (name) => field(name),
);

function readId(fields: Fields, id: IdFields): string {
  return fields.string(id.text) || idOf(fields.value(id.number));
}

function hasId(fields: Fields, id: IdFields): boolean {
  return fields.hasText(id.text) || readId(fields, id) !== '';
}

function hasOwnText(fields: Fields): boolean {
  return (
    fields.kind(OWN.text) === Kind.string ||
    fields.kind(OWN.fullText) === Kind.string ||
    fields.kind(OWN.extendedText) === Kind.string
  );
}

function readText(fields: Fields, status: StatusFields, isClassic: boolean): string | undefined {
  if (isClassic)
    return fields.string(status.text) ?? fields.string(status.fullText) ?? fields.string(status.extendedText);
  const text = fields.string(status.extendedText) ?? fields.string(status.fullText) ?? fields.string(status.text);
  return text && decodeTwitterText(text);
}

const TEXT = setAside(MAX_MOVED_BYTES);

function textBytes(fields: Fields, status: StatusFields): Utf8 | undefined {
  let text = status.extendedText;
  if (fields.kind(text) !== Kind.string) text = status.fullText;
  if (fields.kind(text) !== Kind.string) text = status.text;
  const bytes = fields.utf8?.(text);
  return bytes && spanOf(TEXT, kernels.copyText(bytes.start, bytes.end, TEXT, 0, 1));
}

function idBytes(fields: Fields, { text }: IdFields): Utf8 | undefined {
  return fields.hasText(text) ? fields.utf8?.(text) : undefined;
}

/** Room for `RT @`, a handle and a text. */
const JOINED = setAside(2 * MAX_MOVED_BYTES + 'RT @: '.length);
const JOINED_HANDLE = JOINED + workspace.bytes.write('RT @', JOINED);

function retweetTextBytes(fields: Fields): Utf8 | undefined {
  const handle = fields.hasText(ORIGINAL.handle) ? fields.utf8?.(ORIGINAL.handle) : undefined;
  if (!handle) return undefined;
  let at = kernels.copy(handle.start, handle.end, JOINED_HANDLE);
  workspace.bytes[at++] = COLON;
  workspace.bytes[at++] = SPACE;
  const text = textBytes(fields, ORIGINAL);
  return text && text.end > text.start ? spanOf(JOINED, kernels.copy(text.start, text.end, at)) : undefined;
}

/** Decodes each field when a job asks for it, so a post of another language costs almost nothing. */
class Tweet implements Post {
  readonly kind = 'post';
  readonly language: string;
  readonly isRetweet: boolean;
  private knownId: string | undefined;
  private knownText: string | undefined;
  private knownOriginal: RetweetedPost | undefined;

  constructor(
    private readonly fields: Fields,
    private readonly isClassic: boolean,
  ) {
    this.language = normaliseLanguage(fields.string(LANGUAGE));
    this.isRetweet = fields.kind(RETWEETED_STATUS) === Kind.object;
  }

  get id(): string {
    this.knownId ??= readId(this.fields, OWN.id);
    return this.knownId;
  }

  get text(): string {
    if (this.knownText === undefined) {
      const original = this.isRetweet && !this.isClassic ? this.originalPost() : undefined;
      this.knownText =
        original?.handle && original.text
          ? retweetText(original.handle, original.text)
          : (readText(this.fields, OWN, this.isClassic) ?? '');
    }
    return this.knownText;
  }

  get userId(): string {
    return readId(this.fields, OWN.userId);
  }

  get handle(): string {
    return this.fields.string(OWN.handle) ?? '';
  }

  get userName(): string {
    return this.fields.string(USER_NAME) ?? '';
  }

  get followersCount(): number | undefined {
    return numberOf(this.fields.value(FOLLOWERS));
  }

  get timeMs(): number | undefined {
    const { fields } = this;
    return (
      wholeNumberIn(fields.utf8?.(TIMESTAMP)) ?? numberOf(fields.value(TIMESTAMP)) ?? timeOf(fields.value(CREATED_AT))
    );
  }

  get hashtags(): string[] {
    const { extendedEntities, entities } = this.shown;
    return hashtagsOf(this.listed(extendedEntities.hashtag, entities.hashtag)) ?? findHashtags(this.text);
  }

  get mentions(): string[] {
    const { extendedEntities, entities } = this.shown;
    const listed = this.listed(extendedEntities.mention, entities.mention);
    return mentionsOf(listed) ?? findMentions(withoutRetweetPrefix(this.text));
  }

  get links(): string[] {
    const { extendedEntities, entities } = this.shown;
    const expanded = this.listed(extendedEntities.expandedLink, entities.expandedLink);
    return linksOf(expanded, () => this.listed(extendedEntities.link, entities.link)) ?? findLinks(this.text);
  }

  get retweeted(): RetweetedPost | undefined {
    const original = this.isRetweet ? this.originalPost() : undefined;
    return original?.id && original.userId ? original : undefined;
  }

  utf8(field: TextField): Utf8 | undefined {
    const { fields, isRetweet, isClassic } = this;
    if (field === 'id') return idBytes(fields, OWN.id);
    if (field === 'userId') return idBytes(fields, OWN.userId);
    if (field === 'handle') return fields.utf8?.(OWN.handle);
    if (field === 'language') return encodedStart(this.language);
    if (field === 'userName') return fields.utf8?.(USER_NAME);
    if (field === 'retweetedId') return fields.hasText(ORIGINAL.userId.text) ? idBytes(fields, ORIGINAL.id) : undefined;
    if (field === 'retweetedUserId') return idBytes(fields, ORIGINAL.userId);
    if (field === 'retweetedHandle') return fields.utf8?.(ORIGINAL.handle);
    if (isClassic) return undefined;
    if (field === 'retweetedText') return textBytes(fields, ORIGINAL);
    return isRetweet ? retweetTextBytes(fields) : textBytes(fields, OWN);
  }

  original(): string {
    return onOneLine(this.fields.source());
  }

  /** A retweet's own lists are cut short with its text. */
  private get shown(): StatusFields {
    return this.isRetweet ? ORIGINAL : OWN;
  }

  private listed(extended: Field, plain: Field): string[] | undefined {
    return this.fields.inEachItem(extended) ?? this.fields.inEachItem(plain);
  }

  private originalPost(): RetweetedPost {
    const { fields } = this;
    this.knownOriginal ??= {
      id: readId(fields, ORIGINAL.id),
      userId: readId(fields, ORIGINAL.userId),
      handle: fields.string(ORIGINAL.handle) ?? '',
      text: readText(fields, ORIGINAL, this.isClassic) ?? '',
    };
    return this.knownOriginal;
  }
}

keepShapeOf(new Tweet(fieldsOf({}), false));

function lackOf(fields: Fields): string | undefined {
  if (!hasId(fields, OWN.id)) return 'no id';
  if (!hasId(fields, OWN.userId)) return 'no author';
  return hasOwnText(fields) ? undefined : 'no text';
}

export const twitterV1: Dialect = {
  source: {
    exporter: 'Twitter API v1.1',
    fields: {
      id: 'id_str',
      text: 'extended_tweet.full_text or full_text or text',
      userId: 'user.id_str',
      handle: 'user.screen_name',
      userName: 'user.name',
      followers: 'user.followers_count',
      language: 'lang',
      time: 'timestamp_ms or created_at',
      retweet: 'retweeted_status',
      hashtags: 'entities.hashtags',
      mentions: 'entities.user_mentions',
      links: 'entities.urls',
    },
  },
  matches: (fields) => fields.kind(USER) === Kind.object && lackOf(fields) === undefined,
  read: (fields, offset, sink, { classicText = false }) => sink.record(new Tweet(fields, classicText), offset),
};

/** What is left of a tweet that has lost its id, its author or its text. */
export const twitterV1Remnant: Dialect = {
  matches: () => false,
  resembles: (fields) =>
    fields.kind(OWN.id.text) === Kind.string || fields.kind(OWN.handle) === Kind.string || hasOwnText(fields),
  read: (fields, offset, sink) => sink.skip('incomplete', offset, lackOf(fields) ?? 'no author'),
};

function noticeIn(fields: Fields): Field | undefined {
  return NOTICES.find((notice) => fields.kind(notice) === Kind.object);
}

export const twitterV1Notice: Dialect = {
  matches: (fields) => noticeIn(fields) !== undefined,
  read: (fields, offset, sink) => sink.skip('notice', offset, noticeIn(fields)?.name ?? ''),
};
