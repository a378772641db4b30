import type { StreamFormat } from '../format.ts';
import { deliverArticle, refuseIfTooLong, repaired, tidied } from './feed-text.ts';
import { loadHtmlStripper, looksLikeHtml } from './html-text.ts';
import { type Item, ItemCollector, withStraysHidden } from './xml-items.ts';
import { type Field, PathCollector } from './xml-paths.ts';

/** The elements that may hold each part of an article, the best first. */
const SOURCES = {
  title: ['title', 'dc:title', 'media:title', 'itunes:title'],
  description: [
    ...['description', 'summary', 'dc:description', 'atom:summary', 'itunes:summary'],
    ...['content:encoded', 'content', 'atom:content', 'a10:content', 'xhtml:body', 'body'],
    ...['media:description', 'itunes:subtitle'],
  ],
  date: [
    'pubdate',
    'published',
    'dc:date',
    'issued',
    'atom:published',
    'updated',
    'modified',
    'atom:updated',
    'a10:updated',
  ],
  link: ['link', 'guid', 'id'],
};
const FIELDS = new Set(Object.values(SOURCES).flat());

/** What PHP prints before a feed when its script has a fault: "Deprecated: … on line 7". */
const SERVER_NOTICE =
  /^(?!\s*(?:[[{]|<\?xml|<rss|<feed|<!doctype|<html)).{0,2000}? on line .*?(?=<\?xml\s|<(?:rss|feed|rdf:RDF)[\s>])/is;
/** The marks of a CDATA section that was itself escaped. */
const CDATA_MARK = /<!\[CDATA\[|\]\]>/g;

/** The name of the first element, past any server's notice, declaration, doctype and comments. */
export function rootOf(head: string): string {
  const text = head.replace(SERVER_NOTICE, '');
  if (!/^\s*</.test(text)) return '';
  return /<([a-z][\w:.-]*)/i.exec(text.replace(/<!--.*?(?:-->|$)/gs, ''))?.[1]?.toLowerCase() ?? '';
}

/** The prefix of the feed's own elements, which is mostly empty. There is none if the text is no feed. */
function prefixOf(head: string): string | undefined {
  const [, prefix = '', name] = /^(\w+:)?(.*)/.exec(rootOf(head))!;
  if (name === 'rss' || name === 'feed') return prefix;
  const channel = name === 'rdf' ? /<(\w+:)?channel[\s>]/.exec(head) : null;
  return channel ? (channel[1]?.toLowerCase() ?? '') : undefined;
}

/** Gives a function from a field to its plain text. */
async function loadFieldReader(isAtom: boolean): Promise<(field: Field) => string> {
  const [{ decodeHTMLStrict, decodeXML }, stripHtml] = await Promise.all([
    import('entities/decode'),
    loadHtmlStripper(),
  ]);
  return ({ name, type, mode, source }) => {
    const isLink = SOURCES.link.includes(name);
    // A picture or another file that an entry holds in base64.
    if (!isLink && type?.includes('/') && !/^text\/|xml/.test(type)) return '';
    const xml = repaired(Buffer.from(source, mode === 'base64' ? 'base64' : 'latin1').toString());
    if (isLink) return tidied(decodeXML(xml).replace(CDATA_MARK, ''));
    if ((/xhtml|xml/.test(type ?? '') || name.endsWith('body')) && source.includes('<')) return stripHtml(xml);
    const text = (mode === 'base64' ? xml : decodeXML(xml)).replace(CDATA_MARK, '');
    if (/^(?:text|plain|text\/plain)$/.test(type ?? '')) return tidied(text);
    // Atom's default is plain text, but some publishers put HTML there all the same.
    return isAtom && !type && !looksLikeHtml(text) ? tidied(decodeHTMLStrict(text)) : stripHtml(text);
  };
}

function articleOf({ fields }: Item, textOf: (field: Field) => string) {
  const best = (names: string[]) => {
    for (const field of names.flatMap((name) => fields.filter((candidate) => candidate.name === name))) {
      const text = textOf(field);
      if (text && (!/^(?:gu)?id$/.test(field.name) || /^https?:/.test(text))) return text;
    }
    return '';
  };
  const { title, description, date, link } = SOURCES;
  return { title: best(title), description: best(description), date: best(date), link: best(link) };
}

function originOf({ own }: Item, feedTitle: Field | undefined, textOf: (field: Field) => string) {
  const item: Record<string, string[]> = Object.create(null);
  for (const field of own) item[field.name] = [...(item[field.name] ?? []), textOf(field)];
  return { source: feedTitle ? textOf(feedTitle) : '', item };
}

/** RSS 0.9 to 2.0 and Atom. The parser expands no entity that a document defines, and fetches nothing. */
export const xmlFeed: StreamFormat = {
  name: 'xml-feed',
  yields: 'article',
  recognises: ({ text }) => prefixOf(text) !== undefined,
  async read(chunks, sink, options, head) {
    const root = rootOf(head.text);
    const [{ Parser }, textOf] = await Promise.all([import('htmlparser2'), loadFieldReader(root.endsWith('feed'))]);
    const vocabulary = { root, prefix: prefixOf(head.text) ?? '', fields: FIELDS };
    const paths = options.fields && new PathCollector();
    const collector: ItemCollector = new ItemCollector(
      vocabulary,
      (item, isClosed) => {
        refuseIfTooLong('article', item.offset, parser.startIndex - item.offset);
        if (!isClosed) return sink.skip('malformed', item.offset, 'an article that is not closed');
        const origin = { ...originOf(item, paths?.title, textOf), language: collector.language };
        deliverArticle(articleOf(item, textOf), origin, item.offset, sink);
      },
      paths,
    );
    const parser = new Parser(collector, { xmlMode: true, lowerCaseTags: true, decodeEntities: false });
    let bytesRead = 0;
    for await (const chunk of chunks) {
      // As Latin-1, so that the parser's positions count bytes and no character is cut between chunks.
      parser.write(withStraysHidden(chunk.toString('latin1')));
      bytesRead += chunk.length;
      const [item] = collector.items;
      // Outside an article, the parser holds on to a tag or a comment until it ends.
      const offset = item?.offset ?? parser.startIndex;
      refuseIfTooLong(item ? 'article' : 'markup', offset, bytesRead - offset);
    }
    if (collector.isRootOpen)
      sink.skip('malformed', collector.items.at(-1)?.offset ?? bytesRead, 'the feed is cut off');
  },
};
