import { once } from '../../once.ts';
import type { Post, RetweetedPost, VeiledPost } from '../../records.ts';
import { refuseUnrevealed } from '../../selection/fields.ts';
import type { Pseudonyms } from './pseudonyms.ts';

const TELEGRAM_ACCOUNT = /^(?:user|channel)\d+$/;
/** What stands before the slash in the id of a Telegram or a Slack message: its chat or its author. */
const OWNER_IN_ID = /^(?:-?\d+|[A-Z][A-Z\d]+)(?=\/\d)/;
const REDDIT_PROFILE = /(?<=^u[_/]).+/;
/** In these scripts a name may touch its neighbours. */
const unspaced = once(() => /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Hangul}]/u);
const words = once(() => /[\p{L}\p{M}\p{N}_]+/gu);

/** A post with every account replaced. Jobs and exports see only this, so nothing that they write can hold one. */
export class PseudonymisedPost implements VeiledPost {
  readonly kind = 'post';
  private knownText: string | undefined;

  constructor(
    private readonly post: Post,
    private readonly pseudonyms: Pseudonyms,
    private readonly options: { reveal?: readonly string[]; count?: string } = {},
  ) {}

  get id(): string {
    return this.inId(this.post.id);
  }

  get language(): string {
    return this.post.language;
  }

  get text(): string {
    this.knownText ??= this.wholeText();
    return this.knownText;
  }

  get userId(): string {
    return this.pseudonyms.of(this.post.userId);
  }

  get handle(): string {
    return this.pseudonyms.of(this.post.handle);
  }

  get userName(): string {
    return this.post.userName && (this.handle || this.userId);
  }

  get followersCount(): number | undefined {
    return this.post.followersCount;
  }

  get timeMs(): number | undefined {
    return this.post.timeMs;
  }

  get hashtags(): readonly string[] {
    return this.post.hashtags;
  }

  get mentions(): string[] {
    return this.post.mentions.map((handle) => this.pseudonyms.of(handle));
  }

  get mentionedIds(): string[] | undefined {
    return this.post.mentionedIds?.map((id) => this.pseudonyms.of(id));
  }

  get links(): string[] {
    return this.post.links.map((link) => this.pseudonyms.inLink(link));
  }

  get isRetweet(): boolean {
    return this.post.isRetweet;
  }

  get retweeted(): RetweetedPost | undefined {
    const { retweeted } = this.post;
    return (
      retweeted && {
        // Where a format gives no id, the text stands for it.
        id: this.withoutOwner(this.inText(retweeted.id)),
        userId: this.pseudonyms.of(retweeted.userId),
        handle: this.pseudonyms.of(retweeted.handle),
        text: this.inText(retweeted.text),
      }
    );
  }

  values(field: string): readonly string[] {
    if (field === ':address') return [];
    const values = this.post.values?.(field) ?? [];
    // The numbers of `--count` are added up, and not shown.
    if (values.length > 0 && !field.startsWith(':') && field !== this.options.count)
      refuseUnrevealed(field, this.options);
    if (field === ':repliedUserId' || field === ':repliedHandle')
      return values.map((account) => this.pseudonyms.of(account));
    if (field === 'channel' && !this.options.reveal?.includes(field)) return values.map((name) => this.channel(name));
    if (!field.startsWith(':')) return values;
    return values.map((value) => this.inId(value));
  }

  veil(find: (post: Post) => readonly string[], keepsPlaces: boolean): readonly string[] {
    const real = find(this.post);
    if (this.text === this.post.text) return real;
    const shown = find(this);
    if (keepsPlaces && shown.length === real.length) return shown;
    const bare = new Set(shown);
    return real.map((value) => (bare.has(value) ? value : this.pseudonyms.asSpelled(value)));
  }

  original(): string {
    throw new Error("the input's own records cannot be pseudonymised");
  }

  /** A Bluesky post's id holds its author's too. */
  private inId(id: string): string {
    return this.withoutOwner(this.pseudonyms.inText(id));
  }

  private withoutOwner(id: string): string {
    return id.replace(OWNER_IN_ID, (owner) => this.pseudonyms.of(owner));
  }

  /** A Telegram chat is named after its other member, or is itself an author. So may a page or a video channel be. */
  private channel(name: string): string {
    const { userId, handle } = this.post;
    const isAccount = TELEGRAM_ACCOUNT.test(userId) || /^-?\d+$/.test(name) || [userId, handle].includes(name);
    return isAccount ? this.pseudonyms.of(name) : name.replace(REDDIT_PROFILE, (user) => this.pseudonyms.of(user));
  }

  /** The name in a retweet's prefix may be a shown one, with signs that no mention has. */
  private wholeText(): string {
    const { text, retweeted } = this.post;
    const name = retweeted?.handle;
    if (!name || !text.startsWith(`RT @${name}:`)) return this.inText(text);
    return `RT @${this.pseudonyms.of(name)}${this.inText(text.slice(`RT @${name}`.length))}`;
  }

  private inText(text: string): string {
    const replaced = this.pseudonyms.inText(text, (name) => /[.-]/.test(name) && this.isHandle(name));
    // Word for word, so that the text keeps its number of words.
    const names = new Set(this.post.spelledNames?.flatMap((name) => name.match(words()) ?? []));
    if (names.size === 0) return replaced;
    const hide = (word: string) => (names.has(word) ? this.pseudonyms.of(word) : word);
    const touching = [...names].sort((a, b) => b.length - a.length).join('|');
    return replaced.replace(words(), (word) =>
      unspaced().test(word) ? word.replace(RegExp(touching, 'g'), hide) : hide(word),
    );
  }

  private isHandle(name: string): boolean {
    const { userId, handle, mentions, retweeted } = this.post;
    // Every Bluesky handle is a domain name.
    if (userId.startsWith('did:')) return true;
    return [handle, retweeted?.handle ?? '', ...mentions].some((known) => known.toLowerCase().split('@')[0] === name);
  }
}
