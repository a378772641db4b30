import { isUtf8 } from 'node:buffer';
import { domainToUnicode } from 'node:url';
import { once } from '../once.ts';
import { SignedWords } from './signed-words.ts';

const PARTS = /^([a-z][a-z\d+.-]*:\/\/)?([^/?#@]*@)?(\[[^\]]*\]|[^/?#:]*)([^/?#]*)([^?#]*)(?:\?([^#]*))?/i;
/** One that is in its one spelling already. */
const USUAL_LINK = /^https?:\/\/((?:[a-z\d]+[.-]){1,20}[a-z]+)\/[^?#%]*$/;
/** Links to the platform itself are quotes and pictures, not sources. */
const TWITTER = /(?:^|\.)(?:twitter|x)\.com$/;
/** Parameters that say who clicked or shared, on any site. */
const TRACKING =
  /^(?:utm_|(?:fbclid|gclid|gclsrc|dclid|gbraid|wbraid|gad_source|srsltid|msclkid|twclid|ttclid|yclid|igshid|igsh|mibextid|mc_cid|mc_eid|mkt_tok|_hsenc|_hsmi|_ga|_gl|ref_src|ref_url|__twitter_impression)(?:=|$))/i;
/** These sites give theirs names that mean something else on others. */
const SHARE_TRACKING = /^(?:si|feature)=/;
const SHARE_TRACKERS = /(?:^|\.)(?:youtube\.com|youtu\.be|spotify\.com)$/;

/** One character in percent-encoding. */
const ENCODED = /%[cd][\da-f]%[89ab][\da-f]|%e[\da-f](?:%[89ab][\da-f]){2}|%f[0-4](?:%[89ab][\da-f]){3}|%[\da-f]{2}/gi;
/** These mean something else when they are written plainly, or cannot be seen. Persian words need the two joiners. */
const STAYS_ENCODED = /(?![\w.~!'()*-]|\u200c|\u200d)[\0-\x7f\p{Z}\p{Cc}\p{Cf}]/u;

const WESTERN = String.raw`\p{sc=Latin}\p{sc=Cyrillic}\p{sc=Greek}`;
/** Text in other scripts often follows a link without a space. A wiki's titles, and years, mix scripts all the same. */
const MAY_CHANGE_SCRIPT = String.raw`(?<![!-/:-@_][${WESTERN}\d]+|[,;!)\]]|[^/]/[^/]{1,200}\.)|(?<=/wiki/\S{1,200})|(?<=\d{4})(?=年)`;
const OTHER_SCRIPT = String.raw`(?=[\p{L}\p{M}\p{N}\u200c\u30fb])(?:${MAY_CHANGE_SCRIPT}).`;
const LINK = String.raw`(https?://(?:(?!\]\()[!#-;=?-[\]-~${WESTERN}]|${OTHER_SCRIPT})+)(…)?`;

const linkPattern = once(() => new RegExp(LINK, 'giu'));

function plainHost(host: string): string {
  const lower = host.toLowerCase();
  return /xn--|[^\0-\x7f]/.test(lower) ? domainToUnicode(lower) || lower : lower;
}

function siteOf(host: string): string {
  return host.slice(host.startsWith('www.') ? 4 : 0, host.endsWith('.') ? -1 : undefined);
}

/** A link's host, in lower case and in Unicode, without a leading `www.`. */
export function domainOf(link: string): string {
  return siteOf(USUAL_LINK.exec(link)?.[1] ?? plainHost(PARTS.exec(link)![3]!));
}

function plainCharacter(encoded: string): string {
  const bytes = Buffer.from(encoded.replaceAll('%', ''), 'hex');
  return isUtf8(bytes) && !STAYS_ENCODED.test(bytes.toString()) ? bytes.toString() : encoded.toUpperCase();
}

/** Undoes the percent-encoding that makes no difference to where a link leads. */
export function plainlySpelled(link: string): string {
  return link.replace(ENCODED, plainCharacter);
}

function withoutTracking(query: string, site: string): string {
  const tracksShares = SHARE_TRACKERS.test(site);
  const kept = query.split('&').filter((each) => !TRACKING.test(each) && !(tracksShares && SHARE_TRACKING.test(each)));
  return kept.length > 0 ? `?${kept.join('&')}` : '';
}

/** A link as the jobs count it: in one spelling, and without fragment and tracking. Empty for one to Twitter. */
export function normaliseLink(link: string): string {
  const usualHost = USUAL_LINK.exec(link)?.[1];
  if (usualHost) return TWITTER.test(usualHost) ? '' : link;
  const [, scheme = '', user = '', spelledHost, port, path, query] = PARTS.exec(link)!;
  const host = plainHost(spelledHost!);
  const site = siteOf(host);
  if (!site || TWITTER.test(site)) return '';
  const address = scheme.toLowerCase() + user + host + port + plainlySpelled(path || '/');
  return query === undefined ? address : address + withoutTracking(plainlySpelled(query), site);
}

export function normaliseLinks(links: readonly string[]): string[] {
  return links.map(normaliseLink).filter(Boolean);
}

/** Takes off the punctuation of the sentence around a link. A bracket that the link opened is its own. */
function withoutSentenceEnd(link: string): string {
  let unopened = link.includes(')') ? link.split(')').length - link.split('(').length : 0;
  let end = link.length;
  while (".,:;!?'*]".includes(link[end - 1]!) || (link[end - 1] === ')' && unopened-- > 0)) end--;
  return link.slice(0, end);
}

/** The normalised links of a text whose platform gave no list. One that an ellipsis cuts off is left out. */
export function findLinks(text: string): string[] {
  if (!text.includes('://')) return [];
  const linkInText = linkPattern();
  const links: string[] = [];
  // `matchAll` would copy the pattern for every text.
  for (let match = linkInText.exec(text); match; match = linkInText.exec(text))
    if (!match[2]) links.push(withoutSentenceEnd(match[1]!));
  return normaliseLinks(links);
}

/** Few links come twice, so few words are remembered. */
export const linkWords = new SignedWords('/', findLinks, { rememberedWords: 256 });
