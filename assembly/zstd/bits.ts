// AssemblyScript. zstd's bit streams are read from their end. A position is the number of bits still unread.
import { check } from './memory';

@inline export function highestBit(value: u32): i32 {
  return 31 - <i32>clz(value);
}

/** The last byte's highest set bit marks where the stream begins. */
@inline export function firstPosition(start: usize, end: usize): i32 {
  check(end > start && load<u8>(end - 1) != 0);
  return <i32>(end - 1 - start) * 8 + highestBit(load<u8>(end - 1));
}

/** At least the next 56 bits, the first of them highest. */
@inline export function bitsAt(start: usize, position: i32): u64 {
  return load<u64>(start + <usize>((position >> 3) - 7)) << <u64>(8 - (position & 7));
}

/** The highest `count` bits. It is shifted twice because `count` may be 0. */
@inline export function top(bits: u64, count: i32): u32 {
  return <u32>((bits >> 1) >> <u64>(count ^ 63));
}
