import { type Field, type Fields, field, Kind } from '../json/fields.ts';
import { parseFields } from '../json/reference.ts';
import { type Dialect, UNKNOWN_JSON } from './dialect.ts';
import { objectOf, objectsOf } from './values.ts';

/** The search APIs of Twitter v1.1 and Mastodon, and the keys under which scripts keep what they collect. */
const LISTS = ['statuses', 'results', 'tweets', 'posts'].map((name) => field(name));
const ONE_TWEET = field('tweet');

function holderIn(fields: Fields): Field | undefined {
  return fields.kind(ONE_TWEET) === Kind.object ? ONE_TWEET : LISTS.find((list) => fields.kind(list) === Kind.array);
}

/** An object that only holds posts, each of which `readRecord` gets. */
export function wrapper(readRecord: Dialect['read']): Dialect {
  return {
    name: 'wrapper',
    matches: (fields) => holderIn(fields) !== undefined,
    read(fields, offset, sink, options) {
      const held = fields.value(holderIn(fields)!);
      const records = Array.isArray(held) ? objectsOf(held) : [objectOf(held)];
      if (records.length === 0)
        sink.skip('notice', offset, (held as unknown[]).length > 0 ? UNKNOWN_JSON : 'empty page');
      for (const record of records) {
        const inner = parseFields(JSON.stringify(record))!;
        // Each level parses all that is below it again, so there is only one.
        if (holderIn(inner)) sink.skip('notice', offset, UNKNOWN_JSON);
        else readRecord(inner, offset, sink, options);
      }
    },
  };
}
