import { forEachLine, type LineBlock, slicesOf } from '../bytes/lines.ts';
import { InputError } from '../errors.ts';
import { deliverPlainPosts, plainPosts } from '../text/plain-posts.ts';
import { KIB } from '../text/quantities.ts';
import type { Head, LineFormat, RecordSink } from './format.ts';
import { linesOf } from './head.ts';
import { type Fields, Kind, ROOT } from './json/fields.ts';
import { JsonFramer, tooDeepError } from './json/framer.ts';
import { jsonReader } from './json/reader.ts';
import { ScanningReader } from './json/scanner.ts';
import type { ReadingOptions } from './options.ts';
import { JsonPosts } from './posts/json-posts.ts';

const RECORD_START = /^\s*(?:\[\s*)?\{\s*"|^\s*\[\s*\]\s*$/;

/** A line can hold millions of values, so it is framed in slices. */
const SLICE_BYTES = 64 * KIB;

/** Parses each value of a line of the loaded block, and gives its position. Ends with nothing if the line is cut. */
function* valuesIn(block: Buffer, start: number, end: number): Generator<[Fields | undefined, number]> {
  const framer = new JsonFramer(start);
  for (let from = start; from < end; from += SLICE_BYTES) {
    for (const frame of framer.push(block.subarray(from, Math.min(end, from + SLICE_BYTES))))
      yield [jsonReader().parse(frame.offset, frame.offset + frame.end - frame.start), frame.offset];
  }
  if (framer.isInArray || framer.unfinished() || framer.finishedValues === 0) yield [undefined, end];
}

/** Whether a line is a page as an array, or objects run together. Part of a line that starts midway can look so too. */
function isAllObjects(block: Buffer, start: number, end: number): boolean {
  for (const [fields] of valuesIn(block, start, end)) if (fields?.kind(ROOT) !== Kind.object) return false;
  return true;
}

function readSlice({ bytes, offset }: LineBlock, posts: JsonPosts, sink: RecordSink, options: ReadingOptions): void {
  const reader = jsonReader();
  reader.load(bytes, posts.dialects.table);
  const plainParts = posts.dialects.tweets.plain && sink.plainParts;
  const readLine = (start: number, end: number) => {
    let fields: Fields | undefined;
    let holdsSeveral = false;
    try {
      fields = reader.parse(start, end);
      if (fields?.kind(ROOT) !== Kind.object) {
        holdsSeveral = isAllObjects(bytes, start, end);
        fields = holdsSeveral ? undefined : reader.parse(start, end);
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // Only this line is given up, since other ranges of its file go on anyway.
      if (options.skipUnreadable) return sink.skip('malformed', offset + start, 'nested deeper than the limit');
      throw tooDeepError(offset + start);
    }
    if (fields) posts.read(fields, offset + start);
    else if (!holdsSeveral) sink.skip('malformed', offset + start, 'not valid JSON');
    else for (const [each, at] of valuesIn(bytes, start, end)) posts.read(each!, offset + at);
  };
  const readObjects = (start: number) => {
    while (reader instanceof ScanningReader) {
      start = reader.scanLines(
        start,
        bytes.length,
        plainParts !== undefined && posts.expectsPlainTweets ? plainParts : -1,
      );
      const { nextLine } = reader;
      if (plainPosts.isFull) deliverPlainPosts(sink);
      else if (nextLine === 0) break;
      else {
        posts.read(reader, offset + start);
        start = nextLine;
      }
    }
    return start;
  };
  forEachLine(bytes, readLine, readObjects);
}

function readLines(block: LineBlock, posts: JsonPosts, sink: RecordSink, options: ReadingOptions): void {
  posts.dialects.tweets.plain?.begin(sink.plainLanguages);
  try {
    for (const slice of slicesOf(block)) readSlice(slice, posts, sink, options);
  } finally {
    deliverPlainPosts(sink);
  }
}

export const jsonLines: LineFormat = {
  name: 'jsonl',
  yields: 'post',
  recognises(head) {
    const starts = linesOf(head).map((line) => RECORD_START.test(line));
    return starts[0] === true || starts.filter(Boolean).length * 2 >= Math.max(1, starts.length);
  },
  forFile(head: Head) {
    let posts: JsonPosts | undefined;
    return {
      ...jsonLines,
      readLines(block, sink, options) {
        posts ??= new JsonPosts(sink, options, head);
        readLines(block, posts, sink, options);
      },
    };
  },
  readLines: (block, sink, options) => readLines(block, new JsonPosts(sink, options), sink, options),
};
