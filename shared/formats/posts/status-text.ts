import type { Parser as HtmlParser } from 'htmlparser2';

const BLOCKS = new Set(['p', 'div', 'blockquote', 'pre', 'ul', 'ol', 'h1', 'h2', 'h3', 'h4', 'h5', 'h6']);

let Parser: typeof HtmlParser | undefined;

/** The text of a Mastodon status as its author typed it: paragraphs and line breaks kept, links whole. */
export function statusText(html: string): string {
  // Records are read synchronously, and most runs never need the parser.
  Parser ??= require('htmlparser2').Parser as typeof HtmlParser;
  let text = '';
  let gap = '';
  const breakAt = (tag: string) => {
    if (BLOCKS.has(tag)) gap = '\n\n';
    else if (tag === 'li') gap ||= '\n';
  };
  new Parser({
    onopentagname(tag) {
      if (tag === 'br') gap += '\n';
      else breakAt(tag);
    },
    onclosetag: breakAt,
    ontext(part) {
      if (gap && part.trim() === '') return;
      text += text ? gap + part : part;
      gap = '';
    },
  }).end(html);
  return text;
}
