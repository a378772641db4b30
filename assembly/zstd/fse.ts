// AssemblyScript. The tables of finite state entropy coding: RFC 8878, 4.1.
import { highestBit } from './bits';
import { COUNTS, check, SYMBOLS } from './memory';

/** One state of a table. It stands for `value` plus a number of `extraBits`. */
@unmanaged export class Cell {
  value: u32;
  /** The next state is this plus a number of `stateBits`. */
  nextState: u16;
  extraBits: u8;
  stateBits: u8;
}

@inline export function cellAt(table: usize, index: u32): Cell {
  return changetype<Cell>(table + (index << 3));
}

/** What `readCounts` found besides the counts. */
export let tableBits: i32 = 0;
export let symbolCount: i32 = 0;

@inline function forwardBits(start: usize, position: i32): i32 {
  return <i32>(load<u32>(start + (position >> 3)) >> (position & 7));
}

/** Reads how many states each symbol has into `COUNTS`, and returns where the description ends. */
export function readCounts(start: usize, end: usize, maxBits: i32, maxSymbols: i32): usize {
  tableBits = (forwardBits(start, 0) & 15) + 5;
  check(tableBits <= maxBits);
  memory.fill(COUNTS, 0, maxSymbols * 2);
  let position = 4;
  let symbol = 0;
  for (let left = 1 << tableBits; left > 0; ) {
    check(symbol < maxSymbols);
    // The smaller numbers take a bit less.
    const width = highestBit(left + 1);
    const shortNumbers = (2 << width) - 2 - left;
    let number = forwardBits(start, position) & ((2 << width) - 1);
    const lower = number & ((1 << width) - 1);
    if (lower < shortNumbers) number = lower;
    else {
      if (number != lower) number -= shortNumbers;
      position++;
    }
    position += width;
    store<i16>(COUNTS + symbol++ * 2, number - 1);
    left -= abs(number - 1);
    for (let zeros = number == 1 ? 3 : 0; zeros == 3; position += 2) {
      zeros = forwardBits(start, position) & 3;
      symbol += zeros;
      check(symbol < maxSymbols);
    }
  }
  symbolCount = symbol;
  const after = start + ((position + 7) >> 3);
  check(after <= end);
  return after;
}

/** Fills a table from counts, where -1 is a symbol too rare for a whole state. Each cell's value is its symbol. */
export function buildTable(table: usize, bits: i32, counts: usize, symbols: i32): void {
  const size = 1 << bits;
  const uses = COUNTS + 512;
  let common = size;
  for (let symbol = 0; symbol < symbols; symbol++) {
    const count = <i32>load<i16>(counts + symbol * 2);
    store<u16>(uses + symbol * 2, abs(count));
    if (count < 0) store<u8>(SYMBOLS + --common, symbol);
  }
  const step = (size >> 1) + (size >> 3) + 3;
  for (let symbol = 0, index = 0; symbol < symbols; symbol++) {
    for (let left = <i32>load<i16>(counts + symbol * 2); left > 0; left--) {
      store<u8>(SYMBOLS + index, symbol);
      do index = (index + step) & (size - 1);
      while (index >= common);
    }
  }
  for (let index = 0; index < size; index++) {
    const symbol = <u32>load<u8>(SYMBOLS + index);
    const use = <i32>load<u16>(uses + symbol * 2);
    store<u16>(uses + symbol * 2, use + 1);
    const stateBits = bits - highestBit(use);
    const cell = cellAt(table, index);
    cell.value = symbol;
    cell.stateBits = <u8>stateBits;
    cell.nextState = <u16>((use << stateBits) - size);
  }
}
