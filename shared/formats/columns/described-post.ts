import type { Post, RetweetedPost, TextField, Utf8 } from '../../records.ts';
import { findHashtags, hashtagsIn, normaliseHashtag } from '../../text/hashtags.ts';
import { keepShapeOf } from '../../text/keep-shape.ts';
import { findLinks, normaliseLinks } from '../../text/links.ts';
import { findMentions, mentionsIn, normaliseHandle } from '../../text/mentions.ts';
import { encodedStart, ifValid, MAX_MOVED_BYTES, spanOf } from '../../text/span.ts';
import { setAside, workspace } from '../../text/workspace.ts';
import { numberOf, readsAsRetweet, retweetedIn, retweetText, withoutRetweetPrefix } from '../posts/values.ts';
import type { Column } from './column.ts';
import type { FieldReader } from './field-reader.ts';
import { isEmpty, stringsOf, textOf } from './values.ts';

const TRUE = /^(?:true|t|yes|y|1|1\.0|verdadero|wahr|vrai)$/i;
/** What tables put in the columns about a retweet where a post is none. */
const NO_RETWEET = /^(?:0|-1|false)(?:\.0)?$/i;
const BETWEEN_WORDS = /[\s,;|]+/;
const BETWEEN_LINKS = /[,;]?\s+|[,;|](?=https?:)/;
const RETWEET_START = Buffer.from('RT @').readInt32LE();
const [SPACE, COLON, DELETE] = [0x20, 0x3a, 0x7f];

/** The text of the post in hand, which several of its fields are read from. */
const OWN_TEXT = setAside(MAX_MOVED_BYTES);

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

/** A post whose fields lie where a layout says. Each is decoded only when a job asks for it. */
export class DescribedPost<R> implements Post {
  readonly kind = 'post';
  readonly language: string;
  private ownEnd = -1;
  private knownId: string | undefined;
  private knownOwnText: string | undefined;
  private knownText: string | undefined;
  private knownIsRetweet: boolean | undefined;
  private knownOriginal: RetweetedPost | undefined;

  constructor(
    private readonly fields: FieldReader<R>,
    private readonly record: R,
    private readonly asJson: (record: R) => string,
  ) {
    this.language = fields.language(record);
  }

  get id(): string {
    this.knownId ??= this.fields.id('id', this.fields.cell(this.fields.layout.id, this.record));
    return this.knownId;
  }

  utf8(field: TextField): Utf8 | undefined {
    const { fields, record } = this;
    const { layout } = fields;
    if (field === 'text') return this.mayShowOriginal() ? undefined : this.ownBytes();
    if (field === 'id') return fields.idBytes(layout.id, record);
    if (field === 'userId' && layout.userId) return fields.idBytes(layout.userId, record);
    if (field === 'userId' || field === 'handle') return fields.handleBytes(layout.handle, record);
    if (field === 'userName') return ifValid(layout.userName?.utf8?.(record));
    return field === 'language' ? encodedStart(this.language) : undefined;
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
    return this.fields.id('userId', this.fields.cell(this.fields.layout.userId, this.record)) || this.handle;
  }

  get handle(): string {
    return this.fields.handle(this.record) ?? '';
  }

  get userName(): string {
    return textOf(this.fields.layout.userName?.read(this.record));
  }

  get followersCount(): number | undefined {
    return numberOf(this.fields.cell(this.fields.layout.followers, this.record));
  }

  get timeMs(): number | undefined {
    return this.fields.time(this.record);
  }

