import type { Post } from '../../records.ts';
import { findHashtags } from '../../text/hashtags.ts';
import { normaliseLanguage } from '../../text/language.ts';
import { findLinks } from '../../text/links.ts';
import { findMentions } from '../../text/mentions.ts';
import { readsAsRetweet, retweetedIn, withoutRetweetPrefix } from './values.ts';

type Known = Pick<Post, 'text' | 'original'> & Partial<Omit<Post, 'kind'>>;

/** A post of a format that has little more than a text. What it leaves out is found in the text, or is empty. */
export class PlainPost implements Post {
  readonly kind = 'post';
  readonly id;
  readonly language;
  readonly text;
  readonly userId;
  readonly handle;
  readonly userName;
  readonly followersCount;
  readonly timeMs;
  readonly isRetweet;
  readonly retweeted;
  readonly original;

  constructor(private readonly known: Known) {
    this.id = known.id ?? '';
    this.language = normaliseLanguage(known.language);
    this.text = known.text;
    this.userId = known.userId ?? '';
    this.handle = known.handle ?? '';
    this.userName = known.userName ?? '';
    this.followersCount = known.followersCount;
    this.timeMs = known.timeMs;
    this.isRetweet = known.isRetweet ?? readsAsRetweet(known.text);
    this.retweeted = this.isRetweet ? (known.retweeted ?? retweetedIn(known.text)) : undefined;
    this.original = known.original;
  }

  get hashtags(): readonly string[] {
    return this.known.hashtags ?? findHashtags(this.text);
  }

  get mentions(): readonly string[] {
    return this.known.mentions ?? findMentions(withoutRetweetPrefix(this.text));
  }

  get links(): readonly string[] {
    return this.known.links ?? findLinks(this.text);
  }
}
