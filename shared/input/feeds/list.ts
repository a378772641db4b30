import * as v from 'valibot';
import { isOpml } from '../../formats/news/feed-list.ts';
import { parseEntryList, trimmedText } from '../../text/entry-list.ts';
import { feedsInOpml } from './opml.ts';

const ADDRESS = 'must be an http or https URL without a user name or password';

function isFeedUrl(text: string): boolean {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  return url !== undefined && /^https?:$/.test(url.protocol) && !url.username && !url.password;
}

export const feedSchema = v.object({
  label: trimmedText,
  url: v.pipe(v.string(ADDRESS), v.trim(), v.check(isFeedUrl, ADDRESS)),
  /** Not used: a feed's own bytes say what it is. */
  type: v.optional(v.string('must be a text such as "xml"')),
});

export type Feed = v.InferOutput<typeof feedSchema>;

export const feedListSchema = v.pipe(
  v.array(feedSchema, 'must be a list of feeds, each with a label and a url'),
  v.check((feeds) => new Set(feeds.map(({ label }) => label)).size === feeds.length, 'must have distinct labels'),
);

/** Reads the text of a `feeds.json` or an OPML file, or throws an error that names the entry at fault. */
export async function parseFeedList(text: string, file: string): Promise<Feed[]> {
  const json = isOpml(text) ? JSON.stringify(await feedsInOpml(text, file)) : text;
  return parseEntryList(feedSchema, json, file, 'list of feeds');
}