  get hashtags(): string[] {
    const { hashtags, retweetedHashtags } = this.fields.layout;
    const listed = this.listed(hashtags, retweetedHashtags);
    if (listed) return listed.map((tag) => normaliseHashtag(tag.replace(/^[#＃]/, '')));
    const text = this.utf8('text');
    return text ? hashtagsIn(text) : findHashtags(this.text);
  }

  get mentions(): string[] {
    const { mentions, retweetedMentions } = this.fields.layout;
    const listed = this.listed(mentions, retweetedMentions);
    if (listed) return listed.map(normaliseHandle);
    const text = this.utf8('text');
    const own = text && afterRetweetPrefix(text);
    return own ? mentionsIn(own) : findMentions(withoutRetweetPrefix(this.text));
  }

  get mentionedIds(): string[] | undefined {
    return this.listed(this.fields.layout.mentionedIds, undefined);
  }

  /** Even an empty list is better than the text, whose links are shortened and include those of its pictures. */
  get links(): string[] {
    const { links, retweetedLinks } = this.fields.layout;
    const ofOriginal = this.isRetweet ? retweetedLinks?.read(this.record) : undefined;
    const listed = isEmpty(ofOriginal) ? links?.read(this.record) : ofOriginal;
    if (listed === undefined) return findLinks(this.text);
    return isEmpty(listed) ? [] : normaliseLinks(stringsOf(listed, BETWEEN_LINKS));
  }

  get isRetweet(): boolean {
    this.knownIsRetweet ??= this.judgeRetweet();
    return this.knownIsRetweet;
  }

  get retweeted(): RetweetedPost | undefined {
    if (!this.isRetweet) return undefined;
    const { fields, record } = this;
    this.knownOriginal ??= retweetedIn(this.ownText, {
      id: fields.id('retweetedId', this.aboutOriginal('retweetedId')),
      userId: fields.id('retweetedUserId', this.aboutOriginal('retweetedUserId')),
      handle: this.aboutOriginal('retweetedHandle').replace(/^@/, ''),
      text: fields.cell(fields.layout.retweetedText, record) && fields.text('retweetedText', record),
    });
    return this.knownOriginal;
  }

  original(): string {
    return this.asJson(this.record);
  }

  private get ownText(): string {
    this.knownOwnText ??= this.fields.text('text', this.record);
    return this.knownOwnText;
  }

  private ownBytes(): Utf8 | undefined {
    if (this.ownEnd < 0) this.ownEnd = this.fields.copyText(this.fields.layout.text, this.record, OWN_TEXT);
    return this.ownEnd > 0 ? spanOf(OWN_TEXT, this.ownEnd) : undefined;
  }

  /** Whether the text may come from the columns about a retweet's original. */
  private mayShowOriginal(): boolean {
    const { layout, options } = this.fields;
    return (layout.retweetedHandle ?? layout.retweetedText) !== undefined && !options.classicText && this.isRetweet;
  }

  private aboutOriginal(role: 'retweetedId' | 'retweetedUserId' | 'retweetedHandle'): string {
    const cell = this.fields.cell(this.fields.layout[role], this.record);
    return !cell || NO_RETWEET.test(cell) ? '' : cell;
  }

  private judgeRetweet(): boolean {
    const { layout, exporter } = this.fields;
    const flag = this.fields.cell(layout.isRetweet, this.record);
    if (flag) return TRUE.test(flag);
    if (layout.retweetedId && this.aboutOriginal('retweetedId')) return true;
    if (layout.retweetedHandle && this.aboutOriginal('retweetedHandle')) return true;
    // An exporter that marks its retweets leaves a typed "RT @" an original, as the platform does.
    if (exporter && layout.retweetedId) return false;
    const text = this.ownBytes();
    return text ? startsAsRetweet(text) : readsAsRetweet(this.ownText);
  }

  /** The platform's own list, unless there is none or it is cut short with a retweet's text. */
  private listed(own: Column<R> | undefined, ofOriginal: Column<R> | undefined): string[] | undefined {
    if (!own) return undefined;
    const isOwnWhole = !this.isRetweet || (this.fields.exporter?.retweetsHaveWholeLists && !this.isCutShort());
    const value = (isOwnWhole ? own : ofOriginal)?.read(this.record);
    return isEmpty(value) ? undefined : stringsOf(value, BETWEEN_WORDS);
  }

  private isCutShort(): boolean {
    return !this.fields.layout.retweetedText && readsAsRetweet(this.ownText);
  }
}

keepShapeOf(new DescribedPost({ language: String } as unknown as FieldReader<unknown>, {}, String));
