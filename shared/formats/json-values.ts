import type { Chunks } from '../bytes/chunks.ts';
import { InputError } from '../errors.ts';
import type { Head, RecordSink, StreamFormat } from './format.ts';
import { linesOf } from './head.ts';
import type { Fields } from './json/fields.ts';
import { type Frame, JsonFramer } from './json/framer.ts';
import { jsonReader } from './json/reader.ts';
import { readPostRecord } from './posts/registry.ts';

type ReadRecord = (fields: Fields, offset: number) => void;

function readFrames(frames: readonly Frame[], sink: RecordSink, read: ReadRecord): void {
  const reader = jsonReader();
  let loaded: Buffer | undefined;
  for (const { block, start, end, offset } of frames) {
    if (block !== loaded) reader.load(block);
    loaded = block;
    const fields = reader.parse(start, end);
    if (fields) read(fields, offset);
    else sink.skip('malformed', offset, 'not valid JSON');
  }
}

/** Reads JSON of any layout, holding one record at a time. `offset` is where the chunks start in the file. */
export async function readJsonRecords(chunks: Chunks, sink: RecordSink, read: ReadRecord, offset = 0): Promise<void> {
  const framer = new JsonFramer(offset);
  for await (const chunk of chunks) readFrames(framer.push(chunk), sink, read);
  const rest = framer.unfinished();
  // Among many values a cut-off last one is ordinary, unless it is an earlier one that has swallowed the others.
  const mayHaveLostMore = framer.isInArray ? !rest || framer.finishedValues === 0 : rest?.block.includes('\n{');
  if (mayHaveLostMore)
    throw new InputError(`the JSON is cut off${rest ? ` or broken in the record at byte ${rest.offset}` : ''}`);
  if (rest) readFrames([rest], sink, read);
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

export const json: StreamFormat = {
  name: 'json',
  yields: 'post',
  recognises: (head) =>
    /^\s*(?:\[\s*){0,2}\{\s*["}]|^\s*\[\s*\]\s*$/.test(head.text) && !startsWithOneValuePerLine(head),
  read: (chunks, sink, options) =>
    readJsonRecords(chunks, sink, (fields, offset) => readPostRecord(fields, offset, sink, options)),
};
