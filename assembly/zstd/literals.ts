// AssemblyScript. The bytes of a block that no match gives: RFC 8878, 3.1.1.3.1 and 4.2.
import { bitsAt, firstPosition, highestBit, top } from './bits';
import { buildTable, cellAt, readCounts, symbolCount, tableBits } from './fse';
import { COUNTS, check, HUFFMAN_TABLE, LITERALS, MAX_BLOCK, state, WEIGHT_TABLE, WEIGHTS } from './memory';

const RAW = 0;
const RUN = 1;
const WITH_TREE = 2;
const MAX_CODE_BITS = 12;

/** Two states take turns. Returns how many weights there are. */
function readCodedWeights(from: usize, end: usize): i32 {
  const start = readCounts(from, end, 6, 256);
  buildTable(WEIGHT_TABLE, tableBits, COUNTS, symbolCount);
  let position = firstPosition(start, end);
  let current = cellAt(WEIGHT_TABLE, top(bitsAt(start, position), tableBits));
  let other = cellAt(WEIGHT_TABLE, top(bitsAt(start, position - tableBits), tableBits));
  position -= 2 * tableBits;
  check(position >= 0);
  let count = 0;
  while (position >= 0) {
    check(count < 254);
    store<u8>(WEIGHTS + count++, current.value);
    const next = cellAt(WEIGHT_TABLE, current.nextState + top(bitsAt(start, position), current.stateBits));
    position -= current.stateBits;
    current = other;
    other = next;
  }
  store<u8>(WEIGHTS + count, current.value);
  return count + 1;
}

/** Each entry of the table is a code's length, and above that its symbol. Returns where the description ends. */
function readTree(start: usize, end: usize): usize {
  const header = <i32>load<u8>(start);
  const after = start + 1 + (header < 128 ? header : (header - 126) >> 1);
  check(after <= end);
  const count = header < 128 ? readCodedWeights(start + 1, after) : header - 127;
  if (header >= 128)
    for (let index = 0; index < count; index++)
      store<u8>(WEIGHTS + index, (<i32>load<u8>(start + 1 + (index >> 1)) >> (index & 1 ? 0 : 4)) & 15);

  let total = 0;
  for (let index = 0; index < count; index++) {
    const weight = <i32>load<u8>(WEIGHTS + index);
    check(weight <= MAX_CODE_BITS);
    total += (1 << weight) >> 1;
  }
  // The last symbol's weight is what makes the total a power of two.
  const bits = highestBit(total) + 1;
  const rest = (1 << bits) - total;
  check(total > 0 && bits <= MAX_CODE_BITS && popcnt(rest) == 1);
  store<u8>(WEIGHTS + count, highestBit(rest) + 1);

  let entry = HUFFMAN_TABLE;
  for (let weight = 1; weight <= bits; weight++) {
    for (let symbol = 0; symbol <= count; symbol++) {
      if (load<u8>(WEIGHTS + symbol) != weight) continue;
      for (const last = entry + (1 << weight); entry < last; entry += 2)
        store<u16>(entry, (symbol << 8) | (bits + 1 - weight));
    }
  }
  state().huffmanBits = bits;
  return after;
}

@inline function entryFor(bits: u64, shift: u64): u32 {
  return load<u16>(<usize>(bits >> shift) << 1, HUFFMAN_TABLE);
}

/** Decodes four symbols, and returns the position after them. */
@inline function decodeFour(start: usize, position: i32, out: usize, shift: u64): i32 {
  let bits = bitsAt(start, position);
  const first = entryFor(bits, shift);
  const second = entryFor((bits <<= first), shift);
  const third = entryFor((bits <<= second), shift);
  const fourth = entryFor(bits << third, shift);
  store<u32>(out, (first >> 8) | (second & 0xff00) | ((third & 0xff00) << 8) | ((fourth & 0xff00) << 16));
  return position - ((first + second + third + fourth) & 0xff);
}

function finishStream(start: usize, position: i32, out: usize, outEnd: usize): void {
  const shift = <u64>(64 - state().huffmanBits);
  for (; out < outEnd; out++) {
    const entry = entryFor(bitsAt(start, position), shift);
    store<u8>(out, entry >> 8);
    position -= entry & 0xff;
  }
  check(position == 0);
}

/** The streams are read side by side, so that the processor can overlap their look-ups. */
function decodeFourStreams(sizes: usize, end: usize, length: usize): void {
  const a = sizes + 6;
  const b = a + load<u16>(sizes);
  const c = b + load<u16>(sizes, 2);
  const d = c + load<u16>(sizes, 4);
  const quarter = (length + 3) >> 2;
  check(quarter * 3 <= length);
  let inD = firstPosition(d, end);
  let inA = firstPosition(a, b);
  let inB = firstPosition(b, c);
  let inC = firstPosition(c, d);
  const shift = <u64>(64 - state().huffmanBits);
  let out = LITERALS;
  for (const last = LITERALS + length - quarter * 3; out + 4 <= last; out += 4) {
    inA = decodeFour(a, inA, out, shift);
    inB = decodeFour(b, inB, out + quarter, shift);
    inC = decodeFour(c, inC, out + quarter * 2, shift);
    inD = decodeFour(d, inD, out + quarter * 3, shift);
  }
  finishStream(a, inA, out, LITERALS + quarter);
  finishStream(b, inB, out + quarter, LITERALS + quarter * 2);
  finishStream(c, inC, out + quarter * 2, LITERALS + quarter * 3);
  finishStream(d, inD, out + quarter * 3, LITERALS + length);
}

/** Notes in the state where the block's literals are, and returns where their section ends. */
export function readLiterals(section: usize, end: usize): usize {
  const header = load<u64>(section);
  const kind = <i32>header & 3;
  const form = (<i32>header >> 2) & 3;
  const isCoded = kind >= WITH_TREE;
  const isShort = !isCoded && !(form & 1);
  const width = isCoded ? 6 + 4 * max(form, 1) : isShort ? 5 : 8 + 4 * form;
  const mask = (1 << width) - 1;
  const length = <usize>(header >> (isShort ? 3 : 4)) & mask;
  let start = section + (isCoded ? (4 + 2 * width) >> 3 : (4 + width) >> 3);
  const after = start + (isCoded ? <usize>(header >> (4 + width)) & mask : kind == RUN ? 1 : length);
  check(length <= MAX_BLOCK && after <= end);
  state().literals = kind == RAW ? start : LITERALS;
  state().literalsEnd = state().literals + length;
  if (kind == RUN) memory.fill(LITERALS, load<u8>(start), length);
  if (!isCoded) return after;

  if (kind == WITH_TREE) start = readTree(start, after);
  check(state().huffmanBits > 0);
  if (form == 0) finishStream(start, firstPosition(start, after), LITERALS, LITERALS + length);
  else decodeFourStreams(start, after, length);
  return after;
}
