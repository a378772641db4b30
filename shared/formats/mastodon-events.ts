import { forEachLine, lineBlocks } from '../bytes/lines.ts';
import type { StreamFormat } from './format.ts';
import { linesOf } from './head.ts';
import { jsonReader } from './json/reader.ts';
import { JsonPosts } from './posts/json-posts.ts';
import { readMastodonEvent } from './posts/mastodon.ts';

const FIELD = /^(?:(event|data|id|retry):|:)/;

/**
 * A saved stream of server-sent events. Each `data` line is taken as one event, as Mastodon sends them,
 * because captures often lack the blank lines on which a parser of the standard would wait.
 */
export const mastodonEvents: StreamFormat = {
  name: 'mastodon-events',
  yields: 'post',
  recognises(head) {
    const lines = linesOf(head);
    const fieldCount = lines.filter((line) => FIELD.test(line)).length;
    return fieldCount * 2 > lines.length && /^event: ?[\w.]+\s*\ndata:|^data: ?\{"/m.test(head.text);
  },
  async read(chunks, sink, options) {
    const reader = jsonReader();
    const posts = new JsonPosts(sink, options);
    const { table, mastodon } = posts.dialects;
    sink.source?.(mastodon.source);
    let event: string | undefined;
    for await (const { bytes, offset } of lineBlocks(chunks)) {
      reader.load(bytes, table);
      forEachLine(bytes, (start, end) => {
        const [prefix, name] = FIELD.exec(bytes.toString('latin1', start, Math.min(end, start + 6))) ?? [];
        if (prefix === undefined) return sink.skip('malformed', offset + start, 'no line of an event stream');
        if (name === 'event') event = bytes.toString('utf8', start + prefix.length, end).trim();
        if (name !== 'data') return;
        const parse = () => reader.parse(start + prefix.length, end);
        const fields = event === undefined ? parse() : undefined;
        if (fields) posts.read(fields, offset + start);
        else readMastodonEvent(mastodon, event ?? 'update', parse, offset + start, sink);
        event = undefined;
      });
    }
  },
};
