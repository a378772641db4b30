import type { Post, RetweetedPost, TextField, Utf8 } from '../../records.ts';
import { findHashtags, hashtagWords, listedHashtag } from '../../text/hashtags.ts';
import { keepShapeOf } from '../../text/keep-shape.ts';
import { findLinks, linkWords, normaliseLinks } from '../../text/links.ts';
import { findMentions, mentionWords, normaliseHandle } from '../../text/mentions.ts';
import { encodedStart, ifValid, inLowerCase, MAX_MOVED_BYTES, spanOf } from '../../text/span.ts';
import { kernels, setAside, workspace } from '../../text/workspace.ts';
import { readsAsRetweet, retweetedIn, retweetText, withoutRetweetPrefix } from '../posts/values.ts';
import type { Column } from './column.ts';
import type { FieldReader } from './field-reader.ts';
import { isEmpty, stringsOf, textOf, unlessGone } from './values.ts';

const BETWEEN_WORDS = /[\s,;|]+/;
const BETWEEN_LINKS = /[,;]?\s+|[,;|](?=https?:)/;
const RETWEET_START = Buffer.from('RT @').readInt32LE();
const [SPACE, COLON, OPEN_BRACKET, DELETE] = [0x20, 0x3a, 0x5b, 0x7f];

/** The text of the post in hand, which several of its fields are read from. */
const OWN_TEXT = setAside(MAX_MOVED_BYTES);
/** For a retweet's text as it is made of its original: `RT @`, a handle, a colon, a space and a text. */
const JOINED = setAside(2 * MAX_MOVED_BYTES + 'RT @: '.length);
const JOINED_HANDLE = JOINED + workspace.bytes.write('RT @', JOINED);
const ORIGINAL_TEXT = setAside(MAX_MOVED_BYTES);

function spanUpTo(start: number, end: number): Utf8 | undefined {
  return end > 0 ? spanOf(start, end) : undefined;
}

/** A name that `unlessGone` leaves as it is. */
function ifSurelyThere(name: Utf8 | undefined): Utf8 | undefined {
  return name && workspace.bytes[name.start] !== OPEN_BRACKET ? name : undefined;
}

function startsAsRetweet({ start, end }: Utf8): boolean {
  return end - start >= 4 && workspace.data.getInt32(start, true) === RETWEET_START;
}

/** As `withoutRetweetPrefix`, for a text with no prefix or the usual one. */
function afterRetweetPrefix(text: Utf8): Utf8 | undefined {
  if (!startsAsRetweet(text)) return text;
  const { bytes } = workspace;
  for (let at = text.start + 4; at < text.end && bytes[at]! > SPACE && bytes[at]! < DELETE; at++)
    if (bytes[at] === COLON) return spanOf(at + 1, text.end);
  return undefined;
}

/** The post of every format. Its fields lie where a layout says, and each is decoded only when it is asked for. */
export class DescribedPost<R> implements Post {
  readonly kind = 'post';
  readonly language: string;
  /** Where the bytes of each text end: 0 if there are none, and less until they are asked for. */
  private ownEnd = -1;
  private joinedEnd = -1;
  private knownTimeMs: number | undefined | null = null;
  private knownId: string | undefined;
  private knownOwnText: string | undefined;
  private knownText: string | undefined;
  private knownLinks: string[] | undefined;
  private knownIsRetweet: boolean | undefined;
  private knownOriginal: RetweetedPost | undefined;

  constructor(
    private readonly fields: FieldReader<R>,
    private readonly record: R,
  ) {
    this.language = fields.language(record);
  }

  get id(): string {
    this.knownId ??= this.fields.string(this.fields.layout.id, this.record, 'id');
    return this.knownId;
  }

  get identity(): string {
    return this.fields.reading.asked.identityOf(this.record);
  }

  get text(): string {
    if (this.knownText === undefined) {
      const original = this.mayShowOriginal() ? this.retweeted : undefined;
      // A name with spaces, as Telegram has, would pass for words of the text.
      const hasHandle = original?.handle && !original.handle.includes(' ');
      this.knownText = hasHandle ? retweetText(original.handle, original.text) : original?.text || this.ownText;
    }
    return this.knownText;
  }

  get userId(): string {
    return unlessGone(this.fields.string(this.fields.layout.userId, this.record, 'id')) || this.handle.toLowerCase();
  }

  get handle(): string {
    return unlessGone(this.fields.string(this.fields.layout.handle, this.record, 'handle'));
  }

  get userName(): string {
    return textOf(this.fields.layout.userName?.read(this.record));
  }

  get followersCount(): number | undefined {
    return this.fields.followers(this.record);
  }

  get timeMs(): number | undefined {
    if (this.knownTimeMs === null) this.knownTimeMs = this.fields.time(this.record);
    return this.knownTimeMs;
  }

  get hashtags(): string[] {
    const { hashtags, retweetedHashtags } = this.fields.layout;
    const listed = this.listed(hashtags, retweetedHashtags);
    if (listed) return listed.map(listedHashtag);
    const text = this.textBytes();
    return text ? hashtagWords.in(text) : findHashtags(this.text);
  }

  get mentions(): string[] {
    const { mentions, retweetedMentions } = this.fields.layout;
    const listed = this.listed(mentions, retweetedMentions);
    if (listed) return listed.map(normaliseHandle);
    const text = this.textBytes();
    const own = text && afterRetweetPrefix(text);
    return own ? mentionWords.in(own) : findMentions(withoutRetweetPrefix(this.text));
  }

  get spelledNames(): string[] | undefined {
    const { spelledNames } = this.fields.layout;
    return this.listed(spelledNames, spelledNames);
  }

