import { isUtf8 } from 'node:buffer';
import type { Article } from '../../records.ts';
import type { RecordSink } from '../format.ts';

/** Elements that do not part the words on either side of them. */
const INLINE = /^(?:a|abbr|b|bdi|cite|code|em|font|i|mark|q|s|small|span|strong|sub|sup|time|u|wbr)$/;
const UNREAD = /^(?:script|style|iframe|svg)$/;

/** What Windows-1252 shows for the bytes 0x80 to 0x9f. */
const HIGH_CHARACTERS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/**
 * Undoes a publisher's double encoding: "AdemÃ¡s" is "Además". Only a text that is UTF-8 read as
 * Windows-1252 from end to end is changed, which true text all but never is.
 */
export function repaired(text: string): string {
  if (!/[ÂÃâ][^\0-\x7f]/.test(text)) return text;
  const latin1 = text.replace(/[\u0100-\uffff]/g, (character) => {
    const index = HIGH_CHARACTERS.indexOf(character);
    return String.fromCharCode(index < 0 ? 0xff : 0x80 + index);
  });
  const bytes = Buffer.from(latin1, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : text;
}

/** One space between words and one line break between paragraphs. */
export function tidied(text: string): string {
  return text.replace(/\s+/g, (space) => (space.includes('\n') ? '\n' : ' ')).trim();
}

/** Gives a function from HTML to its text, with a line for each block. */
export async function loadHtmlStripper(): Promise<(html: string) => string> {
  const { Parser } = await import('htmlparser2');
  return (html) => {
    let text = '';
    let unreadDepth = 0;
    const onTag = (step: number) => (name: string) => {
      if (UNREAD.test(name)) unreadDepth += step;
      if (!INLINE.test(name)) text += '\n';
    };
    new Parser(
      {
        onopentagname: onTag(1),
        onclosetag: onTag(-1),
        ontext(part) {
          if (unreadDepth === 0) text += part.replaceAll('\n', ' ');
        },
      },
      { recognizeSelfClosing: true },
    ).end(html);
    return tidied(text);
  };
}

export function deliverArticle(fields: Omit<Article, 'kind'>, offset: number, sink: RecordSink): void {
  if (fields.title || fields.description) sink.record({ kind: 'article', ...fields }, offset);
  else sink.skip('incomplete', offset, 'an article with no title and no description');
}
