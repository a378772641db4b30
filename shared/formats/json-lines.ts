import { forEachLine } from '../input/lines.ts';
import { jsonReader } from '../json/reader.ts';
import type { LineFormat } from './format.ts';
import { readPostRecord } from './posts/table.ts';

export const jsonLines: LineFormat = {
  name: 'jsonl',
  yields: 'post',
  recognises: ({ text }) => /^[ \t]*\{\s*"/m.test(text),
  readLines({ bytes, offset }, sink, options) {
    const reader = jsonReader();
    reader.load(bytes);
    forEachLine(bytes, (start, end) => {
      const fields = reader.parse(start, end);
      if (fields) readPostRecord(fields, offset + start, sink, options);
      else sink.skip('malformed', offset + start, 'not valid JSON');
    });
  },
};
