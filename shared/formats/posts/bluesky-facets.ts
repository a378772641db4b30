import { findLinks, normaliseLinks } from '../../text/links.ts';
import { findMentions, normaliseHandle } from '../../text/mentions.ts';
import { numberOf, objectOf, objectsOf, stringOf } from './values.ts';

// A Bluesky post marks the spans of its text that are tags, mentions and links, in a list of "facets".

/** The strings that the facets hold under `key`: `did` for mentions and `uri` for links. */
export function facetValues(facets: unknown, key: string): string[] {
  return objectsOf(facets).flatMap(({ features }) => objectsOf(features).flatMap((each) => stringOf(each[key]) || []));
}

/** A mention's facet has only the account's id, so the handle is cut from the text. */
export function facetMentions(facets: unknown, text: string): string[] {
  if (!Array.isArray(facets)) return findMentions(text);
  return objectsOf(facets).flatMap((facet) => {
    const { byteStart, byteEnd } = objectOf(facet.index);
    return facetValues([facet], 'did').map((id) => {
      const shown = Buffer.from(text).toString('utf8', numberOf(byteStart), numberOf(byteEnd));
      return /^@[\w.-]+$/.test(shown) ? normaliseHandle(shown) : id;
    });
  });
}

/** `card` is the link of a preview, which stays when its author deletes the link from the text. */
export function facetLinks(facets: unknown, text: string, card: string | undefined): string[] {
  const links = Array.isArray(facets) ? normaliseLinks(facetValues(facets, 'uri')) : findLinks(text);
  return [...links, ...normaliseLinks(card ? [card] : []).filter((link) => !links.includes(link))];
}
