import type { ReadingOptions } from '../../input/options.ts';
import type { Fields } from '../../json/fields.ts';
import type { RecordSink } from '../format.ts';
import type { Dialect } from './dialect.ts';
import { twitterV1, twitterV1Notice } from './twitter-v1.ts';

/** The first that matches a record reads it. */
const DIALECTS: readonly Dialect[] = [twitterV1, twitterV1Notice];

/** Delivers the posts of one JSON record of any platform, or says why there are none. */
export function readPostRecord(fields: Fields, offset: number, sink: RecordSink, options: ReadingOptions): void {
  for (const dialect of DIALECTS) {
    if (!dialect.matches(fields)) continue;
    dialect.read(fields, offset, sink, options);
    return;
  }
  sink.skip('notice', offset, 'JSON of no known kind');
}
