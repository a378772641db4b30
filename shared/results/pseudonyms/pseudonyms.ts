import { createHmac } from 'node:crypto';
import { once } from '../../once.ts';
import { normaliseHandle } from '../../text/mentions.ts';

/** With its leading letter, a pseudonym is as long as a Twitter handle may be, and holds 72 bits. */
const HASH_CHARACTERS = 14;
const MAX_REMEMBERED = 200_000;
const MAX_REMEMBERED_LENGTH = 100;

const WORD_CHARACTER = String.raw`[\w\p{sc=Latin}\p{M}]`;
const WORD = `${WORD_CHARACTER}+`;
const DOTTED = `${WORD}(?:[.-]+${WORD})*`;
const HOST = String.raw`(?:[\w-]+\.)+[a-z]{2,}`;
/** A link inside another has its signs in percent-encoding. */
const SLASH = '(?:/|%2F)';
/** A Latin name, which may have Markdown's backslashes, or one in another script. */
const PROFILE = String.raw`(?:\\_|[.-]{0,9}${WORD_CHARACTER})+|(?:[\p{L}\p{N}\p{M}_]|%[89a-f][\da-f])+`;
const PROFILE_SITES = [
  String.raw`(?:(?:[fv]x)?twitter|(?:fixup|fixv)?x|twittpr|xcancel|(?:dd)?instagram|facebook|fb|github|gitlab|gab|kick|pinterest|patreon|soundcloud|ko-fi|vk|weibo|space\.bilibili)\.com`,
  String.raw`youtube\.com${SLASH}c|(?:t|telegram|wa)\.me(?:${SLASH}s(?=${SLASH}))?|nitter(?:\.[\w-]+){1,3}|twitch\.tv|paypal\.me|linktr\.ee`,
].join('|');
/** These give each account a host of its own. */
const BLOG_SITES = String.raw`(?:tumblr|substack|wordpress|medium)\.com(?![\w-])|blogspot\.[a-z]{2}`;
const LABEL = String.raw`[\w\p{sc=Latin}-]{1,63}`;
/** First parts of a path that name a page of the site itself. */
const SITE_PAGES = String.raw`i|u|intent|search|hashtag|home|share|explore|p|pin|reels?|watch|groups|events|\w+\.php`;
/** What stands before an account's name in an address. */
const BEFORE_ACCOUNT = [
  String.raw`(?:\b|(?<=%2F))(?:${PROFILE_SITES})${SLASH}(?:#!/|stories/)?(?!(?:${SITE_PAGES})(?![\w.-])|s${SLASH})`,
  String.raw`\.[a-z]{2,}${SLASH}(?:(?:i|ap)${SLASH})?(?:profile|users?|u|in|channel)${SLASH}`,
  String.raw`open\.substack\.com${SLASH}pub${SLASH}|(?:www\.|//)tumblr\.com/(?:blog/(?:view/)?)?(?!tagged/|search/)`,
  // Every mirror of Twitter keeps its paths.
  String.raw`\.[a-z]{2,}${SLASH}(?!i${SLASH})(?=\w{1,15}${SLASH}status(?:es)?${SLASH}\d)`,
  String.raw`[?&](?:screen_name|user_id|username|author|via)=|(?:profile\.php|tg://user)\?id=|resolve\?domain=|at://`,
  // Reddit's mentions and profile pages.
  String.raw`(?<![\p{L}\p{N}/])/?(?:u/|r/u_)|(?<![\p{L}\p{N}/])/user/|reddit\.com/r/u_`,
  // A search for an account's posts.
  String.raw`(?:(?<![\w-])|(?<=%[\da-f]{2}))(?:from|to|author)(?::|%3A|%253A)(?!https?:)`,
  // The sign of a mention, as an address spells it.
  '%40',
].join('|');

/** Each alternative captures the account, after whatever is to stay in front of it. */
const accountInText = once(
  () =>
    new RegExp(
      [
        String.raw`(?<identifier>did:[a-z]+:[\w%:-]+(?:\.[\w%:-]+)*)`,
        // A handle with its server, or an e-mail address, which looks the same.
        String.raw`(?<![\w.+-])(?<address>[\w.+-]+@${HOST})`,
        String.raw`(?<![\w-])(?!www\.)(?<hosted>[\w-]+\.bsky\.social)`,
        String.raw`(?:(?<![\w%-])|(?<=%[\da-f]{2}))(?!www\.|open\.substack)(?<blog>${LABEL}(?:\.${LABEL}){0,2})(?=\.(?:${BLOG_SITES}))`,
        String.raw`(?<sign>[@＠])(?![\w.+-]+@${HOST})(?<mention>${DOTTED}|[\p{L}\p{N}\p{M}_]+)`,
        `(?<before>${BEFORE_ACCOUNT})(?!did:)(?<profile>${PROFILE})`,
      ].join('|'),
      'giu',
    ),
);
const MAY_NAME_AN_ACCOUNT = new RegExp(String.raw`[@＠/:%]|\.(?:bsky\.|${BLOG_SITES})`, 'i');

