// What is known of each character. `shared/engine/words/characters.ts` fills in those that the texts hold.

export const CHARACTERS: usize = memory.data(0x110000 * 4, 16);
export const SEPARATOR: u8 = 0xff;

@inline export function byteAt(at: usize): u32 {
  return load<u8>(at);
}

@inline export function entryOf(code: u32): u32 {
  return load<u32>(<usize>code << 2, CHARACTERS);
}

/** The length in bytes of the character that starts with this byte. */
@inline export function lengthOf(lead: u32): u32 {
  return lead < 0x80 ? 1 : clz<u32>(~(lead << 24));
}

/** The code point of a character beyond ASCII. */
@inline export function codeAt(at: usize): u32 {
  const lead = byteAt(at);
  const two = (lead << 6) | (byteAt(at + 1) & 63);
  if (lead < 0xe0) return two & 0x7ff;
  const three = (two << 6) | (byteAt(at + 2) & 63);
  return lead < 0xf0 ? three & 0xffff : ((three << 6) | (byteAt(at + 3) & 63)) & 0x1fffff;
}

/** All ones in each byte that lies from `first` to `last`, both included. */
@inline export function within(bytes: v128, first: u8, last: u8): v128 {
  return i8x16.le_u(i8x16.sub(bytes, i8x16.splat(first)), i8x16.splat(last - first));
}

/** Writes a value of a column, and gives the address after it. */
@inline export function putValue(to: usize, row: u32, start: usize, end: usize): usize {
  store<u32>(to, row);
  store<u32>(to, start, 4);
  store<u32>(to, end, 8);
  return to + 12;
}
