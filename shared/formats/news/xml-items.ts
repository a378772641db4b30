import type { Handler } from 'htmlparser2';
import { MAX_XML_DEPTH } from '../../bytes/limits.ts';
import { InputError } from '../../errors.ts';
import type { Field, PathCollector } from './xml-paths.ts';

export interface Item {
  offset: number;
  depth: number;
  fields: Field[];
  /** All that it holds, if a request names any field. */
  own: Field[];
}

/** The names of a feed's own elements. `prefix` is the "atom:" of a feed that writes `atom:entry`. */
export interface Vocabulary {
  root: string;
  prefix: string;
  fields: ReadonlySet<string>;
}

/** Far more than an article has. */
const MAX_FIELDS = 1000;
/** Stands in for a "<" that starts no tag. XML allows this character nowhere. */
const STRAY = '\x01';

/** Hides from the parser each "<" that was left unescaped, as in `<title>x<y</title>`, and moves no byte. */
export function withStraysHidden(xml: string): string {
  return xml.replace(/<(?=[a-z][^<>=\n]*<)/gi, STRAY);
}

/** Gathers the fields of each `item` or `entry` as the parser meets them. */
export class ItemCollector implements Partial<Handler> {
  /** The open items, outermost first. There are several where one holds another, or was never closed. */
  readonly items: Item[] = [];
  isRootOpen = false;
  /** What the feed has last said of its language. */
  language: string | undefined;
  private isInLanguage = false;
  private parser = { startIndex: 0 };
  private depth = 0;
  private field: (Field & { depth: number }) | undefined;
  private isInCdata = false;

  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly onItem: (item: Item, isClosed: boolean) => void,
    private readonly paths?: PathCollector,
  ) {}

  onparserinit(parser: { startIndex: number }): void {
    this.parser = parser;
  }

  onopentag(tag: string, attributes: Record<string, string | undefined>): void {
    const { type, mode, href, rel = 'alternate' } = attributes;
    const { root, prefix, fields } = this.vocabulary;
    const [depth, offset, item] = [++this.depth, this.parser.startIndex, this.items.at(-1)];
    if (depth > MAX_XML_DEPTH)
      throw new InputError(`the element at byte ${offset} is nested deeper than the limit of ${MAX_XML_DEPTH} levels`);
    if (tag === root) this.isRootOpen = true;
    if (tag === root) this.language = attributes['xml:lang'];
    const name = tag.startsWith(prefix) ? tag.slice(prefix.length) : tag;
    this.isInLanguage = !item && (name === 'language' || name === 'dc:language');
    const isChild = !item || depth === item.depth + 1;
    // One that lies deeper in an article belongs to a list of that article's, such as its related links.
    const startsItem = !this.field && isChild && (name === 'item' || name === 'entry');
    if (startsItem) this.items.push({ offset, depth, fields: [], own: [] });
    this.paths?.enter(name, attributes, startsItem ? this.items.at(-1)!.own : undefined);
    if (this.field) {
      this.field.source += `<${tag.slice(tag.indexOf(':') + 1)}>`;
    } else if (item && fields.has(name) && (isChild || name.startsWith('media:'))) {
      if (rel !== 'alternate' || item.fields.length === MAX_FIELDS) return;
      this.field = { name, type: type?.toLowerCase(), mode, depth, source: href ?? '' };
      item.fields.push(this.field);
    }
  }

  onclosetag(tag: string, isImplied: boolean): void {
    const depth = this.depth--;
    this.isInLanguage = false;
    this.paths?.leave();
    if (tag === this.vocabulary.root && !this.field) this.isRootOpen = false;
    if (depth === this.field?.depth) this.field = undefined;
    else if (this.field) this.field.source += `</${tag.slice(tag.indexOf(':') + 1)}>`;
    if (depth !== this.items.at(-1)?.depth) return;
    const item = this.items.pop()!;
    if (this.items.length === 0 || item.fields.length > 0) this.onItem(item, !isImplied);
  }

  ontext(text: string): void {
    if (this.isInLanguage && text.trim()) this.language = text;
    if (!this.field && !this.paths) return;
    const escaped = this.isInCdata ? text.replaceAll('&', '&amp;').replaceAll('<', '&lt;') : text;
    const source = escaped.replaceAll(STRAY, '&lt;');
    this.paths?.text(source);
    if (this.field) this.field.source += source;
  }

  oncdatastart(): void {
    this.isInCdata = true;
  }

  oncdataend(): void {
    this.isInCdata = false;
  }
}
