import { once } from '../../once.ts';
import { findLinks } from '../../text/links.ts';

/** What is left of a marked-up text. */
export interface Plain {
  text: string;
  /** In order. A link whose label spells it out is there once. */
  links: string[];
}

/** A piece of text, or the label of the link to `target`. */
export interface Piece {
  text: string;
  target?: string;
}

export function plainOf(pieces: readonly Piece[]): Plain {
  return {
    text: pieces.map(({ text }) => text).join(''),
    links: pieces.flatMap(({ text, target }) => {
      if (target === undefined) return findLinks(text);
      return /^https?:\/\//i.test(target) ? [target] : [];
    }),
  };
}

/** A post's text, links and mentions are each read from the same cell, one after another. */
export function keepingLast(read: (markup: string) => Plain): (markup: string) => Plain {
  let last: { markup: string; plain: Plain } | undefined;
  return (markup) => {
    if (last?.markup !== markup) last = { markup, plain: read(markup) };
    return last.plain;
  };
}

/** Records are read synchronously, and most runs never need the table of names. */
const strictDecoder = once(() => require('entities/decode').decodeHTMLStrict as (text: string) => string);

/** Decodes `&amp;`, `&#128514;` and all their like. Without its semicolon, `&copy=1` is a part of a link. */
export function decodeEntities(text: string): string {
  if (!text.includes('&')) return text;
  const decodeStrictly = strictDecoder();
  return decodeStrictly(text);
}
