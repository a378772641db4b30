import { Utf8Decoder } from '../../bytes/decode.ts';
import { lineBlocksInRange } from '../../bytes/line-range.ts';
import type { StoredFile } from '../../bytes/stored-file.ts';
import { RowFramer } from '../../formats/delimited/framer.ts';
import { isInQuotesAt, type LinesIn } from '../../formats/delimited/look-back.ts';
import type { ReadingOptions } from '../../formats/options.ts';
import { KIB } from '../../text/quantities.ts';
import { type Survey, surveyFile } from '../survey.ts';
import { readRowBlocks, tableStart } from '../table-file.ts';
import type { Cutter } from './cutter.ts';

/** How far past its end a range first looks for the end of its last row. */
const OVERRUN_BYTES = 16 * KIB;

function tableOf({ container, plain }: Survey, options: ReadingOptions) {
  return !container && plain && 'openTable' in plain.format ? plain.format.openTable(plain.head, options) : undefined;
}

/** Reads on from `position` until the framer's last row is whole. */
async function finishLastRow(framer: RowFramer, position: number, { size }: StoredFile, linesIn: LinesIn) {
  for (let start = position, step = OVERRUN_BYTES; framer.hasOpenRow && start < size; start += step, step *= 4) {
    for await (const lines of linesIn(start, Math.min(size, start + step))) {
      framer.finishRow(lines);
      if (!framer.hasOpenRow) return;
    }
  }
  framer.end();
}

/** A CSV or TSV file. A row belongs to the range that holds its first byte. */
export const rows: Cutter = {
  name: 'rows',
  // With `skipUnreadable` a row past the limit costs the rest of its file, which other ranges could not know.
  cut: async (survey, targets, options) =>
    !options.skipUnreadable && tableOf(survey, options)?.canSplit ? targets : undefined,

  async read(file, range, reading) {
    const { name, options, sink } = reading;
    if (!sink.begin(name, 'post')) return undefined;
    const survey = await surveyFile(file, options);
    const table = tableOf(survey, options)!;
    const firstRow = tableStart(survey.head, table);
    const start = Math.max(range.start, firstRow);
    if (start >= range.end) return undefined;

    const decoder = new Utf8Decoder(survey.plain!.encoding);
    const storedLines = (from: number, to: number) =>
      lineBlocksInRange(file, from, to, true, { startsLine: from === firstRow });
    const linesIn: LinesIn = async function* (from, to) {
      for await (const block of storedLines(from, to)) yield* decoder.blocks(block);
    };
    const startsInQuotes = await isInQuotesAt(start, firstRow, linesIn, table.syntax);
    const framer = new RowFramer(
      table.syntax,
      table.rowReader(sink, firstRow, range.start > 0 || range.end < file.size),
      startsInQuotes,
    );
    await readRowBlocks(framer, storedLines(start, range.end), decoder, reading);
    await finishLastRow(framer, range.end, file, linesIn);
    return undefined;
  },
};
