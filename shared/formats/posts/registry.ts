import type { Dialect } from './dialect.ts';
import { filterOutput } from './filter-output.ts';
import { jetstream } from './jetstream.ts';
import { mastodon, mastodonEvent } from './mastodon.ts';
import { twitterV1, twitterV1Notice, twitterV1Remnant } from './twitter-v1.ts';
import { twitterV2Flat } from './twitter-v2.ts';
import { twitterV2Page } from './twitter-v2-page.ts';
import { archivedTweet } from './x-archive.ts';

/** These need only the scanner, and are tried before a record is parsed. The first that matches reads it. */
export const SCANNED_DIALECTS: readonly Dialect[] = [
  twitterV1,
  twitterV1Notice,
  jetstream,
  mastodon,
  mastodonEvent,
  filterOutput,
  archivedTweet,
];

/** Other tools use the keys of API v2 too, so these are tried after the exporters. */
export const PARSED_DIALECTS: readonly Dialect[] = [twitterV2Flat, twitterV2Page];

export const DIALECTS: readonly Dialect[] = [...SCANNED_DIALECTS, ...PARSED_DIALECTS, twitterV1Remnant];
