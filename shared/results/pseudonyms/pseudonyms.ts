import { createHmac } from 'node:crypto';
import { normaliseHandle } from '../../text/mentions.ts';

/** With its leading letter, a pseudonym is as long as a Twitter handle may be, and holds 72 bits. */
const HASH_CHARACTERS = 14;
const MAX_REMEMBERED = 200_000;

const WORD = String.raw`[\w\p{sc=Latin}\p{M}]+`;
const DOTTED = `${WORD}(?:[.-]+${WORD})*`;
const HOST = String.raw`(?:[\w-]+\.)+[a-z]{2,}`;
const PROFILE_SITES = 'twitter|x|instagram|facebook|github|patreon|soundcloud|ko-fi';
/** First parts of a path that name a page of the site itself. */
const SITE_PAGES = String.raw`i|intent|search|hashtag|home|share|explore|p|reels?|watch|groups|events|\w+\.php`;
/** What stands before an account's name in an address. */
const BEFORE_ACCOUNT = [
  String.raw`\b(?:(?:${PROFILE_SITES})\.com|t\.me|twitch\.tv|paypal\.me|linktr\.ee)/(?:#!/)?(?!(?:${SITE_PAGES})\b(?![.-]))`,
  String.raw`\.[a-z]{2,}/(?:i/)?(?:profile|users?|u|in|channel)/`,
  String.raw`[?&](?:screen_name|user_id|via)=|profile\.php\?id=|at://`,
  // The sign of a mention, as an address spells it.
  '%40',
].join('|');

/** Each alternative captures the account, after whatever is to stay in front of it. */
const ACCOUNT = new RegExp(
  [
    String.raw`(?<identifier>did:[a-z]+:[\w%:-]+(?:\.[\w%:-]+)*)`,
    // A handle with its server, or an e-mail address, which looks the same.
    String.raw`(?<![\w.+-])(?<address>[\w.+-]+@${HOST})`,
    String.raw`(?<![\w-])(?<hosted>[\w-]+\.bsky\.social)`,
    String.raw`(?<sign>[@＠])(?![\w.+-]+@${HOST})(?<mention>${DOTTED}|[\p{L}\p{N}\p{M}_]+)`,
    `(?<before>${BEFORE_ACCOUNT})(?!did:)(?<profile>${DOTTED})`,
  ].join('|'),
  'giu',
);
const MAY_NAME_AN_ACCOUNT = /[@＠/:]|\.bsky\./i;

/** Replaces accounts by a keyed hash. The same key gives the same pseudonyms in every run. */
export class Pseudonyms {
  private readonly remembered = new Map<string, string>();

  constructor(private readonly key: Uint8Array) {}

  /** Tells keys apart and cannot be turned back into one. No account has it as its pseudonym. */
  get fingerprint(): string {
    return this.hash('FINGERPRINT');
  }

  /** The pseudonym of an id or a handle, whatever its case. An empty name stays empty. */
  of(account: string): string {
    if (!account) return '';
    let pseudonym = this.remembered.get(account);
    if (pseudonym) return pseudonym;
    if (this.remembered.size >= MAX_REMEMBERED) this.remembered.clear();
    const digits = BigInt(`0x${this.hash(normaliseHandle(account))}`).toString(36);
    pseudonym = `u${digits.slice(-HASH_CHARACTERS)}`;
    // A slice of a post's text would keep the whole text in memory.
    this.remembered.set(Buffer.from(account).toString(), pseudonym);
    return pseudonym;
  }

  /**
   * Replaces the accounts that a text, a link or a post's id names. "@owl.Thanks" is a mention and a word,
   * and "@owl.example" may be one handle, so `isHandle` is asked where a dotted name ends.
   */
  inText(text: string, isHandle: (name: string) => boolean = () => true): string {
    if (!MAY_NAME_AN_ACCOUNT.test(text)) return text;
    return text.replace(ACCOUNT, (...match) => {
      const { identifier, address, hosted, sign, mention, before = '', profile } = match.at(-1);
      if (!mention) return before + this.of(identifier ?? address ?? hosted ?? profile);
      const ends = [...mention.matchAll(/[.-]+|$/g)].map(({ index }) => index);
      const isWhole = (name: string) => name.endsWith('.bsky.social') || isHandle(name);
      const end = ends.findLast((at) => isWhole(mention.slice(0, at).toLowerCase())) ?? ends[0];
      return sign + this.of(mention.slice(0, end)) + mention.slice(end);
    });
  }

  /** Stands for any text, in its exact spelling. */
  digest(text: string): string {
    return this.hash(text).slice(0, 32);
  }

  private hash(text: string): string {
    return createHmac('sha256', this.key).update(text).digest('hex');
  }
}
