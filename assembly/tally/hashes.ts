// Counts hashes in an open table, for `shared/tally/hash-counts.ts`. The memory starts with a double for each slot's
// hash, and then has one for each slot's count. A count of 0 marks a free slot.

/** The slot that the hash has, or would get. `slots` is a power of two. */
export function slotOf(hash: f64, slots: usize): usize {
  let slot = <usize>(<i64>hash) & (slots - 1);
  while (load<f64>((slots + slot) * 8) !== 0 && load<f64>(slot * 8) !== hash) slot = (slot + 1) & (slots - 1);
  return slot;
}

/** Counts the hashes in `[at, end)` that are at most `greatest`, and says how many of them are new. */
export function countHashes(at: usize, end: usize, greatest: f64, slots: usize): i32 {
  let added = 0;
  for (; at < end; at += 8) {
    const hash = load<f64>(at);
    if (hash > greatest) continue;
    const slot = slotOf(hash, slots);
    const count = load<f64>((slots + slot) * 8);
    added += i32(count === 0);
    store<f64>(slot * 8, hash);
    store<f64>((slots + slot) * 8, count + 1);
  }
  return added;
}
