import { findHashtags, normaliseHashtag } from '../../text/hashtags.ts';
import { findLinks, normaliseLinks } from '../../text/links.ts';
import { normaliseHandle } from '../../text/mentions.ts';
import { numberOf, objectOf, objectsOf, stringOf } from './values.ts';

// A Bluesky post marks the spans of its text that are tags, mentions and links, in a list of "facets".

/** The strings that the facets hold under `key`: `tag`, `did` for mentions, and `uri` for links. */
export function facetValues(facets: unknown, key: string): string[] {
  return objectsOf(facets).flatMap(({ features }) => objectsOf(features).flatMap((each) => stringOf(each[key]) || []));
}

/** `extra` is the list of tags that a post can carry beside its text. */
export function facetHashtags(facets: unknown, text: string, extra: unknown): string[] {
  // Some clients keep the sign, and some repeat the text's tags in the list beside it.
  const bare = (tags: string[]) => tags.map((tag) => normaliseHashtag(tag).replace(/^[#＃]/, '')).filter(Boolean);
  const inText = Array.isArray(facets) ? bare(facetValues(facets, 'tag')) : findHashtags(text);
  const beside = Array.isArray(extra) ? bare(extra.map(stringOf)) : [];
  return [...inText, ...beside.filter((tag) => !inText.includes(tag))];
}

/** For a post without facets. A Bluesky handle is a domain name, so its dots are part of it. */
export function typedMentions(text: string): string[] {
  return Array.from(text.matchAll(/(?<![\w@/])@[\w-]+(?:\.[\w-]+)*/g), ([handle]) => normaliseHandle(handle));
}

/** A mention's facet has only the account's id, so the handle is cut from the text. */
export function facetMentions(facets: unknown, text: string): string[] {
  if (!Array.isArray(facets)) return typedMentions(text);
  return objectsOf(facets).flatMap((facet) => {
    // The Python client writes its keys with underscores.
    const { byte_start, byte_end, byteStart = byte_start, byteEnd = byte_end } = objectOf(facet.index);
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
