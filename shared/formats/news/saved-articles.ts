import { forEachLine } from '../../bytes/lines.ts';
import { InputError } from '../../errors.ts';
import type { Article } from '../../records.ts';
import { parsedOr, safeJson } from '../../text/safe-json.ts';
import type { LineFormat } from '../format.ts';
import { deliverArticle, skipsLongLine } from './feed-text.ts';

const VERSION = 1;
const VERSION_KEY = 'tallybirdArticles';
const SIGNATURE = new RegExp(String.raw`^\s*\{.*"${VERSION_KEY}"\s*:`);

export interface FeedArticle extends Omit<Article, 'kind'> {
  /** The label of its feed. */
  feed: string;
  /** The item's own, by their paths. */
  fields?: Record<string, readonly string[]>;
  /** A doubt about how its feed was read, on the first article of that feed. A run that reads it gives the warning. */
  warning?: string;
}

/** The JSON lines of a file of articles. It starts with a line for each feed that could not be read. */
export function articleLines(articles: readonly FeedArticle[], missingSources: readonly string[] = []): string {
  const lines = [...missingSources.map((missing) => ({ missing })), ...articles];
  return lines.map((line) => `${safeJson({ [VERSION_KEY]: VERSION, ...line })}\n`).join('');
}

/** The feeds that a file of articles says it lacks, from the start of its text. */
export function missingSourcesIn(head: string): string[] {
  if (!SIGNATURE.test(head)) return [];
  return head
    .split('\n')
    .map((line) => parsedOr(line)?.missing)
    .filter((missing) => typeof missing === 'string');
}

export const savedArticles: LineFormat = {
  name: 'articles',
  yields: 'article',
  recognises: ({ text }) => SIGNATURE.test(text),
  readLines({ bytes, offset }, sink, options) {
    forEachLine(bytes, (start, end) => {
      const at = offset + start;
      if (skipsLongLine(at, end - start, sink, options)) return;
      const line: Record<string, unknown> | undefined = parsedOr(bytes.toString('utf8', start, end));
      const version = line?.[VERSION_KEY];
      if (!line || version === undefined) return sink.skip('malformed', at, 'not a saved article');
      if (version !== VERSION) {
        throw new InputError(`holds articles of version ${safeJson(version)}; this Tallybird reads version ${VERSION}`);
      }
      if (line.missing) return sink.skip('notice', at, `a feed was missing when this file was saved: ${line.missing}`);
      const text = (key: string) => (typeof line[key] === 'string' ? line[key] : '');
      if (text('warning')) sink.warn?.(text('warning'));
      deliverArticle(
        { title: text('title'), description: text('description'), date: text('date'), link: text('link') },
        { source: text('feed'), language: line.language, item: { ...line, ...Object(line.fields), fields: undefined } },
        at,
        sink,
      );
    });
  },
};
