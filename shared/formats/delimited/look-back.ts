import { MAX_RECORD_BYTES } from '../../bytes/limits.ts';
import { type LineBlock, tooLongError } from '../../bytes/lines.ts';
import { KIB, MIB } from '../../text/quantities.ts';
import { rowScanner, type Syntax } from './scanner.ts';

const FIRST_STEP_BYTES = 16 * KIB;
const MAX_STEP_BYTES = 16 * MIB;

/** The lines that start in `[start, end)` of a file, in UTF-8. */
export type LinesIn = (start: number, end: number) => AsyncIterable<LineBlock>;

/** One way of reading a stretch of lines. */
class Reading {
  hasRowEnd = false;

  constructor(public isInQuotes: boolean) {}

  /** Goes on through the block that the scanner holds. */
  advance(length: number): void {
    const scanner = rowScanner();
    for (let at = 0; at >= 0 && at < length; ) {
      at = scanner.scan(at, length, this.isInQuotes);
      this.isInQuotes = at < 0;
      this.hasRowEnd ||= at >= 0;
    }
  }
}

/**
 * Whether the first line that starts at or after `position` is inside a quoted cell. The answer is never a guess.
 *
 * Every line starts either a row or inside quotes. So the lines before `position` are read in both ways, and if both
 * end alike, that end is certain. One quoted text is usually enough. Otherwise the search goes further back, at most
 * to `tableStart`, where a row is known to start.
 */
export async function isInQuotesAt(
  position: number,
  tableStart: number,
  linesIn: LinesIn,
  syntax: Syntax,
): Promise<boolean> {
  // The answer if the line at `end` starts a row, and if it starts inside quotes.
  let ifOutside = false;
  let ifInside = true;
  let bytesInQuotes = 0;
  let stepBytes = FIRST_STEP_BYTES;
  // A row that passes the limit fails the mapper that holds its start, so no other has to reckon with one.
  for (let end = position; end > tableStart && ifOutside !== ifInside && bytesInQuotes <= MAX_RECORD_BYTES + 1; ) {
    const start = Math.max(tableStart, end - stepBytes);
    const [outside, inside] = [new Reading(false), new Reading(true)];
    for await (const { bytes, offset, isTooLong } of linesIn(start, end)) {
      if (isTooLong) throw tooLongError('row', offset);
      rowScanner().load(bytes, syntax);
      outside.advance(bytes.length);
      inside.advance(bytes.length);
      bytesInQuotes += bytes.length;
    }
    if (inside.hasRowEnd) bytesInQuotes = 0;
    const answerOf = ({ isInQuotes }: Reading): boolean => (isInQuotes ? ifInside : ifOutside);
    [ifOutside, ifInside] = [answerOf(outside), answerOf(inside)];
    end = start;
    stepBytes = Math.min(MAX_STEP_BYTES, stepBytes * 4);
  }
  return ifOutside;
}
