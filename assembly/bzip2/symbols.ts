// AssemblyScript. Undoes a block's Huffman, run and move-to-front coding, which leaves its bytes in sorted order.
import { BYTE_COUNTS, CODE_LENGTHS, CODES, check, INPUT, MAX_LENGTH, RECENT, SELECTORS, TEXT } from './memory';

const MAX_CODE_BITS = 20;
const QUICK_BITS = 10;
const SYMBOLS_PER_SELECTOR = 50;

// The parts of one of the six codes. A quick entry is a symbol above five bits of length, or 0 for a longer code.
const CODE_BYTES = 4096;
const LIMITS = 2 << QUICK_BITS;
const FIRST_INDEXES = LIMITS + 128;
const SORTED = FIRST_INDEXES + 128;

/** In bits from the start of the input. */
export let position: u32 = 0;
let endPosition: u32 = 0;

export function startReading(from: u32, end: u32): void {
  position = from;
  endPosition = end;
}

/** At least the next 25 bits, the first of them highest. */
@inline function bitsAt(at: u32): u32 {
  return bswap<u32>(load<u32>(at >> 3, INPUT)) << (at & 7);
}

export function take(count: u32): u32 {
  const value = bitsAt(position) >> (32 - count);
  position += count;
  check(position <= endPosition);
  return value;
}

/** Takes the byte at `index` of the list to its front. */
@inline function moveToFront(index: u32): u8 {
  const byte = load<u8>(index, RECENT);
  let at = index;
  for (; at >= 16; at -= 16) v128.store(at, v128.load(at, RECENT - 16), RECENT - 15);
  const places = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  const moved = i8x16.swizzle(v128.load(RECENT), i8x16.add(places, i8x16.le_s(places, i8x16.splat(<i8>at))));
  v128.store(RECENT, i8x16.replace_lane(moved, 0, byte));
  return byte;
}

function readSelectors(codes: u32): u32 {
  const count = take(15);
  for (let code: u32 = 0; code < codes; code++) store<u8>(RECENT + code, code);
  for (let selector: u32 = 0; selector < count; selector++) {
    let index: u32 = 0;
    while (take(1)) check(++index < codes);
    store<u8>(SELECTORS + selector, moveToFront(index));
  }
  return count;
}

function readCode(code: usize, symbols: u32): void {
  for (let symbol: u32 = 0, length = take(5); symbol < symbols; symbol++) {
    while (true) {
      check(length >= 1 && length <= <u32>MAX_CODE_BITS);
      if (!take(1)) break;
      length += take(1) ? -1 : 1;
    }
    store<u8>(CODE_LENGTHS + symbol, length);
  }
  memory.fill(code, 0, LIMITS);
  let next: u32 = 0;
  for (let length = 1, index: u32 = 0; length <= MAX_CODE_BITS; length++, next <<= 1) {
    store<u32>(code + length * 4, index - next, FIRST_INDEXES);
    for (let symbol: u32 = 0; symbol < symbols; symbol++) {
      if (load<u8>(CODE_LENGTHS + symbol) != length) continue;
      store<u16>(code + index++ * 2, symbol, SORTED);
      const spare = QUICK_BITS - length;
      // Lengths that give out more codes than there are do no harm in a code that is never selected.
      if (spare >= 0 && next >> length == 0)
        for (let entry = next << spare; entry < (next + 1) << spare; entry++)
          store<u16>(code + entry * 2, (symbol << 5) | length);
      next++;
    }
    store<u32>(code + length * 4, next, LIMITS);
  }
}

function longEntry(code: usize, bits: u32): u32 {
  let length = QUICK_BITS + 1;
  while (bits >> (32 - length) >= load<u32>(code + length * 4, LIMITS)) check(++length <= MAX_CODE_BITS);
  const index = (bits >> (32 - length)) + load<u32>(code + length * 4, FIRST_INDEXES);
  return (<u32>load<u16>(code + index * 2, SORTED) << 5) | length;
}

function decodeSymbols(selectors: u32, lastSymbol: u32): u32 {
  let at = position;
  let length: u32 = 0;
  let byte = load<u8>(RECENT);
  // The symbols 0 and 1 are the digits of a run's length, the lowest first.
  let digit: u32 = 1;
  for (let selector: u32 = 0; selector < selectors; selector++) {
    check(at <= endPosition);
    const code = CODES + <usize>load<u8>(SELECTORS + selector) * CODE_BYTES;
    for (let left = SYMBOLS_PER_SELECTOR; left > 0; left--) {
      const bits = bitsAt(at);
      let entry = <u32>load<u16>(code + (bits >> (32 - QUICK_BITS)) * 2);
      if (entry == 0) entry = longEntry(code, bits);
      at += entry & 31;
      const symbol = entry >> 5;
      let count: u32 = 1;
      if (symbol < 2) {
        count = digit << symbol;
        digit <<= 1;
      } else if (symbol == lastSymbol) {
        check(at <= endPosition);
        position = at;
        return length;
      } else {
        byte = moveToFront(symbol - 1);
        digit = 1;
      }
      check(length + count <= MAX_LENGTH);
      const copies = i8x16.splat(byte);
      v128.store(length, copies, TEXT);
      for (let done: u32 = 16; done < count; done += 16) v128.store(length + done, copies, TEXT);
      store<u32>(<usize>byte * 4, load<u32>(<usize>byte * 4, BYTE_COUNTS) + count, BYTE_COUNTS);
      length += count;
    }
  }
  return unreachable();
}

/** Reads a block from its list of bytes on, into `TEXT` and `BYTE_COUNTS`. Returns its length. */
export function readSymbols(): u32 {
  const used = RECENT + 256;
  let usedCount: u32 = 0;
  const rows = take(16);
  for (let row = 0; row < 16; row++) {
    const columns = rows & (0x8000 >> row) ? take(16) : 0;
    for (let column = 0; column < 16; column++)
      if (columns & (0x8000 >> column)) store<u8>(used + usedCount++, row * 16 + column);
  }
  const codes = take(3);
  check(usedCount > 0 && codes >= 2 && codes <= 6);
  const selectors = readSelectors(codes);
  for (let code: u32 = 0; code < codes; code++) readCode(CODES + code * CODE_BYTES, usedCount + 2);
  memory.copy(RECENT, used, usedCount);
  memory.fill(BYTE_COUNTS, 0, 1024);
  return decodeSymbols(selectors, usedCount + 1);
}
