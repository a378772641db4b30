import type { Parser as HtmlParser } from 'htmlparser2';
import { once } from '../../once.ts';
import { keepingLast, type Piece, type Plain, plainOf } from './markup.ts';

const BLOCKS = /^(?:p|div|blockquote|pre|ul|ol|dl|h[1-6]|hr|table|figure|section|article)$/;
const LINES = /^(?:li|dt|dd|t[rdh]|figcaption)$/;
const UNREAD = /^(?:script|style)$/;
/** Mastodon adds "RE: address" to a quote, for servers that cannot show one. */
const QUOTE_FALLBACK = /(?:^|\s)quote-inline(?:\s|$)/;
const ACCOUNT_OR_TAG = /^[@#＃]/;

/** Records are read synchronously, and most runs never need the parser. */
const parserClass = once(() => require('htmlparser2').Parser as typeof HtmlParser);

function readHtml(html: string): Plain {
  const Parser = parserClass();
  const pieces: Piece[] = [{ text: '' }];
  let gap = '';
  let hasText = false;
  /** How many elements are open inside one that is not read, with that one. */
  let unreadDepth = 0;
  const breakAt = (tag: string) => {
    if (BLOCKS.test(tag)) gap = '\n\n';
    else if (LINES.test(tag)) gap ||= '\n';
  };
  new Parser({
    onopentag(tag, { href, class: classes = '' }) {
      if (unreadDepth > 0 || UNREAD.test(tag) || QUOTE_FALLBACK.test(classes)) unreadDepth++;
      else if (tag === 'br') gap += '\n';
      else if (tag === 'a') pieces.push({ text: '', target: href?.trim() });
      else breakAt(tag);
    },
    onclosetag(tag) {
      if (unreadDepth > 0) unreadDepth--;
      else if (tag === 'a') pieces.push({ text: '' });
      if (unreadDepth === 0) breakAt(tag);
    },
    ontext(part) {
      if (unreadDepth > 0 || (gap && part.trim() === '')) return;
      pieces.at(-1)!.text += hasText ? gap + part : part;
      [gap, hasText] = ['', true];
    },
  }).end(html);
  for (const piece of pieces) if (piece.target && ACCOUNT_OR_TAG.test(piece.text.trimStart())) piece.target = '';
  return plainOf(pieces);
}

/** A post's HTML as its author typed it: paragraphs and line breaks are kept, and links are whole. */
export const fromHtml = keepingLast(readHtml);
