import { tidied } from './feed-text.ts';

/** Elements that do not part the words on either side of them. */
const INLINE = /^(?:a|abbr|b|bdi|cite|code|em|font|i|mark|q|s|small|span|strong|sub|sup|time|u|wbr)$/;
const UNREAD = /^(?:script|style|iframe|svg)$/;

/** An element that is often left unclosed, a bare inline one, or any element with an attribute. */
const SURE_TAG =
  /<(?:(?:br|hr|wbr|img|li|ul|ol|div|span|table|t[dhr]|d[dt]|h[1-6]|strong|script|style)\b[^<>]*>|(?:[pbiu]|em)\s*\/?>|[\w:-]+\s*\/>|[\w:-]+(?:\s+[\w:-]+){1,6}\s*=\s*["'\w#/])/iy;
const OPENING = /<([a-z][\w:-]*)/gi;
const CLOSING = /<\/([a-z][\w:-]*)\s*>/gi;

export function looksLikeHtml(text: string): boolean {
  return /<\/[a-z][\w:-]*>|<(?:br|p)\s*\/?>|<img\s/i.test(text);
}

/** Publishers put plain text where HTML is due, so the "<" of "x<y" or "List<String>" must start no tag. */
export function withStraysEscaped(html: string): string {
  const closed = new Set<string>();
  for (const [, name] of html.matchAll(CLOSING)) closed.add(name!.toLowerCase());
  let [escaped, copied] = ['', 0];
  for (const { 1: name, index } of html.matchAll(OPENING)) {
    SURE_TAG.lastIndex = index;
    if (closed.has(name!.toLowerCase()) || SURE_TAG.test(html)) continue;
    escaped += `${html.slice(copied, index)}&lt;`;
    copied = index + 1;
  }
  return escaped + html.slice(copied);
}

/** Gives a function from HTML to its text, with a line for each block. */
export async function loadHtmlStripper(): Promise<(html: string) => string> {
  // The tokenizer alone, since the parser's time grows with the square of the depth of nesting.
  const { Tokenizer } = await import('htmlparser2');
  const ignore = () => {};
  const strip = (given: string) => {
    const html = withStraysEscaped(given);
    let text = '';
    let tag = '';
    let unreadDepth = 0;
    let linkEnd = -1;
    const onTag = (start: number, end: number, step: number) => {
      tag = html.slice(start, end).toLowerCase();
      if (UNREAD.test(tag)) unreadDepth = Math.max(0, unreadDepth + step);
      // Two links with nothing between them are two things, such as a list of tags.
      if (!INLINE.test(tag) || (tag === 'a' && step > 0 && linkEnd === text.length)) text += '\n';
      if (tag === 'a' && step < 0) linkEnd = text.length;
    };
    const add = (part: string) => {
      if (unreadDepth === 0) text += part.replaceAll('\n', ' ');
    };
    const tokenizer = new Tokenizer(
      { recognizeSelfClosing: true },
      {
        onopentagname: (start, end) => onTag(start, end, 1),
        onclosetag: (start, end) => onTag(start, end, -1),
        onselfclosingtag() {
          if (UNREAD.test(tag)) unreadDepth--;
        },
        ontext: (start, end) => add(html.slice(start, end)),
        ontextentity: (codePoint) => add(String.fromCodePoint(codePoint)),
        ...{ onattribdata: ignore, onattribentity: ignore, onattribend: ignore, onattribname: ignore, onend: ignore },
        ...{ oncdata: ignore, oncomment: ignore, ondeclaration: ignore, onopentagend: ignore },
        onprocessinginstruction: ignore,
      },
    );
    tokenizer.write(html);
    tokenizer.end();
    // A wide gap of hard spaces sets two things apart, as Google News does a headline and its publisher.
    return tidied(text.replace(/\u00a0{2,}/g, '\n'));
  };
  return (html) => {
    const text = strip(html);
    // HTML that was escaped once too often comes out as markup.
    return !html.includes('<') && looksLikeHtml(text) ? strip(text) : text;
  };
}
