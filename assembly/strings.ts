// AssemblyScript. Finds the end of a string, and checks its escapes and that it holds no control character.

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
/** A backslash and a `u`, little-endian. */
const UNICODE_ESCAPE = 0x755c;

const IS_HEX: u8 = 1;
const IS_SHORT_ESCAPE: u8 = 2;
const CLASSES = memory.data(256);

function classify(characters: string, bit: u8): void {
  for (let index = 0; index < characters.length; index++) {
    const at = CLASSES + characters.charCodeAt(index);
    store<u8>(at, load<u8>(at) | bit);
  }
}
classify('0123456789abcdefABCDEF', IS_HEX);
classify('"\\/bfnrt', IS_SHORT_ESCAPE);

@inline function classAt(at: usize): u32 {
  return load<u8>(load<u8>(at), CLASSES);
}

/** A bit for each quote, backslash or control character among 16 bytes. */
@inline function stopsIn(bytes: v128): i32 {
  // Flipping bit 1 turns the quote into 0x20 and leaves control characters below it.
  const quoteOrControl = i8x16.le_u(v128.xor(bytes, i8x16.splat(2)), i8x16.splat(0x20));
  return i8x16.bitmask(v128.or(quoteOrControl, i8x16.eq(bytes, i8x16.splat(<i8>BACKSLASH))));
}

/** The same for 64 bytes, less the backslashes before a slash, which links are full of. */
@inline function stopsInLink(at: usize): u64 {
  let stops: u64 = 0;
  stops |= <u64>stopsBesideSlash(at);
  stops |= <u64>stopsBesideSlash(at + 16) << 16;
  stops |= <u64>stopsBesideSlash(at + 32) << 32;
  return stops | (<u64>stopsBesideSlash(at + 48) << 48);
}

@inline function stopsBesideSlash(at: usize): i32 {
  const bytes = v128.load(at);
  const quoteOrControl = i8x16.le_u(v128.xor(bytes, i8x16.splat(2)), i8x16.splat(0x20));
  const escapes = v128.andnot(i8x16.eq(bytes, i8x16.splat(<i8>BACKSLASH)), i8x16.eq(v128.load(at, 1), i8x16.splat(0x2f)));
  return i8x16.bitmask(v128.or(quoteOrControl, escapes));
}

export function endOfLongString(at: usize): usize {
  while (true) {
    const stops = stopsInLink(at);
    at += <usize>ctz(stops);
    if (!stops) continue;
    if (load<u8>(at) !== BACKSLASH) return load<u8>(at) === QUOTE ? at + 1 : 0;
    if (load<u16>(at) !== UNICODE_ESCAPE) {
      if (!(classAt(at + 1) & IS_SHORT_ESCAPE)) return 0;
      at += 2;
    }
    while (load<u16>(at) === UNICODE_ESCAPE) {
      if (!(classAt(at + 2) & classAt(at + 3) & classAt(at + 4) & classAt(at + 5) & IS_HEX)) return 0;
      at += 6;
    }
  }
}

@inline export function firstStop(at: usize): usize {
  return at + ctz(stopsIn(v128.load(at)) | (stopsIn(v128.load(at, 16)) << 16));
}

/** The address after a string's closing quote, or 0. `at` is just past its opening one. */
@inline export function endOfString(at: usize): usize {
  const stop = firstStop(at);
  return load<u8>(stop) === QUOTE ? stop + 1 : endOfLongString(stop);
}
