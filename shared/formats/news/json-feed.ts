import { InputError } from '../../errors.ts';
import { parsedOr } from '../../text/safe-json.ts';
import type { Head, StreamFormat } from '../format.ts';
import { type Frame, JsonFramer } from '../json/framer.ts';
import { onlyListsUnder } from '../json/lists.ts';
import { deliverArticle, refuseIfTooLong, tidied } from './feed-text.ts';
import { loadHtmlStripper } from './html-text.ts';

const VERSION = /"version"\s*:\s*"https?:\\?\/\\?\/jsonfeed\.org/;
/** With sorted keys, the version comes after all of the items. */
const ITEMS = /"items"\s*:\s*\[\s*\{/;
const CONTENT = /"content_(?:html|text)"\s*:/;

function parseItem({ block, start, end, offset }: Frame): Record<string, unknown> | null {
  refuseIfTooLong('article', offset, end - start);
  try {
    return JSON.parse(block.toString('utf8', start, end));
  } catch (cause) {
    throw new InputError(`the JSON Feed is not valid JSON in the article at byte ${offset}`, { cause });
  }
}

/** A title or a language that follows the items is known in time only if the feed is short. */
function feedIn({ text, isWhole }: Head): { source: string; language?: unknown } {
  const { title, language } = parsedOr(isWhole ? text : `${text.slice(0, text.search(/"items"\s*:/))}"items":0}`) ?? {};
  return { source: typeof title === 'string' ? tidied(title) : '', language };
}

/** JSON Feed 1 and 1.1, read an item at a time. */
export const jsonFeed: StreamFormat = {
  name: 'json-feed',
  yields: 'article',
  recognises: ({ text }) => /^\s*\{/.test(text) && (VERSION.test(text) || (ITEMS.test(text) && CONTENT.test(text))),
  async read(chunks, sink, _options, head) {
    const { source, language } = feedIn(head);
    const stripHtml = await loadHtmlStripper();
    const framer = new JsonFramer();
    for await (const chunk of onlyListsUnder('items', chunks)) {
      for (const frame of framer.push(chunk)) {
        const item = parseItem(frame);
        const text = (key: string) => {
          const value = item?.[key];
          return typeof value === 'string' ? tidied(value) : '';
        };
        const description = text('summary') || text('content_text') || stripHtml(text('content_html'));
        const date = text('date_published') || text('date_modified');
        const link = text('url') || text('external_url');
        deliverArticle(
          { title: text('title'), description, date, link },
          { source, language: item?.language ?? language, item: item ?? {} },
          frame.offset,
          sink,
        );
      }
    }
    if (framer.isInArray) throw new InputError('the JSON Feed is cut off');
    if (framer.finishedValues === 0) throw new InputError('the JSON Feed has no list of "items"');
  },
};
