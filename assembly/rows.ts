// AssemblyScript. Finds where the cells of a CSV row start, and undoes their quoting. All ranges exclude their end.

const QUOTE: u32 = 0x22;
const BACKSLASH: u32 = 0x5c;
const LINE_FEED: u32 = 0x0a;
const CARRIAGE_RETURN: u32 = 0x0d;

// Keep these two lists equal to those in shared/formats/delimited/scanner.ts.
const QUOTING_NONE = 0;
const QUOTING_BACKSLASH = 2;

const HAS_LINES = 1;
const HAS_STRAY_QUOTE = 2;
const HAS_ESCAPES = 4;

/** More than a header that fits in a file's head can have, together with the extra cells that are told apart. */
const MAX_CELLS = 100_000;

/** Words: the row's count of cells, its marks, where each cell starts, and where one more would. */
export const ROW = memory.data((MAX_CELLS + 3) * 4, 16);

let delimiter: u32 = 0;
let isSpaced = false;
let quoting = 0;
let maxCells = 0;
let marks = 0;

export function setSyntax(newDelimiter: u32, newIsSpaced: bool, newQuoting: i32, newMaxCells: i32): void {
  delimiter = newDelimiter;
  isSpaced = newIsSpaced;
  quoting = newQuoting;
  maxCells = min(newMaxCells, MAX_CELLS);
}

@inline function stopsIn16(at: usize, third: v128): u64 {
  const bytes = v128.load(at);
  const quoteOrFeed = v128.or(i8x16.eq(bytes, i8x16.splat(<i8>QUOTE)), i8x16.eq(bytes, i8x16.splat(<i8>LINE_FEED)));
  return <u64>i8x16.bitmask(v128.or(quoteOrFeed, i8x16.eq(bytes, third)));
}

/** A bit for each quote, line feed or `third` among the next 64 bytes. */
@inline function stopsIn(at: usize, end: usize, third: v128): u64 {
  const low = stopsIn16(at, third) | (stopsIn16(at + 16, third) << 16);
  const stops = low | (stopsIn16(at + 32, third) << 32) | (stopsIn16(at + 48, third) << 48);
  return end - at < 64 ? stops & ((<u64>1 << <u64>(end - at)) - 1) : stops;
}

/** The address after a cell's closing quote, or 0. `at` is inside the quotes. */
function afterQuotes(at: usize, end: usize): usize {
  const escape = i8x16.splat(<i8>(quoting === QUOTING_BACKSLASH ? BACKSLASH : QUOTE));
  while (at < end) {
    const stops = stopsIn(at, end, escape);
    at += <usize>ctz(stops);
    if (!stops) continue;
    const byte = <u32>load<u8>(at++);
    const next = at < end ? <u32>load<u8>(at) : 0;
    if (byte === LINE_FEED) marks |= HAS_LINES;
    else if (next === QUOTE || (byte === BACKSLASH && next === BACKSLASH)) {
      marks |= HAS_ESCAPES;
      at++;
    } else if (byte === QUOTE) return at;
  }
  return 0;
}

@inline function endsCell(at: usize, end: usize): bool {
  if (at === end || load<u8>(at) === delimiter) return true;
  if (load<u8>(at) === CARRIAGE_RETURN) at += load<u8>(at + 1) === CARRIAGE_RETURN ? 2 : 1;
  return at < end && load<u8>(at) === LINE_FEED;
}

/** The length of the white space character at this address, as JavaScript's `trim` knows them, or 0. */
function spaceLength(at: usize): usize {
  const bytes = bswap(load<u32>(at)) >> 8;
  const first = bytes >> 16;
  if (first === 0x20 || first - 0x09 <= 4) return 1;
  if (bytes >> 8 === 0xc2a0) return 2;
  if (bytes - 0xe28080 <= 10 || bytes - 0xe280a8 <= 1 || bytes === 0xe280af || bytes === 0xe2819f) return 3;
  return bytes === 0xe19a80 || bytes === 0xe38080 || bytes === 0xefbbbf ? 3 : 0;
}

export function afterSpace(at: usize, end: usize): usize {
  while (at < end && spaceLength(at)) at += spaceLength(at);
  return min(at, end);
}

