// Turns texts into lines: in lower case, with one separator after each token, so that a plain pair needs no copy.
import {
  CAPITAL, KIND_BITS, LINE_END, LINE_FLAGS, LINE_ROW, LINE_SIZE, LINE_START, NEEDS_RUNTIME, REFOLDED, SPACE,
} from '../../shared/engine/words/codes';
import { SEPARATOR, byteAt, codeAt, entryOf, lengthOf, putValue, within } from './characters';

/** The entry of a character beyond ASCII, or zero if its bytes are not UTF-8. */
@inline function checkedEntry(at: usize, length: u32, end: usize): u32 {
  if (length - 2 > 2 || at + length > end) return 0;
  const following = (0xffffffff >>> (32 - 8 * length)) & 0xc0c0c000;
  if ((load<u32>(at) & following) != (following & 0x80808000)) return 0;
  const code = codeAt(at);
  const shortest: u32 = 1 + u32(code >= 0x80) + u32(code >= 0x800) + u32(code >= 0x10000);
  // A surrogate needs no check, since it is never given an entry.
  return length == shortest && code < 0x110000 ? entryOf(code) : 0;
}

/**
 * Makes a text into this line, at `to`, and gives the line's end. It is at most one byte longer than the text.
 * `replaced` is the flags of the characters to replace. The line's flags say whether the result will do.
 */
export function foldLine(line: usize, at: usize, end: usize, to: usize, replaced: u32): usize {
  store<u32>(line, to, LINE_START * 4);
  let flags: u32 = 0;
  let afterSpace: u32 = 1;
  while (at < end) {
    const lead = byteAt(at);
    if (lead < 0x80) {
      const bytes = v128.load(at);
      const spaces = v128.or(i8x16.eq(bytes, i8x16.splat(0x20)), within(bytes, 0x09, 0x0d));
      v128.store(to, v128.or(v128.or(bytes, spaces), v128.and(within(bytes, 0x41, 0x5a), i8x16.splat(0x20))));
      const spaceBits: u32 = i8x16.bitmask(spaces);
      const secondSpaces = spaceBits & ((spaceBits << 1) | afterSpace);
      const taken = min<u32>(ctz<u32>(secondSpaces | i8x16.bitmask(bytes) | 0x10000), end - at);
      if (taken > 0) afterSpace = (spaceBits >> (taken - 1)) & 1;
      at += max<u32>(taken, 1);
      to += taken;
      continue;
    }
    const length = lengthOf(lead);
    const entry = checkedEntry(at, length, end);
    if (entry == 0) {
      flags = NEEDS_RUNTIME;
      break;
    }
    flags |= entry;
    if ((entry & KIND_BITS) == SPACE) {
      store<u8>(to, SEPARATOR);
      to += afterSpace ^ 1;
      afterSpace = 1;
    } else if (entry & replaced) {
      store<u32>(to, entry >> 8);
      to += (39 - clz<u32>(entry >> 8)) >> 3;
      if (entry >> 8) afterSpace = 0;
    } else {
      store<u32>(to, load<u32>(at));
      to += length;
      afterSpace = 0;
    }
    at += length;
  }
  store<u8>(to, SEPARATOR);
  to += afterSpace ^ 1;
  store<u32>(line, to, LINE_END * 4);
  store<u32>(line, flags & (REFOLDED | NEEDS_RUNTIME), LINE_FLAGS * 4);
  return to;
}

/** Folds a column for plain pairs. */
export function foldLines(texts: usize, count: u32, line: usize, to: usize): void {
  for (const last = texts + count * 12; texts < last; texts += 12, line += LINE_SIZE * 4) {
    store<u32>(line, load<u32>(texts), LINE_ROW * 4);
    to = foldLine(line, load<u32>(texts, 4), load<u32>(texts, 8), to, CAPITAL);
  }
}

/** Writes the column of each two neighbouring tokens, and gives its end. */
export function plainPairs(line: usize, count: u32, to: usize): usize {
  for (const last = line + count * LINE_SIZE * 4; line < last; line += LINE_SIZE * 4) {
    const row = load<u32>(line, LINE_ROW * 4);
    const end: usize = load<u32>(line, LINE_END * 4);
    let second: usize = load<u32>(line, LINE_START * 4);
    let first: usize = 0;
    for (let at = second; at < end; at += 64) {
      let ends = separatorsAt(at) | (separatorsAt(at + 16) << 16);
      if (end - at > 32) ends |= (separatorsAt(at + 32) << 32) | (separatorsAt(at + 48) << 48);
      if (end - at < 64) ends &= (<u64>1 << (end - at)) - 1;
      for (; ends; ends &= ends - 1) {
        const tokenEnd = at + <usize>ctz(ends);
        to = select<usize>(putValue(to, row, first, tokenEnd), to, first != 0);
        first = second;
        second = tokenEnd + 1;
      }
    }
  }
  return to;
}

@inline function separatorsAt(at: usize): u64 {
  return <u64>i8x16.bitmask(i8x16.eq(v128.load(at), i8x16.splat(SEPARATOR)));
}
