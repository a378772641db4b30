// AssemblyScript. A table of short texts, in which each takes the place of the last one with the same hash.
import { hash } from './text';

// Keep this equal to the one in shared/text/memo.ts. A slot is the text's length plus one, and then its bytes.
const SLOT_BYTES: u32 = 64;

@inline function areEqual(a: usize, b: usize, length: usize): bool {
  for (let at: usize = 0; at < length; at += 16) {
    const different = i8x16.bitmask(i8x16.ne(v128.load(a + at), v128.load(b + at)));
    if (different) return at + ctz(different) >= length;
  }
  return true;
}

/** The number of the text's slot, inverted if the text had to be put there. `slotCount` is a power of two. */
export function claimSlot(at: usize, end: usize, table: usize, slotCount: u32): i32 {
  const length = end - at;
  const slot = hash(at, end, 0) & (slotCount - 1);
  const entry = table + slot * SLOT_BYTES;
  if (load<u8>(entry) === length + 1 && areEqual(entry + 1, at, length)) return slot;
  store<u8>(entry, length + 1);
  for (let index: usize = 0; index < length; index++) store<u8>(entry + 1 + index, load<u8>(at + index));
  return ~slot;
}
