import type { Post, RetweetedPost } from '../../records.ts';
import { refuseUnrevealed } from '../../selection/fields.ts';
import type { Pseudonyms } from './pseudonyms.ts';

/** A post with every account replaced. Jobs and exports see only this, so nothing that they write can hold one. */
export class PseudonymisedPost implements Post {
  readonly kind = 'post';
  private knownText: string | undefined;

  constructor(
    private readonly post: Post,
    private readonly pseudonyms: Pseudonyms,
    private readonly options: { reveal?: readonly string[]; count?: string } = {},
  ) {}

  /** A Bluesky post's id holds its author's. */
  get id(): string {
    return this.pseudonyms.inText(this.post.id);
  }

  get language(): string {
    return this.post.language;
  }

  get text(): string {
    this.knownText ??= this.inText(this.post.text);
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
    return this.post.links.map((link) => this.pseudonyms.inText(link));
  }

  get isRetweet(): boolean {
    return this.post.isRetweet;
  }

  get retweeted(): RetweetedPost | undefined {
    const { retweeted } = this.post;
    return (
      retweeted && {
        // Where a format gives no id, the text stands for it.
        id: this.inText(retweeted.id),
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
    return field.startsWith(':') ? values.map((value) => this.pseudonyms.inText(value)) : values;
  }

  original(): string {
    throw new Error("the input's own records cannot be pseudonymised");
  }

  private inText(text: string): string {
    return this.pseudonyms.inText(text, (name) => /[.-]/.test(name) && this.isHandle(name));
  }

  private isHandle(name: string): boolean {
    const { userId, handle, mentions, retweeted } = this.post;
    // Every Bluesky handle is a domain name.
    if (userId.startsWith('did:')) return true;
    return [handle, retweeted?.handle ?? '', ...mentions].some((known) => known.toLowerCase().split('@')[0] === name);
  }
}
