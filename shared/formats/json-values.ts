import type { Chunks } from '../bytes/chunks.ts';
import { InputError } from '../errors.ts';
import { structureOf } from './columns/values.ts';
import type { Head, RecordSink, StreamFormat } from './format.ts';
import { linesOf } from './head.ts';
import { type Frame, JsonFramer } from './json/framer.ts';
import { onlyListsUnder } from './json/lists.ts';
import { jsonReader } from './json/reader.ts';
import { isStringList } from './json/sample.ts';
import { JsonPosts } from './posts/json-posts.ts';
import { objectOf } from './posts/values.ts';

type Posts = Pick<JsonPosts, 'dialects' | 'read'>;

function readFrames(frames: readonly Frame[], sink: RecordSink, posts: Posts): void {
  const reader = jsonReader();
  let loaded: Buffer | undefined;
  for (const { block, start, end, offset } of frames) {
    if (block !== loaded) reader.load(block, posts.dialects.table);
    loaded = block;
    const fields = reader.parse(start, end);
    if (fields) posts.read(fields, offset);
    else sink.skip('malformed', offset, 'not valid JSON');
  }
}

/** Reads JSON of any layout, holding one record at a time. `offset` is where the chunks start in the file. */
export async function readJsonRecords(chunks: Chunks, sink: RecordSink, posts: Posts, offset = 0): Promise<void> {
  const framer = new JsonFramer(offset);
  for await (const chunk of chunks) readFrames(framer.push(chunk), sink, posts);
  const rest = framer.unfinished();
  // Among many values a cut-off last one is ordinary, unless it is an earlier one that has swallowed the others.
  const mayHaveLostMore = framer.isInArray ? !rest || framer.finishedValues === 0 : rest?.block.includes('\n{');
  if (mayHaveLostMore)
    throw new InputError(`the JSON is cut off${rest ? ` or broken in the record at byte ${rest.offset}` : ''}`);
  if (rest) readFrames([rest], sink, posts);
}

/** Whether the first line is just one value, or could be where the head ends inside it. */
function startsWithOneValuePerLine(head: Head): boolean {
  const [first = '', second] = linesOf(head);
  const framer = new JsonFramer();
  try {
    framer.push(Buffer.from(first));
  } catch {
    // Reading it as a line gives the error.
    return true;
  }
  if (framer.finishedValues > 0) return framer.finishedValues === 1;
  return !framer.isInArray && (second === undefined ? first.trim() !== '{' : second.startsWith('{'));
}

/**
 * Telegram's `result.json` and Mastodon's `outbox.json` are one object of any size, so their lists are read an item
 * at a time. Each is known by its start, and has its posts under this key.
 */
const LARGE_DOCUMENTS: readonly [start: RegExp, key: string][] = [
  [/^\s*\{\s*(?:"name": ?(?:null|"(?:[^"\\]|\\.)*"),\s*)?"type": ?"\w+",\s*"id": ?\d+,\s*"messages": ?\[/, 'messages'],
  [/^\s*\{\s*"about": ?"[^"]*Telegram/, 'messages'],
  [/^\s*\{\s*"@context":(?:(?!"actor").)*?"orderedItems": ?\[\s*\{/s, 'orderedItems'],
];

function listKeyOf({ text }: Head): string | undefined {
  return LARGE_DOCUMENTS.find(([start]) => start.test(text))?.[1];
}

/** What Telegram writes of a chat before its messages. */
const CHAT_START = /(?:"name": ?(?:null|"(?:[^"\\]|\\.)*"),\s*)?"type": ?"\w+",\s*"id": ?-?\d+(?=,\s*"messages":\s*$)/;

function readLists(key: string, chunks: Chunks, sink: RecordSink, posts: JsonPosts): Promise<void> {
  // A chunk is blanked whole before its first record is read.
  const ahead: { start: number; chat: object | undefined }[] = [];
  let chat: object | undefined;
  const lists = onlyListsUnder(key, chunks, (start, before) => {
    const members = CHAT_START.exec(before)?.[0];
    ahead.push({ start, chat: members === undefined ? undefined : objectOf(structureOf(`{${members}}`)) });
  });
  return readJsonRecords(lists, sink, {
    dialects: posts.dialects,
    read(fields, offset) {
      while (ahead[0] && ahead[0].start < offset) chat = ahead.shift()!.chat;
      posts.read(fields, offset, chat);
    },
  });
}

export const json: StreamFormat = {
  name: 'json',
  yields: 'post',
  recognises: (head) =>
    isStringList(head.text) ||
    (/^\s*(?:\[\s*){0,2}\{\s*["}]|^\s*\[\s*\]\s*$/.test(head.text) &&
      (listKeyOf(head) !== undefined || !startsWithOneValuePerLine(head))),
  read(chunks, sink, options, head) {
    const key = listKeyOf(head);
    const posts = new JsonPosts(sink, options, key ? { ...head, text: '' } : head);
    return key ? readLists(key, chunks, sink, posts) : readJsonRecords(chunks, sink, posts);
  },
};
