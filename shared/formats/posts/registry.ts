import type { RecordSink } from '../format.ts';
import type { Fields } from '../json/fields.ts';
import type { ReadingOptions } from '../options.ts';
import { type Dialect, UNKNOWN_JSON } from './dialect.ts';
import { filterOutput } from './filter-output.ts';
import { jetstream } from './jetstream.ts';
import { mastodon, mastodonEvent } from './mastodon.ts';
import { tableRow } from './row.ts';
import { twitterV1, twitterV1Notice, twitterV1Remnant } from './twitter-v1.ts';
import { twitterV2Flat } from './twitter-v2.ts';
import { twitterV2Notice, twitterV2Page } from './twitter-v2-page.ts';
import { wrapper } from './wrapper.ts';
import { archivedTweet } from './x-archive.ts';

/** The first that matches a record reads it. */
const DIALECTS: readonly Dialect[] = [
  twitterV1,
  twitterV1Notice,
  jetstream,
  mastodon,
  mastodonEvent,
  filterOutput,
  archivedTweet,
  twitterV2Flat,
  wrapper(readPostRecord),
  twitterV2Page,
  twitterV2Notice,
  tableRow,
  twitterV1Remnant,
];

/** Delivers the posts of one JSON record of any platform, or says why there are none. */
export function readPostRecord(fields: Fields, offset: number, sink: RecordSink, options: ReadingOptions): void {
  for (const dialect of DIALECTS) {
    if (!dialect.matches(fields, options)) continue;
    dialect.read(fields, offset, sink, options);
    return;
  }
  sink.skip('notice', offset, UNKNOWN_JSON);
}
