import { type Peeked, withoutFirst } from '../bytes/chunks.ts';
import type { Utf8Decoder } from '../bytes/decode.ts';
import { hasUtf8Mark, UTF8_MARK } from '../bytes/encoding.ts';
import { LINE_FEED, type LineBlock, lineBlocks, slicesOf } from '../bytes/lines.ts';
import { RowFramer } from '../formats/delimited/framer.ts';
import type { TextTable } from '../formats/format.ts';
import { warnOfGuess } from './faults.ts';
import type { Reading } from './sink.ts';

/** The byte at which a table's first row starts, below any title. `head` is as stored. */
export function tableStart(head: Buffer, { titleLineCount }: TextTable): number {
  let start = hasUtf8Mark(head) ? UTF8_MARK.length : 0;
  for (let line = 0; line < titleLineCount; line++) start = head.indexOf(LINE_FEED, start) + 1;
  return start;
}

/** Gives a framer the lines of a file, or of a range of one. */
export async function readRowBlocks(
  framer: RowFramer,
  blocks: AsyncIterable<LineBlock>,
  decoder: Utf8Decoder,
  reading: Reading,
): Promise<void> {
  for await (const block of blocks) {
    for (const lines of decoder.blocks(block)) for (const slice of slicesOf(lines)) framer.push(slice);
    warnOfGuess(decoder, reading);
    await reading.sink.drain();
  }
}

export async function readTable(table: TextTable, file: Peeked, decoder: Utf8Decoder, reading: Reading): Promise<void> {
  const start = tableStart(file.head, table);
  const framer = new RowFramer(table.syntax, table.rowReader(reading.sink, start));
  await readRowBlocks(framer, lineBlocks(withoutFirst(file.chunks, start), start, true), decoder, reading);
  framer.end();
}