/** Gives the address after the row and its line end, or 0 if the bytes end inside quotes. */
export function scanRow(at: usize, end: usize, startsInQuotes: bool): usize {
  const delimiters = i8x16.splat(<i8>delimiter);
  const start = at;
  let count = 1;
  // Only a cell's first quote can open it. After that one this is 0.
  let cellStart = startsInQuotes ? 0 : at;
  let contentEnd = end;
  let rowEnd = end;
  marks = 0;
  store<u32>(ROW, start, 8);
  if (startsInQuotes) at = afterQuotes(at, end);
  while (at && at < contentEnd) {
    const base = at;
    at += 64;
    for (let stops = stopsIn(base, end, delimiters); stops; stops &= stops - 1) {
      const stop = base + <usize>ctz(stops);
      const byte = <u32>load<u8>(stop);
      if (byte === delimiter) {
        cellStart = stop + 1;
        if (count < maxCells) store<u32>(ROW + (count++ << 2), cellStart, 8);
      } else if (byte === LINE_FEED) {
        rowEnd = stop + 1;
        contentEnd = stop;
        if (contentEnd > start && load<u8>(contentEnd - 1) === CARRIAGE_RETURN) contentEnd--;
        if (contentEnd > start && load<u8>(contentEnd - 1) === CARRIAGE_RETURN) contentEnd--;
        break;
      } else if (quoting !== QUOTING_NONE) {
        const opens = stop === cellStart || (isSpaced && cellStart !== 0 && afterSpace(cellStart, stop) === stop);
        cellStart = 0;
        if (opens) at = afterQuotes(stop + 1, end);
        if (!opens || (at && !endsCell(at, end))) marks |= HAS_STRAY_QUOTE;
        if (opens) break;
      }
    }
  }
  store<u32>(ROW, count);
  store<u32>(ROW, marks, 4);
  store<u32>(ROW + (count << 2), contentEnd + 1, 8);
  return at ? rowEnd : 0;
}

/**
 * Writes the text of a cell that starts with a quotation mark, and gives its end.
 * If more follows the closing mark, both marks are text.
 */
export function unquote(at: usize, end: usize, out: usize): usize {
  const escape = i8x16.splat(<i8>(quoting === QUOTING_BACKSLASH ? BACKSLASH : QUOTE));
  let to = out;
  for (at++; at < end; ) {
    const bytes = v128.load(at);
    v128.store(to, bytes);
    const stops = i8x16.bitmask(v128.or(i8x16.eq(bytes, i8x16.splat(<i8>QUOTE)), i8x16.eq(bytes, escape)));
    const plain = min(<usize>ctz(stops | 0x10000), end - at);
    at += plain;
    to += plain;
    if (!stops || at === end) continue;
    const byte = <u32>load<u8>(at);
    const next = at + 1 < end ? <u32>load<u8>(at + 1) : 0;
    if (next === QUOTE || (byte === BACKSLASH && next === BACKSLASH)) at++;
    else if (byte === QUOTE) break;
    store<u8>(to++, load<u8>(at++));
  }
  if (at + 1 >= end) return to;
  memory.copy(out + 1, out, to - out);
  store<u8>(out, QUOTE);
  memory.copy(to + 1, at, end - at);
  return to + 1 + end - at;
}

// What follows is about the row that was scanned last.

@inline export function cellCount(): i32 {
  return load<i32>(ROW);
}

/** Whether it is surely one row, and in this way of quoting. */
@inline export function isRegular(maySpanLines: bool): bool {
  return !(marks & (maySpanLines ? HAS_STRAY_QUOTE : HAS_STRAY_QUOTE | HAS_LINES));
}

@inline export function startOf(column: i32): usize {
  return load<usize>(ROW + (column << 2), 8);
}

/** Past an opening quote, or 0 if the cell has none. */
@inline export function firstByteOf(column: i32): u32 {
  const start = startOf(column) + usize(load<u8>(startOf(column)) === QUOTE);
  return start < startOf(column + 1) - 1 ? load<u8>(start) : 0;
}

export let textEnd: usize = 0;

/** Where the text of a regular row's cell starts. `textEnd` has its end. With `out`, its escapes are undone there. */
@inline export function textOf(column: i32, out: usize): usize {
  const start = startOf(column);
  const end = startOf(column + 1) - 1;
  const quotes = usize(start < end) & usize(load<u8>(start) === QUOTE) & usize(quoting !== QUOTING_NONE);
  const isEscaped = out && quotes && marks & HAS_ESCAPES;
  textEnd = isEscaped ? unquote(start, end, out) : end - quotes;
  return isEscaped ? out : start + quotes;
}
