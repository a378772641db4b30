// AssemblyScript. The columns and names of a GDELT row. All ranges exclude their end, and may be read 64 bytes past it.

const TAB = 0x09;
const LINE_FEED = 0x0a;
const COMMA = 0x2c;
const SEMICOLON = 0x3b;

@inline function lowBytesIn(bytes: v128): u64 {
  return <u64>i8x16.bitmask(i8x16.eq(i8x16.min_u(bytes, i8x16.splat(<i8>LINE_FEED)), bytes));
}

/**
 * Gives the number of columns in the line at `at`, whose line feed comes before `end`. The word at `bounds` gets the line's
 * end, and the next `maxTabs` get its tabs. A row is mostly long columns, which `scanRow` passes at a third of this speed.
 */
export function findTabs(at: usize, end: usize, bounds: usize, maxTabs: u32): u32 {
  let columns: u32 = 1;
  for (; at < end; at += 64) {
    const first = v128.load(at);
    const second = v128.load(at, 16);
    const third = v128.load(at, 32);
    const fourth = v128.load(at, 48);
    if (!lowBytesIn(i8x16.min_u(i8x16.min_u(first, second), i8x16.min_u(third, fourth)))) continue;
    let stops = lowBytesIn(first) | (lowBytesIn(second) << 16) | (lowBytesIn(third) << 32) | (lowBytesIn(fourth) << 48);
    for (; stops; stops &= stops - 1) {
      const stop = at + <usize>ctz(stops);
      const byte = <i32>load<u8>(stop);
      if (byte === LINE_FEED) {
        store<usize>(bounds, stop);
        return columns;
      }
      if (byte === TAB && columns++ <= maxTabs) store<usize>(bounds + (columns - 1) * 4, stop);
    }
  }
  return 0;
}

/** Lists where each name of `Name,offset;Name,offset` starts and ends, and gives the list's end. A name may hold commas. */
export function listNames(at: usize, end: usize, to: usize): usize {
  while (at < end) {
    const start = at;
    let comma: usize = 0;
    for (let length: usize = 16; length === 16; at += length) {
      const bytes = v128.load(at);
      length = min(<usize>ctz(i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(<i8>SEMICOLON))) | 0x10000), end - at);
      const commas = i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(<i8>COMMA))) & ((1 << <i32>length) - 1);
      comma = select<usize>(at + 31 - clz(commas), comma, commas);
    }
    const nameEnd = comma ? comma : at;
    store<usize>(to, start);
    store<usize>(to, nameEnd, 4);
    if (nameEnd > start) to += 8;
    at++;
  }
  return to;
}
