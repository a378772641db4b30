import { byteFinder } from './signed-words.ts';

const HOST = /^(?:[a-z][a-z\d+.-]*:\/\/)?(?:[^/?#@]*@)?(\[[^\]]*\]|[^/?#:]*)/i;
/** Links to the platform itself are quotes and pictures, not sources. */
const TWITTER = /(?:^|\.)(?:twitter|x)\.com$/;

let linkInText: RegExp | undefined;

/** A link's host, lower-cased and without a leading `www.`. */
export function domainOf(link: string): string {
  const host = HOST.exec(link)![1]!.toLowerCase();
  return host.slice(host.startsWith('www.') ? 4 : 0, host.endsWith('.') ? -1 : undefined);
}

function withoutTracking(link: string): string {
  const fragment = link.indexOf('#');
  const address = fragment < 0 ? link : link.slice(0, fragment);
  const query = address.indexOf('?');
  if (query < 0 || !/[?&]utm_/i.test(address)) return address;
  const kept = address
    .slice(query + 1)
    .split('&')
    .filter((parameter) => !/^utm_/i.test(parameter));
  return address.slice(0, query) + (kept.length > 0 ? `?${kept.join('&')}` : '');
}

/** Links as the jobs count them: without fragments and `utm_*` parameters, and without those to Twitter. */
export function normaliseLinks(links: readonly string[]): string[] {
  const kept: string[] = [];
  for (const link of links) {
    const domain = domainOf(link);
    if (domain && !TWITTER.test(domain)) kept.push(withoutTracking(link));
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
  linkInText ??= /(https?:\/\/(?:(?!\]\()[!#-;=?-[\]-~\p{sc=Latin}\p{sc=Cyrillic}\p{sc=Greek}])+)(…)?/giu;
  const links: string[] = [];
  // `matchAll` would copy the pattern for every text.
  for (let match = linkInText.exec(text); match; match = linkInText.exec(text))
    if (!match[2]) links.push(withoutSentenceEnd(match[1]!));
  return normaliseLinks(links);
}

/** Few links come twice, so few words are remembered. */
export const linksIn = byteFinder('/', findLinks, 256);
