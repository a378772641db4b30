import { MAX_RECORD_BYTES } from '../../bytes/limits.ts';
import { InputError } from '../../errors.ts';
import { MIB } from '../../text/quantities.ts';
import type { StreamFormat } from '../format.ts';
import { deliverArticle, tidied } from './feed-text.ts';
import { loadHtmlStripper } from './html-text.ts';

const VERSION = /"version"\s*:\s*"https?:\\?\/\\?\/jsonfeed\.org/;
/** With sorted keys, the version comes after all of the items. */
const ITEMS = /"items"\s*:\s*\[\s*\{/;
const CONTENT = /"content_(?:html|text)"\s*:/;

function itemsOf(json: string): unknown[] {
  let items: unknown;
  try {
    ({ items } = JSON.parse(json));
  } catch (cause) {
    throw new InputError('the JSON Feed is cut off or is not valid JSON', { cause });
  }
  if (!Array.isArray(items)) throw new InputError('the JSON Feed has no list of "items"');
  return items;
}

/** JSON Feed 1 and 1.1. */
export const jsonFeed: StreamFormat = {
  name: 'json-feed',
  yields: 'article',
  recognises: ({ text }) => /^\s*\{/.test(text) && (VERSION.test(text) || (ITEMS.test(text) && CONTENT.test(text))),
  async read(chunks, sink) {
    const parts: Buffer[] = [];
    let size = 0;
    for await (const chunk of chunks) {
      size += chunk.length;
      if (size > MAX_RECORD_BYTES) throw new InputError(`a JSON Feed may hold at most ${MAX_RECORD_BYTES / MIB} MiB`);
      parts.push(chunk);
    }
    const stripHtml = await loadHtmlStripper();
    for (const item of itemsOf(Buffer.concat(parts).toString())) {
      const text = (key: string) => {
        const value = (item as Record<string, unknown> | null)?.[key];
        return typeof value === 'string' ? tidied(value) : '';
      };
      const description = text('summary') || text('content_text') || stripHtml(text('content_html'));
      const date = text('date_published') || text('date_modified');
      deliverArticle({ title: text('title'), description, date, link: text('url') || text('external_url') }, 0, sink);
    }
  },
};
