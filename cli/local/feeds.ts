import { closeSync, openSync, readFileSync, readSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { containerOf } from '../../shared/bytes/containers/registry.ts';
import { decodedText } from '../../shared/bytes/decoded-text.ts';
import { withoutCutCharacter } from '../../shared/bytes/encoding.ts';
import { messageOf, UsageError } from '../../shared/errors.ts';
import { isFeedList } from '../../shared/formats/news/feed-list.ts';
import { articleLines, missingSourcesIn } from '../../shared/formats/news/saved-articles.ts';
import { type Feed, feedSchema, parseFeedList } from '../../shared/input/feeds/list.ts';
import { isParquet } from '../../shared/input/parquet-file.ts';
import type { ValidRequest } from '../../shared/request.ts';
import { KIB } from '../../shared/text/quantities.ts';
import { parseOrRefuse } from '../../shared/text/schema.ts';

const HEAD_BYTES = 64 * KIB;

export async function readFeedList(file: string): Promise<Feed[]> {
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (cause) {
    throw new UsageError(`cannot read the list of feeds: ${messageOf(cause)}`, { cause });
  }
  const feeds = await parseFeedList(decodedText(bytes), file);
  if (feeds.length === 0) throw new UsageError(`${file}: lists no feeds`);
  return feeds;
}

/** Empty for a folder, a glob, an S3 location or a wrong path: those are the planner's. */
function headOf(location: string): string {
  let file: number | undefined;
  try {
    file = openSync(location, 'r');
    const bytes = Buffer.allocUnsafe(HEAD_BYTES);
    const head = bytes.subarray(0, readSync(file, bytes));
    // Bytes that are not UTF-8 are slow to decode.
    return containerOf(head) || isParquet(head) ? '' : decodedText(withoutCutCharacter(head));
  } catch {
    return '';
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

function feedAt(url: string): Feed {
  return parseOrRefuse(feedSchema, { label: url.replace(/[?#].*/s, ''), url }, 'feed');
}

/** Replaces a request's feed URLs and feed lists by a file of their articles in `scratch`. */
export async function fetchFeedInputs(
  request: ValidRequest,
  scratch: string,
  signal?: AbortSignal,
): Promise<{ request: ValidRequest; missingSources: string[] }> {
  const input: string[] = [];
  const missingWhenSaved = new Set<string>();
  const byUrl = new Map<string, Feed>();
  for (const location of request.input) {
    const isUrl = /^https?:\/\//.test(location);
    const head = isUrl ? '' : headOf(location);
    if (isUrl || isFeedList(head)) {
      for (const feed of isUrl ? [feedAt(location)] : await readFeedList(location)) byUrl.set(feed.url, feed);
      continue;
    }
    input.push(location);
    for (const source of missingSourcesIn(head)) missingWhenSaved.add(source);
  }
  if (byUrl.size === 0) return { request, missingSources: [...missingWhenSaved] };

  const { fetchFeeds, refuseIfAllDead } = await import('../../shared/input/feeds/fetch.ts');
  const feeds = [...byUrl.values()];
  const fetched = await fetchFeeds(feeds, { signal });
  if (input.length === 0) refuseIfAllDead(feeds, fetched);
  const saved = join(scratch, 'fetched-articles.jsonl');
  writeFileSync(saved, articleLines(fetched.articles));
  return {
    request: { ...request, input: [...input, saved] },
    missingSources: [...missingWhenSaved, ...fetched.missingSources],
  };
}
