import type { RecordSink } from '../format.ts';
import { type Fields, type FieldTable, Kind } from '../json/fields.ts';
import { parseFields } from '../json/reference.ts';
import type { Dialect } from './dialect.ts';
import type { Platform } from './platform.ts';

/** One event of the streaming API. Only `update` is a new status: an edit comes as `status.update`. */
export function readMastodonEvent(
  platform: Platform,
  event: string,
  parsePayload: () => Fields | undefined,
  offset: number,
  sink: RecordSink,
): void {
  const fields = event === 'update' ? parsePayload() : undefined;
  if (fields) platform.read(fields, offset, sink, {});
  else if (event === 'update') sink.skip('malformed', offset, 'not valid JSON');
  else sink.skip('notice', offset, event.slice(0, 40));
}

/** A status, and an event as the WebSocket API frames it, with JSON inside a string. */
export function mastodonDialects(platform: Platform, table: FieldTable): Dialect[] {
  const { source, read } = platform;
  const [userId, event, payload] = [table.at('account.id'), table.at('event'), table.at('payload')];
  const marks = ['account', 'content', 'visibility', 'reblog'].map((path) => table.at(path));
  // A notification has an account and an announcement has content, but only a status has two of these.
  const resembles = (fields: Fields) => marks.filter((mark) => fields.kind(mark) !== Kind.missing).length >= 2;
  return [
    { source, read, resembles, matches: (fields) => fields.kind(userId) !== Kind.missing && resembles(fields) },
    {
      source,
      matches: (fields) => fields.hasText(event) && fields.kind(payload) !== Kind.missing,
      read(fields, offset, sink) {
        const parsePayload = () => parseFields(fields.string(payload) ?? JSON.stringify(fields.value(payload)));
        readMastodonEvent(platform, fields.string(event) ?? '', parsePayload, offset, sink);
      },
    },
  ];
}
