import { isUtf8 } from 'node:buffer';
import { MAX_ARTICLE_BYTES } from '../../bytes/limits.ts';
import { InputError } from '../../errors.ts';
import type { Article } from '../../records.ts';
import { intendedCode, UNDETERMINED } from '../../text/language.ts';
import { MIB } from '../../text/quantities.ts';
import { languageIn } from '../columns/languages.ts';
import { pathsIn, textsAt } from '../columns/values.ts';
import type { RecordSink } from '../format.ts';
import type { ReadingOptions } from '../options.ts';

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

/**
 * One space between words and one line break between paragraphs. Control characters that stand for Windows-1252's,
 * as the apostrophe `&#146;` does, become what they stand for.
 */
export function tidied(text: string): string {
  return text
    .replace(/[\x80-\x9f]/g, (control) => HIGH_CHARACTERS[control.charCodeAt(0) - 0x80]!)
    .replaceAll('\ufeff', '')
    .replace(/\s{2,}|[^\S \n]/g, (space) => (space.includes('\n') ? '\n' : ' '))
    .trim();
}

export function refuseIfTooLong(what: string, offset: number, bytes: number): void {
  if (bytes <= MAX_ARTICLE_BYTES) return;
  throw new InputError(`the ${what} at byte ${offset} is longer than the limit of ${MAX_ARTICLE_BYTES / MIB} MiB`);
}

/** The same for a line. With `skipUnreadable` it is one bad line, since other ranges of its file go on anyway. */
export function skipsLongLine(offset: number, bytes: number, sink: RecordSink, options: ReadingOptions): boolean {
  if (bytes <= MAX_ARTICLE_BYTES) return false;
  if (!options.skipUnreadable) refuseIfTooLong('line', offset, bytes);
  sink.skip('malformed', offset, 'longer than the limit');
  return true;
}

const PARTS = ['title', 'description', 'date', 'link'] as const;
type Parts = Record<(typeof PARTS)[number], string>;

/** Where an article came from: the title and the language of its feed, and its item there. */
export interface ArticleOrigin {
  source: string;
  /** As the feed writes it. */
  language: unknown;
  /** The item's own fields, as JSON has them or with each whole path as a key. */
  item: Record<string, unknown>;
}

class FeedItem implements Article {
  readonly kind = 'article';
  declare readonly title: string;
  declare readonly description: string;
  declare readonly date: string;
  declare readonly link: string;
  readonly #origin: ArticleOrigin;

  constructor(parts: Parts, origin: ArticleOrigin) {
    Object.assign(this, parts);
    this.#origin = origin;
  }

  get language(): string | undefined {
    const code = languageIn(this.#origin.language);
    if (!code || code === UNDETERMINED) return undefined;
    return code.length === 2 ? code : (intendedCode(code) ?? code);
  }

  values(name: string): string[] {
    const { source, item } = this.#origin;
    const part = PARTS.find((each) => each === name);
    if (part || name === 'source') return textsAt(part ? this[part] : source, []);
    const path = name.replace(/^\./, '');
    return textsAt(item, Object.hasOwn(item, path) ? [path] : path.split('.'));
  }

  fieldNames(): string[] {
    return [...new Set([...PARTS, ...pathsIn(this.#origin.item)])].filter(Boolean);
  }
}

export function deliverArticle(parts: Parts, origin: ArticleOrigin, offset: number, sink: RecordSink): void {
  if (parts.title || parts.description) sink.record(new FeedItem(parts, origin), offset);
  else sink.skip('incomplete', offset, 'an article with no title and no description');
}
