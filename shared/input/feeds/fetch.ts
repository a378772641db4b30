import { isUtf8 } from 'node:buffer';
import { Readable } from 'node:stream';
import pMap from 'p-map';
import { encodingOf, isKnownEncoding, isUtf8Name } from '../../bytes/encoding.ts';
import { InputError, messageOf } from '../../errors.ts';
import type { FeedArticle } from '../../formats/news/saved-articles.ts';
import type { Article } from '../../records.ts';
import { readInput } from '../read.ts';
import { type Download, type DownloadOptions, download } from './download.ts';
import type { Feed } from './list.ts';

export { articleLines, type FeedArticle } from '../../formats/news/saved-articles.ts';

const FEEDS_AT_ONCE = 8;
/** The saved article has these already, or its description stands for them. */
const NOT_OWN = /^(title|description|date|link|summary|content|content:encoded|content_html|content_text)$/;
const ANSWER = 'the answer';
const NO_FEED = `${ANSWER} is not an RSS, Atom or JSON feed`;

export interface FetchedFeeds {
  /** In the order of the feeds, and of each feed. */
  articles: FeedArticle[];
  /** One line for each feed that could not be read whole: its name and why. */
  missingSources: string[];
}

/** Without its query, which may hold a key. */
function nameOf({ label, url }: Feed): string {
  const address = url.replace(/[?#].*/s, '');
  return label === address ? `feed ${address}` : `feed ${label} (${address})`;
}

/** Servers mislabel often, so theirs is the last word: after the bytes and the XML declaration. */
function encodingHint({ body, charset }: Download): string | undefined {
  const isOpen = charset && !isUtf8Name(charset) && !isUtf8(body) && encodingOf(body, undefined).basis === 'guessed';
  return isOpen && isKnownEncoding(charset) ? charset : undefined;
}

function ownFields(article: Article): FeedArticle['fields'] {
  const names = article.fieldNames?.().filter((name) => !NOT_OWN.test(name)) ?? [];
  const fields = names.map((name) => [name, article.values?.(`.${name}`) ?? []] as const);
  const filled = fields.filter(([, values]) => values.length > 0);
  return filled.length > 0 ? Object.fromEntries(filled) : undefined;
}

/** Adds a feed's articles to `articles`, and then throws if any part of it could not be read. */
async function readFeed(feed: Feed, answer: Download, articles: FeedArticle[]): Promise<void> {
  let isFeed = false;
  let fault: string | undefined;
  let warning: string | undefined;
  const reading = readInput(
    ANSWER,
    Readable.from([answer.body]),
    { encoding: encodingHint(answer), fields: [] },
    {
      begin(_name, kind) {
        isFeed = kind === 'article';
        return isFeed;
      },
      record(record) {
        if (record.kind !== 'article') return;
        const { title, description, date, link, language } = record;
        articles.push({ feed: feed.label, title, description, date, link, language, fields: ownFields(record) });
      },
      skip(kind, _offset, reason) {
        if (kind !== 'incomplete') fault ??= reason;
      },
      passOver() {},
      warn(message) {
        // What follows the semicolon is advice on flags, which do not apply to a fetched feed.
        warning ??= `${nameOf(feed)}: ${message.replace(`${ANSWER}: `, '').replace(/;.*/, '')}`;
      },
      async drain() {},
    },
  );
  await reading.catch((error) => {
    fault = messageOf(error);
  });
  if (warning && articles[0]) articles[0].warning = warning;
  if (!isFeed || fault) throw new InputError(isFeed ? fault : NO_FEED);
}

/** Fetches every feed. One that fails is named in the result and stops no other. */
export async function fetchFeeds(feeds: readonly Feed[], options: DownloadOptions = {}): Promise<FetchedFeeds> {
  const fetchOne = async (feed: Feed): Promise<FetchedFeeds> => {
    const articles: FeedArticle[] = [];
    try {
      await readFeed(feed, await download(feed.url, options), articles);
      return { articles, missingSources: [] };
    } catch (error) {
      options.signal?.throwIfAborted();
      return { articles, missingSources: [`${nameOf(feed)}: ${messageOf(error)}`] };
    }
  };
  const fetched = await pMap(feeds, fetchOne, { concurrency: FEEDS_AT_ONCE });
  return {
    articles: fetched.flatMap(({ articles }) => articles),
    missingSources: fetched.flatMap(({ missingSources }) => missingSources),
  };
}

/** Raises the faults of a fetch in which every one of `feeds` failed, since an empty result would look right. */
export function refuseIfAllDead(feeds: readonly Feed[], { articles, missingSources }: FetchedFeeds): void {
  if (articles.length > 0 || missingSources.length < Math.max(1, feeds.length)) return;
  throw new InputError(`no feed could be read: ${missingSources.join('; ')}`);
}
