import { domainToUnicode } from 'node:url';
import { byteFinder } from './signed-words.ts';

const PARTS = /^([a-z][a-z\d+.-]*:\/\/)?([^/?#@]*@)?(\[[^\]]*\]|[^/?#:]*)([^/?#]*)([^?#]*)(?:\?([^#]*))?/i;
/** Links to the platform itself are quotes and pictures, not sources. */
const TWITTER = /(?:^|\.)(?:twitter|x)\.com$/;
/** Parameters that say who clicked or shared, on any site. */
const TRACKING =
  /^(?:utm_|(?:fbclid|gclid|gclsrc|dclid|gbraid|wbraid|gad_source|srsltid|msclkid|twclid|ttclid|yclid|igshid|igsh|mibextid|mc_cid|mc_eid|mkt_tok|_hsenc|_hsmi|_ga|_gl|ref_src|ref_url|__twitter_impression)(?:=|$))/i;
/** These sites give theirs names that mean something else on others. */
const SHARE_TRACKING = /^(?:si|feature)=/;
const SHARE_TRACKERS = /(?:^|\.)(?:youtube\.com|youtu\.be|spotify\.com)$/;

const WESTERN = String.raw`\p{sc=Latin}\p{sc=Cyrillic}\p{sc=Greek}`;
const IN_LINK = String.raw`(?!\]\()[!#-;=?-[\]-~\p{L}\p{M}\p{N}\u200c\u30fb]`;
/** The letters of other scripts often follow a link without a space, so they cannot go on from a Western one. */
const GLUED_TEXT = String.raw`(?=[^\0-\x7f${WESTERN}])(?!(?<=\d{4})年)(?<=[!-/:-@_][${WESTERN}\d]+|[,;!)\]]|[^/]/[^/]{1,200}\.)`;

let patterns: { link: RegExp; gluedText: RegExp } | undefined;

function plainHost(host: string): string {
  const lower = host.toLowerCase();
  return /xn--|[^\0-\x7f]/.test(lower) ? domainToUnicode(lower) || lower : lower;
}

function siteOf(host: string): string {
  return host.slice(host.startsWith('www.') ? 4 : 0, host.endsWith('.') ? -1 : undefined);
}

/** A link's host, in lower case and in Unicode, without a leading `www.`. */
export function domainOf(link: string): string {
  return siteOf(plainHost(PARTS.exec(link)![3]!));
}

function withoutTracking(query: string, site: string): string {
  const tracksShares = SHARE_TRACKERS.test(site);
  const kept = query.split('&').filter((each) => !TRACKING.test(each) && !(tracksShares && SHARE_TRACKING.test(each)));
  return kept.length > 0 ? `?${kept.join('&')}` : '';
}

/** Links as the jobs count them: in one spelling, without fragments and tracking, and without those to Twitter. */
export function normaliseLinks(links: readonly string[]): string[] {
  const kept: string[] = [];
  for (const link of links) {
    const [, scheme = '', user = '', spelledHost, port, path, query] = PARTS.exec(link)!;
    const host = plainHost(spelledHost!);
    const site = siteOf(host);
    if (!site || TWITTER.test(site)) continue;
    const address = scheme.toLowerCase() + user + host + port + (path || '/');
    kept.push(query === undefined ? address : address + withoutTracking(query, site));
  }
  return kept;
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
  patterns ??= { link: new RegExp(`(https?://(?:${IN_LINK})+)(…)?`, 'giu'), gluedText: new RegExp(GLUED_TEXT, 'u') };
  const { link, gluedText } = patterns;
  const links: string[] = [];
  // `matchAll` would copy the pattern for every text.
  for (let match = link.exec(text); match; match = link.exec(text)) {
    const found = match[1]!;
    // The title of a wiki's page may mix scripts as it likes.
    const end = /[^\0-\x7f]/.test(found) && !found.includes('/wiki/') ? found.search(gluedText) : -1;
    if (end >= 0) link.lastIndex = match.index + end;
    if (end >= 0 || !match[2]) links.push(withoutSentenceEnd(end < 0 ? found : found.slice(0, end)));
  }
  return normaliseLinks(links);
}

/** Few links come twice, so few words are remembered. */
export const linksIn = byteFinder('/', findLinks, 256);