  get mentionedIds(): string[] | undefined {
    return this.listed(this.fields.layout.mentionedIds, undefined);
  }

  /** A copy, since a user's job may change what it is given. */
  get links(): string[] {
    this.knownLinks ??= this.findLinks();
    return this.knownLinks.slice();
  }

  get isRetweet(): boolean {
    this.knownIsRetweet ??= this.fields.isRetweet(this.record) ?? this.readsAsRetweet();
    return this.knownIsRetweet;
  }

  get retweeted(): RetweetedPost | undefined {
    if (!this.isRetweet || this.knownOriginal) return this.knownOriginal;
    const { fields, record } = this;
    const { layout } = fields;
    const known = {
      id: fields.string(layout.retweetedId, record, 'retweetedId'),
      userId: fields.string(layout.retweetedUserId, record, 'retweetedId'),
      handle: fields.string(layout.retweetedHandle, record, 'retweetedHandle'),
      text: fields.string(layout.retweetedText, record, 'retweetedText'),
    };
    const isWhole = known.handle && (known.text || fields.statesOriginalText(record));
    this.knownOriginal = retweetedIn(isWhole ? '' : this.ownText, known);
    return this.knownOriginal;
  }

  utf8(field: TextField): Utf8 | undefined {
    const { fields, record } = this;
    const { layout } = fields;
    if (field === 'text') return this.textBytes();
    if (field === 'id') return fields.bytes(layout.id, record, 'id');
    if (field === 'userId' && layout.userId) return ifSurelyThere(fields.bytes(layout.userId, record, 'id'));
    if (field === 'userId') return inLowerCase(this.utf8('handle'));
    if (field === 'handle') return ifSurelyThere(fields.bytes(layout.handle, record, 'handle'));
    if (field === 'userName') return ifValid(layout.userName?.utf8?.(record));
    if (field === 'language') return encodedStart(this.language);
    if (!this.isRetweet) return undefined;
    if (field === 'retweetedHandle') return fields.bytes(layout.retweetedHandle, record, field);
    if (field === 'retweetedText') return spanUpTo(ORIGINAL_TEXT, this.copyOriginalText(ORIGINAL_TEXT));
    // Without its author there may be no original.
    const userId = fields.bytes(layout.retweetedUserId, record, 'retweetedId');
    return userId && field === 'retweetedId' ? fields.bytes(layout.retweetedId, record, field) : userId;
  }

  values(field: string): readonly string[] {
    return this.fields.reading.asked.values(field, this.record, this);
  }

  fieldNames(): string[] {
    return this.fields.reading.asked.shape.namesIn(this.record);
  }

  original(): string {
    return this.fields.reading.asJson(this.record);
  }

  private get ownText(): string {
    this.knownOwnText ??= this.fields.text(this.fields.layout.text, this.record);
    return this.knownOwnText;
  }

  private textBytes(): Utf8 | undefined {
    if (!this.mayShowOriginal()) return this.ownBytes();
    if (this.joinedEnd < 0) this.joinedEnd = this.join();
    return spanUpTo(JOINED, this.joinedEnd);
  }

  private ownBytes(): Utf8 | undefined {
    const { fields, record } = this;
    if (this.ownEnd < 0) this.ownEnd = fields.copyText(ifValid(fields.layout.text?.utf8?.(record)), OWN_TEXT);
    return spanUpTo(OWN_TEXT, this.ownEnd);
  }

  private join(): number {
    const handle = this.fields.bytes(this.fields.layout.retweetedHandle, this.record, 'retweetedHandle');
    if (!handle || handle.end - handle.start > MAX_MOVED_BYTES) return 0;
    const { bytes } = workspace;
    for (let at = handle.start; at < handle.end; at++) if (bytes[at] === SPACE) return 0;
    const end = kernels.copy(handle.start, handle.end, JOINED_HANDLE);
    bytes[end] = COLON;
    bytes[end + 1] = SPACE;
    return this.copyOriginalText(end + 2);
  }

  private copyOriginalText(to: number): number {
    const { fields } = this;
    return fields.copyText(fields.bytes(fields.layout.retweetedText, this.record, 'retweetedText'), to);
  }

  /** Whether the text may come from the columns about a retweet's original. */
  private mayShowOriginal(): boolean {
    const { layout, isClassic } = this.fields;
    return (layout.retweetedHandle ?? layout.retweetedText) !== undefined && !isClassic && this.isRetweet;
  }

  private readsAsRetweet(): boolean {
    const text = this.ownBytes();
    return text ? startsAsRetweet(text) : readsAsRetweet(this.ownText);
  }

  /** Even an empty list is better than the text, whose links are shortened and include those of its pictures. */
  private findLinks(): string[] {
    const { links, retweetedLinks } = this.fields.layout;
    const ofOriginal = this.isRetweet ? retweetedLinks?.read(this.record) : undefined;
    const listed = isEmpty(ofOriginal) ? links?.read(this.record) : ofOriginal;
    if (listed !== undefined) return isEmpty(listed) ? [] : normaliseLinks(stringsOf(listed, BETWEEN_LINKS));
    const text = this.textBytes();
    return text ? linkWords.in(text) : findLinks(this.text);
  }

  /** The platform's own list, unless there is none or it is cut short with a retweet's text. */
  private listed(own: Column<R> | undefined, ofOriginal: Column<R> | undefined): string[] | undefined {
    if (!own) return undefined;
    const value = (!this.isRetweet || this.fields.hasWholeLists(this.record) ? own : ofOriginal)?.read(this.record);
    return isEmpty(value) ? undefined : stringsOf(value, BETWEEN_WORDS);
  }
}

keepShapeOf(new DescribedPost({ language: String } as unknown as FieldReader<unknown>, {}));
