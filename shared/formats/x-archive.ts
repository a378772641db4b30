import { withoutFirst } from '../bytes/chunks.ts';
import type { StreamFormat } from './format.ts';
import { readJsonRecords } from './json-values.ts';
import { readPostRecord } from './posts/registry.ts';
import { readArchivedTweet } from './posts/x-archive.ts';

/** The second is how archives began until 2019. Their tweets are plain v1.1. */
const ASSIGNMENT = /^\s*(?:window\.YTD\.tweets?\.part\d+|(Grailbird)\.data\.tweets_\w+)\s*=/;

/** `tweets.js` of an X account archive: an assignment, which is cut off and never run, then a JSON array. */
export const xArchive: StreamFormat = {
  name: 'x-archive',
  yields: 'post',
  recognises: ({ text }) => ASSIGNMENT.test(text),
  read(chunks, sink, options, { text }) {
    const start = Buffer.byteLength(/^[^[{]*=/.exec(text)?.[0] ?? '');
    const read = ASSIGNMENT.exec(text)?.[1] ? readPostRecord : readArchivedTweet;
    return readJsonRecords(
      withoutFirst(chunks, start),
      sink,
      (fields, offset) => read(fields, offset, sink, options),
      start,
    );
  },
};
