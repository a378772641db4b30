import { InputError } from '../errors.ts';
import { forEachLine } from '../input/lines.ts';
import { type Fields, Kind, ROOT } from '../json/fields.ts';
import { jsonReader } from '../json/reader.ts';
import type { LineFormat } from './format.ts';
import { linesOf } from './head.ts';
import { type Frame, JsonFramer, tooDeepError } from './json-framer.ts';
import { readPostRecord } from './posts/table.ts';

const RECORD_START = /^\s*(?:\[\s*)?\{\s*"|^\s*\[\s*\]\s*$/;

/** The objects of a line that is not one object: a page as an array, or objects run together. */
function objectsIn(block: Buffer, start: number, end: number): Frame[] | undefined {
  const framer = new JsonFramer(start);
  const frames = framer.push(block.subarray(start, end));
  if (framer.isInArray || framer.unfinished() || framer.finishedValues === 0) return undefined;
  // All or nothing: the pieces of a line that starts midway can look like records.
  return frames.every((frame) => parseFrame(frame)?.kind(ROOT) === Kind.object) ? frames : undefined;
}

/** The frame's offset is counted in the loaded block. */
function parseFrame({ offset, start, end }: Frame): Fields | undefined {
  return jsonReader().parse(offset, offset + end - start);
}

export const jsonLines: LineFormat = {
  name: 'jsonl',
  yields: 'post',
  recognises(head) {
    const starts = linesOf(head).map((line) => RECORD_START.test(line));
    return starts[0] === true || starts.filter(Boolean).length * 2 >= Math.max(1, starts.length);
  },
  readLines({ bytes, offset }, sink, options) {
    const reader = jsonReader();
    reader.load(bytes);
    forEachLine(bytes, (start, end) => {
      let fields: Fields | undefined;
      let frames: Frame[] | undefined;
      try {
        fields = reader.parse(start, end);
        if (fields?.kind(ROOT) !== Kind.object) {
          frames = objectsIn(bytes, start, end);
          fields = frames ? undefined : reader.parse(start, end);
        }
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        // Only this line is given up, since other ranges of its file go on anyway.
        if (options.skipUnreadable) return sink.skip('malformed', offset + start, 'nested deeper than the limit');
        throw tooDeepError(offset + start);
      }
      if (fields) readPostRecord(fields, offset + start, sink, options);
      else if (!frames) sink.skip('malformed', offset + start, 'not valid JSON');
      else for (const frame of frames) readPostRecord(parseFrame(frame)!, offset + frame.offset, sink, options);
    });
  },
};
