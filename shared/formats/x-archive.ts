import { withoutFirst } from '../bytes/chunks.ts';
import type { StreamFormat } from './format.ts';
import { isObject } from './json/exact.ts';
import { ROOT } from './json/fields.ts';
import { leadingObjects } from './json/sample.ts';
import { readJsonRecords } from './json-values.ts';
import { JsonPosts } from './posts/json-posts.ts';
import { objectOf } from './posts/values.ts';
import { archiveSource, readArchivedTweet } from './posts/x-archive.ts';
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
    if (ASSIGNMENT.exec(text)?.[1]) {
      const posts = new JsonPosts(sink, options);
      return readJsonRecords(json, sink, (fields, offset) => posts.read(fields, offset), start);
    }
    const context = companions.flatMap((companion) => leadingObjects(companion.replace(BEFORE_JSON, '')));
    const found = context.map((record) => record.account).find(isObject);
    // The file also has the owner's e-mail address, which has no place in any output.
    const account = found && {
      accountId: found.accountId,
      username: found.username,
      accountDisplayName: found.accountDisplayName,
    };
    const withNote = noteJoiner(options.classicText ? [] : context);
    sink.source?.(archiveSource(account !== undefined));
    return readJsonRecords(
      json,
      sink,
      (fields, offset) => {
        const record = objectOf(fields.value(ROOT));
        // Older archives lack the `tweet` around each.
        const tweet = withNote(isObject(record.tweet) ? record.tweet : record);
        readArchivedTweet({ tweet, account }, offset, sink, options);
      },
      start,
    );
  },
};
