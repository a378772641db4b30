import { withoutFirst } from '../bytes/chunks.ts';
import type { StreamFormat } from './format.ts';
import { isObject } from './json/exact.ts';
import { type Fields, ROOT } from './json/fields.ts';
import { fieldsOf } from './json/reference.ts';
import { leadingObjects } from './json/sample.ts';
import { readJsonRecords } from './json-values.ts';
import { JsonPosts } from './posts/json-posts.ts';
import { objectOf } from './posts/values.ts';
import { noteJoiner } from './posts/x-archive-notes.ts';

/** The second is how archives began until 2019. Their tweets are plain v1.1. */
const ASSIGNMENT = /^\s*(?:window\.YTD\.tweets?\.part\d+|(Grailbird)\.data\.tweets_\w+)\s*=/;
const BEFORE_JSON = /^[^[{]*=/;

/** `tweets.js` of an X account archive: an assignment, which is cut off and never run, then a JSON array. */
export const xArchive: StreamFormat = {
  name: 'x-archive',
  yields: 'post',
  recognises: ({ text }) => ASSIGNMENT.test(text),
  read(chunks, sink, options, { text, companions = [] }) {
    const start = Buffer.byteLength(BEFORE_JSON.exec(text)?.[0] ?? '');
    const json = withoutFirst(chunks, start);
    const posts = new JsonPosts(sink, options);
    if (ASSIGNMENT.exec(text)?.[1]) return readJsonRecords(json, sink, posts, start);
    const context = companions.flatMap((companion) => leadingObjects(companion.replace(BEFORE_JSON, '')));
    const found = context.map((record) => record.account).find(isObject);
    // The file also has the owner's e-mail address, which has no place in any output.
    const account = found && {
      accountId: found.accountId,
      username: found.username,
      accountDisplayName: found.accountDisplayName,
    };
    const withNote = noteJoiner(options.classicText ? [] : context);
    const { dialects } = posts;
    sink.source?.(dialects.archive.source);
    const read = (fields: Fields, offset: number) => {
      const record = objectOf(fields.value(ROOT));
      // Older archives lack the `tweet` around each.
      const tweet = withNote(isObject(record.tweet) ? record.tweet : record);
      dialects.archive.read(fieldsOf({ tweet, account }), offset, sink, options);
    };
    return readJsonRecords(json, sink, { dialects, read }, start);
  },
};
