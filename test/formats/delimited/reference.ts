// What the row scanner must agree with: csv-parse for the grammar, and the rules for stray quotes on plain strings.
import { parse } from 'csv-parse/sync';
import { forEachLine } from '../../../shared/bytes/lines.ts';

function parserOptions({ delimiter, isSpaced, quoting }) {
  return {
    delimiter,
    ltrim: isSpaced,
    escape: quoting === 'backslash' ? '\\' : '"',
    record_delimiter: ['\r\r\n', '\r\n', '\n'],
    relax_quotes: true,
    relax_column_count: true,
  };
}

function cellsOfLine(line, syntax) {
  try {
    return parse(line, parserOptions(syntax))[0] ?? [''];
  } catch {
    return line.split(syntax.delimiter);
  }
}

function isSwallowed(row, { delimiter, columnCount, quoting }) {
  const lines = row.split('\n').filter((line) => /[^ \t\r]/.test(line));
  if (delimiter === '\t' && columnCount > 1 && lines.every((line) => line.split('\t').length === columnCount))
    return true;
  const escapes = quoting === 'backslash' ? /\\.|""/gs : /""/g;
  const betweenQuotes = row
    .replace(/[ \t\r\n]+$/, '')
    .replace(escapes, '')
    .split('"');
  const closesBadly = (outside, at) => at > 0 && at % 2 === 0 && outside !== '' && !outside.startsWith(delimiter);
  return betweenQuotes.length % 2 === 0 || betweenQuotes.some(closesBadly);
}

/** Each row as `[offset, cells]`, without cells if the text ends inside its quotes. */
export function referenceRows(text, syntax) {
  const bytes = Buffer.from(text);
  const rows = [];
  let start = 0;
  const readByLine = (row) =>
    forEachLine(row, (from, to) => rows.push([start + from, cellsOfLine(row.toString('utf8', from, to), syntax)]));
  const on_record = (cells, { bytes: end }) => {
    const row = bytes.subarray(start, end);
    if (row.subarray(0, -1).includes('\n') && isSwallowed(row.toString(), syntax)) readByLine(row);
    else rows.push([start, cells]);
    start = end;
    return null;
  };
  try {
    parse(bytes, { ...parserOptions(syntax), on_record });
  } catch (error) {
    if (error.code !== 'CSV_QUOTE_NOT_CLOSED') throw error;
    const rest = bytes.subarray(start);
    const [, ...later] = rest
      .toString()
      .replace(/[ \t\r\n]+$/, '')
      .split('\n');
    const fits = (line) => /[^ \t\r]/.test(line) && line.split(syntax.delimiter).length === syntax.columnCount;
    if (later.length > 0 ? later.some(fits) : text.endsWith('\n')) readByLine(rest);
    else rows.push([start, undefined]);
  }
  return rows;
}
