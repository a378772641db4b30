// Where a word, an emoji or a link ends, in a line. A line is valid UTF-8, and a separator ends it.
import {
  CONNECTOR, DIGIT, EMOJI, EMOJI_PART, HALF_FLAG, HEBREW_LETTER, HYPHEN, INVISIBLE, JOINS_DIGITS, JOINS_HEBREW,
  JOINS_LETTERS, JOINS_LIKE, KIND_BITS, LETTER, MARK, SIGN, SPACE, UNSPACED,
} from '../../shared/engine/words/codes';
import { SEPARATOR, byteAt, codeAt, entryOf, lengthOf, within } from './characters';

/** The kind of the `h` of `http://` and `https://`. */
export const LINK = SPACE + 1;

// Texts as little-endian numbers.
const HTTP: u64 = 0x2f2f3a70747468;
const HTTPS: u64 = 0x2f2f3a7370747468;
const KEYCAP: u32 = 0xa383e2;
const JOINER: u32 = 0x8d80e2;
const JS: u32 = 0x736a;

/** Whether the last word that `wordEnd` found has a letter. */
export let hasLetter = false;

@inline export function after(at: usize): usize {
  return at + lengthOf(byteAt(at));
}

@inline export function kindAt(at: usize): i32 {
  const lead = byteAt(at);
  if (lead >= 0x80) return lead == SEPARATOR ? SPACE : entryOf(codeAt(at)) & KIND_BITS;
  const eight = load<u64>(at);
  if (eight == HTTPS || (eight << 8) >> 8 == HTTP) return LINK;
  if (<u32>eight >> 8 == KEYCAP && (lead - 0x30 < 10 || lead == 0x23 || lead == 0x2a)) return EMOJI;
  return entryOf(lead) & KIND_BITS;
}

@inline export function isLetter(kind: i32): bool {
  return kind <= HEBREW_LETTER;
}

/** How many of the next 16 bytes are `a` to `z`, from the first on. */
@inline export function asciiLetters(at: usize): u32 {
  return ctz<u32>(~i8x16.bitmask(within(v128.load(at), 0x61, 0x7a)));
}

function joins(left: i32, middle: i32, right: i32): bool {
  const letters = isLetter(left) && isLetter(right);
  const digits = left == DIGIT && right == DIGIT;
  if (middle == JOINS_LIKE) return letters || digits;
  if (middle == JOINS_LETTERS) return letters;
  if (middle == JOINS_DIGITS) return digits;
  if (middle == JOINS_HEBREW) return left == HEBREW_LETTER && right == HEBREW_LETTER;
  return middle == HYPHEN && left <= DIGIT && right <= DIGIT;
}

/** The rules of UAX #29, and hyphens. Only a hashtag goes on through unspaced letters. */
export function wordEnd(at: usize, isHashtag: bool): usize {
  let end = at;
  let last = SIGN;
  hasLetter = false;
  while (true) {
    const letters = asciiLetters(at);
    // Before a colon, the letters may end in a link's scheme.
    if (letters > 0 && letters < 16 && byteAt(at + letters) != 0x3a) {
      end = at += letters;
      last = LETTER;
      hasLetter = true;
    }
    const kind = kindAt(at);
    if (kind > HYPHEN || (kind == UNSPACED && !isHashtag)) return end;
    at = after(at);
    if (kind > INVISIBLE && !joins(last, kind, kindAt(at))) return end;
    if (kind <= MARK) end = at;
    if (kind != MARK && kind != INVISIBLE) last = kind;
    if (isLetter(kind)) hasLetter = true;
  }
  return unreachable();
}

export function emojiEnd(at: usize): usize {
  if (kindAt(at) == HALF_FLAG) return at + (kindAt(at + 4) == HALF_FLAG ? 8 : 4);
  while (true) {
    do at = after(at);
    while (kindAt(at) == EMOJI_PART);
    if ((load<u32>(at) & 0xffffff) != JOINER || kindAt(at + 3) != EMOJI) return at;
    at += 3;
  }
  return unreachable();
}

/** A path may be in any script. But an unspaced text goes on straight after a link, as in `t.co/a1東京`. */
export function linkEnd(at: usize): usize {
  while (true) {
    const ascii = ctz<u32>(i8x16.bitmask(v128.load(at)) | 0x10000);
    at += ascii;
    if (ascii == 16) continue;
    const kind = kindAt(at);
    if (kind == SPACE || kind == EMOJI || kind == HALF_FLAG) return at;
    if (kind == UNSPACED && byteAt(at - 1) < 0x80 && kindAt(at - 1) <= DIGIT) return at;
    // Chinese and Japanese punctuation starts here.
    if (kind > INVISIBLE && codeAt(at) >= 0x3000) return at;
    at = after(at);
  }
  return unreachable();
}

/** Whether a word is the host of a link without a scheme, as in `bit.ly/a1`. `node.js/deno` is two words. */
export function isHost(start: usize, end: usize): bool {
  if (byteAt(end) != 0x2f) return false;
  let ending = end;
  while (ending > start && byteAt(ending - 1) - 0x61 < 26) ending--;
  if (ending == start || byteAt(ending - 1) != 0x2e) return false;
  return end - ending == 3 || (end - ending == 2 && load<u16>(ending) != JS);
}