export function mayHoldPseudonym(text: string): boolean {
  return new RegExp(`u[0-9a-z]{${HASH_CHARACTERS}}`, 'i').test(text);
}

function remembered(known: Map<string, string>, text: string, make: (text: string) => string): string {
  let made = known.get(text);
  if (made) return made;
  if (known.size >= MAX_REMEMBERED) known.clear();
  made = make(text);
  // A slice of a post's text would keep the whole text in memory.
  if (text.length <= MAX_REMEMBERED_LENGTH) known.set(Buffer.from(text).toString(), made);
  return made;
}

/** Replaces accounts by a keyed hash. The same key gives the same pseudonyms in every run. */
export class Pseudonyms {
  private readonly pseudonyms = new Map<string, string>();
  private readonly digests = new Map<string, string>();

  constructor(private readonly key: Uint8Array) {}

  /** Tells keys apart and cannot be turned back into one. No account has it as its pseudonym. */
  get fingerprint(): string {
    return this.hash('FINGERPRINT');
  }

  /** The pseudonym of an id or a handle, whatever its case. An empty name stays empty. */
  of(account: string): string {
    return account && remembered(this.pseudonyms, account, this.newPseudonym);
  }

  private readonly newPseudonym = (account: string) => {
    const digits = BigInt(`0x${this.hash(normaliseHandle(account))}`).toString(36);
    return `u${digits.slice(-HASH_CHARACTERS)}`;
  };

  /**
   * Replaces the accounts that a text, a link or a post's id names. "@owl.Thanks" is a mention and a word,
   * and "@owl.example" may be one handle, so `isHandle` is asked where a dotted name ends.
   */
  inText(text: string, isHandle: (name: string) => boolean = () => true): string {
    return this.replaced(text, isHandle, (account) => this.of(account));
  }

  /** Links that differ only in the case of a name are two links, and stay two. */
  inLink(link: string): string {
    return this.replaced(
      link,
      () => true,
      (account) => this.asSpelled(account),
    );
  }

  /** A name with capitals gains an ending, so that its spellings stay apart. */
  asSpelled(name: string): string {
    return this.of(name) + (name === name.toLowerCase() ? '' : this.endingFor(name));
  }

  private endingFor(spelling: string): string {
    return `~${this.hash(spelling).slice(-6)}`;
  }

  private replaced(text: string, isHandle: (name: string) => boolean, of: (account: string) => string): string {
    if (!MAY_NAME_AN_ACCOUNT.test(text)) return text;
    return text.replace(accountInText(), (...match) => {
      const { identifier, address, hosted, blog, sign, mention, before = '', profile } = match.at(-1);
      if (profile?.includes('\\'))
        return before + of(profile.replaceAll('\\', '')) + this.endingFor(profile.toLowerCase());
      if (!mention) return before + of(identifier ?? address ?? hosted ?? blog ?? profile);
      const ends = [...mention.matchAll(/[.-]+|$/g)].map(({ index }) => index);
      const isWhole = (name: string) => name.endsWith('.bsky.social') || isHandle(name);
      const end = ends.findLast((at) => isWhole(mention.slice(0, at).toLowerCase())) ?? ends[0];
      return sign + of(mention.slice(0, end)) + mention.slice(end);
    });
  }

  /** Stands for any text, in its exact spelling. */
  digest(text: string): string {
    return this.hash(text).slice(0, 32);
  }

  /** The same for a key of some words. Words repeat, so each is hashed by itself, to 96 bits. */
  readonly digestOf = (parts: readonly string[]): string => {
    let digests = '';
    for (const part of parts) digests += remembered(this.digests, part, this.shortDigest);
    return digests;
  };

  private readonly shortDigest = (text: string) =>
    Buffer.from(this.hash(`DIGEST ${text}`), 'hex').toString('base64', 0, 12);

  private hash(text: string): string {
    return createHmac('sha256', this.key).update(text).digest('hex');
  }
}
