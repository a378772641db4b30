// In a table written without quoting, a text that starts with a quotation mark seems to open a quoted cell,
// and swallows the lines behind it. These tests tell such lines from one row of several lines.
import { forEachLine, LINE_FEED } from '../../bytes/lines.ts';
import { BACKSLASH, QUOTE, type Syntax } from './scanner.ts';

function withoutLastSpace(bytes: Buffer): Buffer {
  return bytes.subarray(0, bytes.findLastIndex((byte) => byte > 0x20) + 1);
}

/** How many lines there are, and how many of them have a cell for each column if quotes mean nothing. */
function countLines(bytes: Buffer, { delimiter, columnCount }: Syntax): { all: number; fitting: number } {
  const code = delimiter.charCodeAt(0);
  const counts = { all: 0, fitting: 0 };
  forEachLine(bytes, (start, end) => {
    let cellCount = 1;
    for (let at = start; at < end; at++) if (bytes[at] === code) cellCount++;
    counts.all++;
    if (cellCount === columnCount) counts.fitting++;
  });
  return counts;
}

/** Whether the marks that are not escaped fail to pair up, or a pair is followed by more than a delimiter. */
function pairsBadly(row: Buffer, { delimiter, quoting }: Syntax): boolean {
  let isOpen = false;
  for (let at = 0; at < row.length; at++) {
    const next = row[at + 1];
    if (row[at] === QUOTE ? next === QUOTE : row[at] === BACKSLASH && quoting === 'backslash') at++;
    else if (row[at] === QUOTE) {
      isOpen = !isOpen;
      if (!isOpen && next !== undefined && next !== delimiter.charCodeAt(0)) return true;
    }
  }
  return isOpen;
}

/** Whether even marks that pair up well may be only text. Text often holds commas, and hardly ever tabs. */
export function mayLackQuoting({ delimiter, columnCount }: Syntax): boolean {
  return delimiter === '\t' && columnCount !== 1;
}

/** Whether a row of several lines is really several rows. */
export function isSwallowed(row: Buffer, hasStrayQuote: boolean, syntax: Syntax): boolean {
  if (hasStrayQuote && pairsBadly(withoutLastSpace(row), syntax)) return true;
  if (!mayLackQuoting(syntax)) return false;
  const { all, fitting } = countLines(row, syntax);
  return all === fitting;
}

/** For a last row whose quote is never closed: whether the mark was only text. If not, the file was cut inside a cell. */
export function isOnlyText(rest: Buffer, syntax: Syntax): boolean {
  const lines = withoutLastSpace(rest);
  const secondLine = lines.indexOf(LINE_FEED) + 1;
  return secondLine > 0 ? countLines(lines.subarray(secondLine), syntax).fitting > 0 : rest.at(-1) === LINE_FEED;
}
