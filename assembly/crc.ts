// AssemblyScript. Shortens data without changing its CRC-32. That checksum is a remainder of polynomials, and
// x^300 + x^155 + x^117 + x^89 + 1 is a multiple of its divisor (Sam Russell, "Chorba: A novel CRC32 implementation").
// The same holds for its 128th power. So a word of 128 bits can be dropped if it is added to four later words.

export const FREE_MEMORY = __heap_base;

const WORD = 16;

@inline function addTo(at: usize, word: v128): void {
  v128.store(at, v128.xor(v128.load(at), word));
}

/** Gives where the data now starts. At least 300 words are left, unless there were fewer. */
export function fold(at: usize, end: usize): usize {
  for (; at + 301 * WORD <= end; at += WORD) {
    const word = v128.load(at);
    addTo(at + (300 - 155) * WORD, word);
    addTo(at + (300 - 117) * WORD, word);
    addTo(at + (300 - 89) * WORD, word);
    addTo(at + 300 * WORD, word);
  }
  return at;
}
