// AssemblyScript. Undoes the escapes of a JSON string that the scanner has accepted.

const BACKSLASH = 0x5c;
/** A backslash and a `u`, little-endian. */
const UNICODE_ESCAPE = 0x755c;

/** The value of a hexadecimal digit. */
@inline function digitAt(at: usize): u32 {
  const byte = <u32>load<u8>(at);
  return (byte & 15) + (byte >> 6) * 9;
}

function unescaped(letter: u32): u32 {
  if (letter === 0x6e) return 0x0a;
  if (letter === 0x74) return 0x09;
  if (letter === 0x72) return 0x0d;
  if (letter === 0x62) return 0x08;
  return letter === 0x66 ? 0x0c : letter;
}

/**
 * Decodes the inside of a valid string to `out`, which needs 2 bytes for each of its own and 32 more.
 * Returns the length in Latin-1 or, negated, in UTF-16; or 0 if the string is not written in ASCII.
 */
export function decodeString(at: usize, end: usize, out: usize): i32 {
  let to = out;
  let seen: u32 = 0;
  while (at < end) {
    const bytes = v128.load(at);
    v128.store(to, i16x8.extend_low_i8x16_u(bytes));
    v128.store(to, i16x8.extend_high_i8x16_u(bytes), 16);
    const stops = i8x16.bitmask(v128.or(bytes, i8x16.eq(bytes, i8x16.splat(<i8>BACKSLASH))));
    const plain = min(<usize>ctz(stops | 0x10000), end - at);
    at += plain;
    to += plain * 2;
    if (at < end && load<u8>(at) >= 0x80) return 0;
    for (; load<u8>(at) === BACKSLASH; to += 2) {
      const isUnicode = load<u16>(at) === UNICODE_ESCAPE;
      const code = isUnicode ? codeUnitAt(at) : unescaped(load<u8>(at, 1));
      store<u16>(to, code);
      seen |= code;
      at += isUnicode ? 6 : 2;
    }
  }
  if (seen > 0xff) return <i32>(out - to);
  const length = (to - out) >> 1;
  for (let done: usize = 0; done < length; done += 16) {
    v128.store(out + done, i8x16.narrow_i16x8_u(v128.load(out + done * 2), v128.load(out + done * 2, 16)));
  }
  return <i32>length;
}

@inline function codeUnitAt(escape: usize): u32 {
  return (digitAt(escape + 2) << 12) | (digitAt(escape + 3) << 8) | (digitAt(escape + 4) << 4) | digitAt(escape + 5);
}

/** Gives the address after the character. */
@inline export function storeUtf8(to: usize, code: u32): usize {
  const more: u32 = <u32>(code >= 0x80) + <u32>(code >= 0x800) + <u32>(code >= 0x10000);
  store<u8>(to, more ? (0xff80 >> more) | (code >> (6 * more)) : code);
  for (let left = more; left > 0; left--) store<u8>(++to, 0x80 | ((code >> (6 * (left - 1))) & 0x3f));
  return to + 1;
}

/**
 * Decodes the inside of a valid string to UTF-8 at `out`, which needs as many bytes and 16 more.
 * Returns the length, or -1 if the string holds half of a surrogate pair.
 */
export function decodeToUtf8(at: usize, end: usize, out: usize): i32 {
  let to = out;
  while (at < end) {
    const bytes = v128.load(at);
    v128.store(to, bytes);
    const plain = min(<usize>ctz(i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(<i8>BACKSLASH))) | 0x10000), end - at);
    at += plain;
    to += plain;
    while (load<u8>(at) === BACKSLASH) {
      const isUnicode = load<u16>(at) === UNICODE_ESCAPE;
      let code = isUnicode ? codeUnitAt(at) : unescaped(load<u8>(at, 1));
      at += isUnicode ? 6 : 2;
      if ((code & 0xf800) === 0xd800) {
        const low = load<u16>(at) === UNICODE_ESCAPE ? codeUnitAt(at) : 0;
        if (code >= 0xdc00 || (low & 0xfc00) !== 0xdc00) return -1;
        code = 0x10000 + ((code & 0x3ff) << 10) + (low & 0x3ff);
        at += 6;
      }
      to = storeUtf8(to, code);
    }
  }
  return <i32>(to - out);
}
