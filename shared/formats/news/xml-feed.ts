import type { Handler } from 'htmlparser2';
import { MAX_RECORD_BYTES } from '../../bytes/limits.ts';
import { InputError } from '../../errors.ts';
import { MIB } from '../../text/quantities.ts';
import type { StreamFormat } from '../format.ts';
import { deliverArticle, loadHtmlStripper, repaired, tidied } from './feed-text.ts';

/** The elements that may hold each part of an article, the best first. */
const SOURCES = {
  title: ['title', 'dc:title', 'media:title'],
  description: ['description', 'summary', 'dc:description', 'content:encoded', 'content', 'media:description'],
  date: ['pubdate', 'published', 'dc:date', 'issued', 'updated', 'modified'],
  link: ['link', 'guid', 'id'],
};
const WANTED = new Set(Object.values(SOURCES).flat());

/** An element's content as XML source, one character for each byte. */
interface Field {
  name: string;
  type: string | undefined;
  source: string;
}

interface Item {
  offset: number;
  depth: number;
  fields: Field[];
}

/** The name of the first element, past any declaration, doctype and comments. */
function rootOf(text: string): string {
  if (!/^\s*</.test(text)) return '';
  return /<([a-z][\w:.-]*)/i.exec(text.replace(/<!--.*?(?:-->|$)/gs, ''))?.[1]?.toLowerCase() ?? '';
}

/** Gathers the fields of each `item` or `entry` as the parser meets them. */
class ItemCollector implements Partial<Handler> {
  item: Item | undefined;
  private parser = { startIndex: 0 };
  private depth = 0;
  private field: (Field & { depth: number }) | undefined;
  private isInCdata = false;

  /** `prefix` is that of a feed which names its own elements as `atom:entry`. */
  constructor(
    private readonly prefix: string,
    private readonly onItem: (item: Item, isClosed: boolean) => void,
  ) {}

  onparserinit(parser: { startIndex: number }): void {
    this.parser = parser;
  }

  onopentag(tag: string, { type, href, rel = 'alternate' }: Record<string, string | undefined>): void {
    const depth = ++this.depth;
    const name = tag.startsWith(this.prefix) ? tag.slice(this.prefix.length) : tag;
    if (name === 'item' || name === 'entry') {
      this.endItem(false);
      this.item = { offset: this.parser.startIndex, depth, fields: [] };
    } else if (this.field) {
      this.field.source += `<${tag.slice(tag.indexOf(':') + 1)}>`;
    } else if (this.item && WANTED.has(name) && (depth === this.item.depth + 1 || name.startsWith('media:'))) {
      if (rel !== 'alternate') return;
      this.field = { name, type, depth, source: href ?? '' };
      this.item.fields.push(this.field);
    }
  }

  onclosetag(tag: string, isImplied: boolean): void {
    const depth = this.depth--;
    if (depth === this.field?.depth) this.field = undefined;
    else if (this.field) this.field.source += `</${tag.slice(tag.indexOf(':') + 1)}>`;
    if (depth === this.item?.depth) this.endItem(!isImplied);
  }

  ontext(text: string): void {
    if (this.field) this.field.source += this.isInCdata ? text.replaceAll('&', '&amp;').replaceAll('<', '&lt;') : text;
  }

  oncdatastart(): void {
    this.isInCdata = true;
  }

  oncdataend(): void {
    this.isInCdata = false;
  }

  /** Whether the root element is still open. */
  get isOpen(): boolean {
    return this.depth > 0;
  }

  private endItem(isClosed: boolean): void {
    if (this.item) this.onItem(this.item, isClosed);
    this.item = undefined;
    this.field = undefined;
  }
}

/** RSS 0.9 to 2.0 and Atom. The parser expands no entity that a document defines, and fetches nothing. */
export const xmlFeed: StreamFormat = {
  name: 'xml-feed',
  yields: 'article',
  recognises({ text }) {
    const root = rootOf(text);
    return /^(?:rss|(?:\w+:)?feed)$/.test(root) || (root === 'rdf:rdf' && /<channel[\s>]/.test(text));
  },
  async read(chunks, sink, _options, head) {
    const [{ Parser }, { decodeXML }, stripHtml] = await Promise.all([
      import('htmlparser2'),
      import('entities/decode'),
      loadHtmlStripper(),
    ]);
    const root = rootOf(head.text);
    const textOf = ({ name, type, source }: Field) => {
      const xml = repaired(Buffer.from(source, 'latin1').toString());
      if (type === 'xhtml') return stripHtml(xml);
      const isPlain = type === 'text' || type === 'plain' || SOURCES.link.includes(name);
      return isPlain ? tidied(decodeXML(xml)) : stripHtml(decodeXML(xml));
    };
    const collector = new ItemCollector(/^(\w+:)feed$/.exec(root)?.[1] ?? '', ({ offset, fields }, isClosed) => {
      if (!isClosed) return sink.skip('malformed', offset, 'an article that is not closed');
      const best = (names: string[]) => {
        for (const field of names.flatMap((name) => fields.filter((candidate) => candidate.name === name))) {
          const text = textOf(field);
          if (text && (!/^(?:gu)?id$/.test(field.name) || /^https?:/.test(text))) return text;
        }
        return '';
      };
      const { title, description, date, link } = SOURCES;
      deliverArticle(
        { title: best(title), description: best(description), date: best(date), link: best(link) },
        offset,
        sink,
      );
    });

    const parser = new Parser(collector, { xmlMode: true, lowerCaseTags: true, decodeEntities: false });
    let bytesRead = 0;
    for await (const chunk of chunks) {
      // As Latin-1, so that the parser's positions count bytes and no character is cut between chunks.
      parser.write(chunk.toString('latin1'));
      bytesRead += chunk.length;
      const { offset = bytesRead } = collector.item ?? {};
      if (bytesRead - offset > MAX_RECORD_BYTES) {
        throw new InputError(`the article at byte ${offset} is longer than the limit of ${MAX_RECORD_BYTES / MIB} MiB`);
      }
    }
    if (collector.isOpen) sink.skip('malformed', collector.item?.offset ?? bytesRead, 'the feed is cut off');
  },
};
