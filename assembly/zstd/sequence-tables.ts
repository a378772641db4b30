// AssemblyScript. The three tables by which a block's sequences are coded: RFC 8878, 3.1.1.3.2.
import { buildTable, cellAt, readCounts, symbolCount, tableBits } from './fse';
import { COUNTS, check, LITERAL_LENGTH_TABLE, MATCH_LENGTH_TABLE, OFFSET_TABLE, state } from './memory';

const PREDEFINED = 0;
const ONE_SYMBOL = 1;
const AS_BEFORE = 3;

const LITERAL_LENGTH_COUNTS = memory.data<i16>([
  4, 3, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 3, 2, 1, 1, 1, 1, 1, -1, -1, -1, -1,
]);
const OFFSET_COUNTS = memory.data<i16>([
  1, 1, 1, 1, 1, 1, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1,
]);
const MATCH_LENGTH_COUNTS = memory.data<i16>([
  1, 4, 3, 2, 2, 2, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
  1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1, -1, -1,
]);

/** How many further bits each symbol has. Its values begin where those of the one before it end. */
const LITERAL_LENGTH_EXTRA = memory.data<u8>([
  0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 3, 3, 4, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16,
]);
const OFFSET_EXTRA = memory.data<u8>([
  0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31,
]);
const MATCH_LENGTH_EXTRA = memory.data<u8>([
  0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 3, 3,
  4, 4, 5, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16,
]);

let at: usize = 0;

/** Builds a table of symbols in one of the ways that bring a new one, and returns its bits. */
function readTable(table: usize, mode: i32, end: usize, symbols: i32, maxBits: i32, usual: usize, usualSymbols: i32): i32 {
  if (mode == PREDEFINED) {
    const bits = maxBits - 3;
    buildTable(table, bits, usual, usualSymbols);
    return bits;
  }
  if (mode == ONE_SYMBOL) {
    check(<i32>load<u8>(at) < symbols);
    store<u64>(table, load<u8>(at++));
    return 0;
  }
  at = readCounts(at, end, maxBits, symbols);
  buildTable(table, tableBits, COUNTS, symbolCount);
  return tableBits;
}

/** Puts in place of each cell's symbol the least value that the symbol stands for. */
function giveValues(table: usize, bits: i32, extra: usize, symbols: i32, least: u32): void {
  for (let symbol = 0; symbol < symbols; symbol++) {
    store<u32>(COUNTS + symbol * 4, least);
    least += (<u32>1) << load<u8>(extra + symbol);
  }
  for (let index = 0; index < 1 << bits; index++) {
    const cell = cellAt(table, index);
    cell.extraBits = load<u8>(extra + cell.value);
    cell.value = load<u32>(COUNTS + cell.value * 4);
  }
}

/** Returns where the tables' descriptions end. */
export function readSequenceTables(start: usize, end: usize): usize {
  const modes = <i32>load<u8>(start);
  const now = state();
  check((modes & 3) == 0);
  at = start + 1;
  if (modes >> 6 != AS_BEFORE) {
    now.literalLengthBits = readTable(LITERAL_LENGTH_TABLE, modes >> 6, end, 36, 9, LITERAL_LENGTH_COUNTS, 36);
    giveValues(LITERAL_LENGTH_TABLE, now.literalLengthBits, LITERAL_LENGTH_EXTRA, 36, 0);
  }
  if (((modes >> 4) & 3) != AS_BEFORE) {
    now.offsetBits = readTable(OFFSET_TABLE, (modes >> 4) & 3, end, 32, 8, OFFSET_COUNTS, 29);
    giveValues(OFFSET_TABLE, now.offsetBits, OFFSET_EXTRA, 32, 1);
  }
  if (((modes >> 2) & 3) != AS_BEFORE) {
    now.matchLengthBits = readTable(MATCH_LENGTH_TABLE, (modes >> 2) & 3, end, 53, 9, MATCH_LENGTH_COUNTS, 53);
    giveValues(MATCH_LENGTH_TABLE, now.matchLengthBits, MATCH_LENGTH_EXTRA, 53, 3);
  }
  check((now.literalLengthBits | now.offsetBits | now.matchLengthBits) >= 0);
  return at;
}
