// AssemblyScript. A sequence is some literals and then a match, a copy of earlier output: RFC 8878, 3.1.1.3.2 to 3.1.1.5.
import { bitsAt, firstPosition, top } from './bits';
import { cellAt } from './fse';
import { check, LITERAL_LENGTH_TABLE, MATCH_LENGTH_TABLE, MAX_BLOCK, OFFSET_TABLE, state } from './memory';
import { readSequenceTables } from './sequence-tables';

/** `from` must be at least 16 bytes before `to`, or after it. */
@inline export function copy(to: usize, from: usize, length: usize): void {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
  for (let done: usize = 32; done < length; done += 32) {
    v128.store(to + done, v128.load(from + done));
    v128.store(to + done, v128.load(from + done, 16), 16);
  }
}

/** For a match that overlaps its own copy closely, or that starts before the output last went back to `ring`. */
function copyRareMatch(to: usize, offset: usize, length: usize, ring: usize): void {
  const end = to + length;
  if (offset > to - ring) {
    const before = offset - (to - ring);
    copy(to, state().wrapEnd - before, min(before, length));
    to += min(before, length);
  }
  if (to == end) return;
  if (offset >= 16) copy(to, to - offset, end - to);
  else for (; to < end; to++) store<u8>(to, load<u8>(to - offset));
}

function runSequences(start: usize, end: usize, count: i32, ring: usize): usize {
  const now = state();
  let position = firstPosition(start, end);
  let bits = bitsAt(start, position);
  let literalCell = cellAt(LITERAL_LENGTH_TABLE, top(bits, now.literalLengthBits));
  let offsetCell = cellAt(OFFSET_TABLE, top((bits <<= now.literalLengthBits), now.offsetBits));
  let matchCell = cellAt(MATCH_LENGTH_TABLE, top(bits << now.offsetBits, now.matchLengthBits));
  position -= now.literalLengthBits + now.offsetBits + now.matchLengthBits;

  let out = now.position;
  let literals = now.literals;
  let offset = now.recent0;
  const outEnd = out + MAX_BLOCK;
  // This wraps around below 0, and subtracting it wraps back.
  const oldest = out - now.history;
  while (true) {
    bits = bitsAt(start, position);
    const offsetBits = <i32>offsetCell.extraBits;
    const matchBits = <i32>matchCell.extraBits;
    const code = <usize>(offsetCell.value + top(bits, offsetBits));
    const matchLength = <usize>(matchCell.value + top(bits << offsetBits, matchBits));
    position -= offsetBits + matchBits;
    bits = bitsAt(start, position);
    const literalBits = <i32>literalCell.extraBits;
    const literalLength = <usize>(literalCell.value + top(bits, literalBits));
    position -= literalBits;

    // The codes 1 to 3 name one of the latest offsets, and without literals the one after that.
    const recent = code - <usize>(literalLength != 0);
    if (recent != 0) {
      const previous = offset;
      if (code > 3) offset = code - 3;
      else offset = recent == 1 ? now.recent1 : recent == 2 ? now.recent2 : previous - 1;
      if (recent != 1) now.recent2 = now.recent1;
      now.recent1 = previous;
    }

    check(out + literalLength + matchLength <= outEnd && literals + literalLength <= now.literalsEnd);
    v128.store(out, v128.load(literals));
    if (literalLength > 16) copy(out + 16, literals + 16, literalLength - 16);
    literals += literalLength;
    out += literalLength;
    check(offset - 1 < out - oldest);
    if (offset >= 16 && offset <= out - ring) copy(out, out - offset, matchLength);
    else copyRareMatch(out, offset, matchLength, ring);
    out += matchLength;
    if (--count == 0) break;

    const forLiteral = <i32>literalCell.stateBits;
    const forMatch = <i32>matchCell.stateBits;
    const forOffset = <i32>offsetCell.stateBits;
    literalCell = cellAt(LITERAL_LENGTH_TABLE, literalCell.nextState + top((bits <<= literalBits), forLiteral));
    matchCell = cellAt(MATCH_LENGTH_TABLE, matchCell.nextState + top((bits <<= forLiteral), forMatch));
    offsetCell = cellAt(OFFSET_TABLE, offsetCell.nextState + top(bits << forMatch, forOffset));
    position -= forLiteral + forMatch + forOffset;
  }
  check(position == 0);
  now.recent0 = offset;
  now.literals = literals;
  return out;
}

/** Writes a block's output, given its literals and its last section. Returns where the output ends. */
export function writeBlock(section: usize, end: usize, ring: usize): usize {
  const now = state();
  const first = <i32>load<u8>(section);
  let count = first;
  if (first == 255) count = <i32>load<u16>(section, 1) + 0x7f00;
  else if (first >= 128) count = ((first - 128) << 8) + load<u8>(section, 1);
  const tables = section + (first == 255 ? 3 : first >= 128 ? 2 : 1);
  check(count > 0 ? tables < end : tables == end);
  const out = count > 0 ? runSequences(readSequenceTables(tables, end), end, count, ring) : now.position;
  const rest = now.literalsEnd - now.literals;
  check(out + rest <= now.position + MAX_BLOCK);
  copy(out, now.literals, rest);
  return out + rest;
}
