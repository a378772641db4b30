import { finished } from 'node:stream/promises';
import { CsvError, type Options, Parser } from 'csv-parse';
import { parse } from 'csv-parse/sync';
import type { Chunks } from '../../bytes/chunks.ts';
import { MAX_RECORD_BYTES } from '../../bytes/limits.ts';
import { forEachLine, LINE_FEED, tooLongError } from '../../bytes/lines.ts';
import type { Header } from './header.ts';

/** Further delimiters stay in the last cell, so that a row of nothing else cannot fill the memory. */
const MAX_EXTRA_CELLS = 20_000;

/** `cells` is missing for a row that ends inside its quotes. */
type OnRow = (cells: string[] | undefined, offset: number) => void;

function parserOptions({ delimiter, isSpaced, names }: Header): Options {
  return {
    delimiter,
    ltrim: isSpaced,
    ignore_last_delimiters: names.length + MAX_EXTRA_CELLS,
    record_delimiter: ['\r\r\n', '\r\n', '\n'],
    relax_quotes: true,
    relax_column_count: true,
  };
}

/** The rows of a text that may be cut anywhere. */
export function leadingRows(text: string, header: Header): string[][] {
  return parse(text, { ...parserOptions(header), skip_records_with_error: true }).slice(0, -1);
}

function cellsOfLine(line: string, header: Header): string[] {
  try {
    return parse(line, parserOptions(header))[0] ?? [];
  } catch {
    return line.split(header.delimiter);
  }
}

/**
 * Whether a row of several lines is really several rows. In a file written without quoting, a text that
 * starts with a quotation mark swallows the lines behind it, and the parser cannot tell.
 */
function isSwallowed(row: string, { delimiter, names }: Header): boolean {
  const lines = row.split('\n').filter((line) => line.trim() !== '');
  if (delimiter === '\t' && names.length > 1 && lines.every((line) => line.split('\t').length === names.length))
    return true;
  const betweenQuotes = row.trimEnd().replaceAll('""', '').split('"');
  const closesBadly = (outside: string, at: number) =>
    at > 0 && at % 2 === 0 && outside !== '' && !outside.startsWith(delimiter);
  return betweenQuotes.length % 2 === 0 || betweenQuotes.some(closesBadly);
}

/** Parses a table whose chunks start at byte `start` of the file. */
export async function readRows(chunks: Chunks, start: number, header: Header, onRow: OnRow): Promise<void> {
  // The bytes from the start of the row that is being parsed.
  const held: Buffer[] = [];
  let rowStart = 0;
  let fedBytes = 0;
  const takeRow = (end: number) => {
    const bytes = held[0]!.length >= end - rowStart ? held.shift()! : Buffer.concat(held.splice(0));
    held.unshift(bytes.subarray(end - rowStart));
    const row = { bytes: bytes.subarray(0, end - rowStart), offset: start + rowStart };
    rowStart = end;
    return row;
  };
  const readByLine = ({ bytes, offset }: { bytes: Buffer; offset: number }) =>
    forEachLine(bytes, (from, to) => onRow(cellsOfLine(bytes.toString('utf8', from, to), header), offset + from));

  const parser = new Parser({
    ...parserOptions(header),
    on_record(cells: string[], { bytes: end }) {
      const row = takeRow(end);
      const hasLines = row.bytes.subarray(0, -1).includes(LINE_FEED);
      if (hasLines && isSwallowed(row.bytes.toString(), header)) readByLine(row);
      else onRow(cells, row.offset);
      return null;
    },
  });
  const failure = finished(parser.resume()).catch((error) => error);
  for await (const chunk of chunks) {
    held.push(chunk);
    fedBytes += chunk.length;
    if (await new Promise((resolve) => parser.write(chunk, resolve))) throw await failure;
    if (fedBytes - rowStart > MAX_RECORD_BYTES) throw tooLongError('row', start + rowStart);
  }
  parser.end();
  const error = await failure;
  if (!error) return;
  if (!(error instanceof CsvError && error.code === 'CSV_QUOTE_NOT_CLOSED')) throw error;
  const rest = takeRow(fedBytes);
  const lines = rest.bytes.toString().trimEnd().split('\n');
  // Either the file was cut inside a cell, or the quotation mark was only text.
  const isText =
    lines.length > 1
      ? lines.slice(1).some((line) => line.split(header.delimiter).length === header.names.length)
      : rest.bytes.at(-1) === LINE_FEED;
  if (isText) readByLine(rest);
  else onRow(undefined, rest.offset);
}
