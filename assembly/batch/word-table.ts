// A set of words, each with some flags. The first 16 bytes hold the number of slots less one, a power of two less one.
// A slot has a word's first eight bytes, its address, and its length above eight bits of flags.

@inline function headOf(start: usize, length: u32): u64 {
  return load<u64>(start) & (<u64>-1 >> (64 - 8 * min<u32>(length, 8)));
}

/** The word's slot, or the empty one where it would go. */
@inline function slotOf(table: usize, start: usize, length: u32): usize {
  const head = headOf(start, length);
  const tail = select<u64>(load<u64>(start + length - 8), 0, length > 8);
  for (let index = <u32>(((head ^ rotl<u64>(tail, 29)) * 0x9e3779b97f4a7c15) >> 40); ; index++) {
    const slot = table + 16 + ((index & load<u32>(table)) << 4);
    const slotLength = load<u32>(slot, 12) >> 8;
    // One test for both usual ends, since no processor can guess whether a word is in the set.
    if (!(u32(slotLength == 0) | (u32(load<u64>(slot) == head) & u32(slotLength == length)))) continue;
    if (slotLength <= 8 || memory.compare(load<u32>(slot, 8), start, length) == 0) return slot;
  }
  return unreachable();
}

/** The word is not empty, and its bytes stay where they are. */
export function addWord(table: usize, start: usize, end: usize, flags: u32): void {
  const length = <u32>(end - start);
  const slot = slotOf(table, start, length);
  store<u64>(slot, headOf(start, length));
  store<u32>(slot, start, 8);
  store<u32>(slot, load<u32>(slot, 12) | (length << 8) | flags, 12);
}

/** Zero for a word that is not in the set. */
@inline export function flagsOfWord(table: usize, start: usize, end: usize): u32 {
  return load<u8>(slotOf(table, start, <u32>(end - start)), 12);
}
