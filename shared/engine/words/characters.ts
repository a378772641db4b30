// Tells WebAssembly what the runtime knows of each character, when it is first met. So there is no table to load.
import type { BatchMemory } from '../memory.ts';
import * as Code from './codes.ts';
import { foldPlainly } from './folding.ts';
import type { WordKernels } from './kernels.ts';

/** The first that fits is a character's kind. They follow the Word_Break property, which JavaScript does not give. */
const KINDS: [kind: number, characters: string][] = [
  [Code.JOINS_LIKE, ".'‘’\u2024\ufe52\uff07\uff0e"],
  [Code.JOINS_LETTERS, ':\u00b7\u0387\u055a-\u055c\u055e\u055f\u05f3\u05f4\u2027\ufe13\ufe55\uff1a'],
  [Code.JOINS_DIGITS, ',;\u037e\u0589\u060c\u060d\u066c\u07f8\u2044\ufe50\ufe54\uff0c\uff1b'],
  [Code.JOINS_HEBREW, '"'],
  [Code.HYPHEN, String.raw`\-\u058a\u05be\u2010\u2011`],
  [Code.SIGN, String.raw`!-/:-@\[-^\x60{-~\u200b`],
  [Code.SPACE, String.raw`\p{White_Space}`],
  [Code.EMOJI_PART, String.raw`\u20e3\u{1f3fb}-\u{1f3ff}\u{e0020}-\u{e007f}`],
  [Code.HALF_FLAG, String.raw`\u{1f1e6}-\u{1f1ff}`],
  [Code.EMOJI, String.raw`\p{Extended_Pictographic}`],
  [Code.CONNECTOR, String.raw`\p{Pc}`],
  [Code.INVISIBLE, String.raw`\p{Cf}`],
  [Code.MARK, String.raw`\p{M}`],
  // Thai, kana and Han.
  [Code.UNSPACED, '\u0e01-\u0e30\u0e32\u0e33\u0e40-\u0e46\u3041-\u3096ゝゞ\u30a1-\u30fa\u30fc-\u30fe\uff66-\uff9f'],
  [Code.UNSPACED, '々\u31f0-\u31ff\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufaff\u{20000}-\u{3347f}'],
  [Code.HEBREW_LETTER, '\u05d0-\u05f2'],
  [Code.LETTER, String.raw`\p{L}`],
  // Roman numerals and letters in circles belong to a word, but make none by themselves.
  [Code.DIGIT, String.raw`\p{Nd}\p{Alphabetic}\u066b`],
];
/** Most text is ASCII, which spares it the time that Unicode's properties take to compile. */
const ASCII_KINDS: typeof KINDS = [
  [Code.LETTER, 'a-zA-Z'],
  [Code.DIGIT, '0-9'],
  [Code.CONNECTOR, '_'],
  ...KINDS.filter(([, characters]) => !characters.includes('\\p')),
];

/** `Σ` has two lower cases, and the others are the letters that compose with the one before them. */
const DEPENDS_ON_NEIGHBOURS = /[Σ\u1161-\u11c2\u{16d67}\u{16d68}]/u;
const FOR_WORDS = new Map([
  ['’', "'"],
  ['＃', '#'],
  ['＠', '@'],
  ['\ufe0e', ''],
  ['\ufe0f', ''],
]);

const patterns = new Map<string, RegExp>();

function kindOf(character: string): number {
  for (const [kind, characters] of character < '\x80' ? ASCII_KINDS : KINDS) {
    if (!patterns.has(characters)) patterns.set(characters, new RegExp(`[${characters}]`, 'u'));
    if (patterns.get(characters)!.test(character)) return kind;
  }
  return Code.SIGN;
}

function replacedBy(text: string): number {
  return Buffer.from(text).reduce((bits, byte, index) => bits | (byte << (8 + 8 * index)), 0);
}

function entryOf(character: string): number {
  const kind = kindOf(character);
  const forWords = FOR_WORDS.get(character);
  if (forWords !== undefined) return kind | Code.REFOLDED | replacedBy(forWords);
  if (kind === Code.MARK || DEPENDS_ON_NEIGHBOURS.test(character)) return kind | Code.NEEDS_RUNTIME;
  const lower = foldPlainly(character);
  if (lower === character) return kind;
  const fits = lower.length === 1 && Buffer.byteLength(lower) === Buffer.byteLength(character);
  return kind | (fits ? Code.CAPITAL | replacedBy(lower) : Code.NEEDS_RUNTIME);
}

/** Gives each character of a text its entry, and likewise those that they fold to. */
export function learnCharacters(memory: BatchMemory, text: string): void {
  const { words } = memory;
  const table = memory.kernels<WordKernels>().CHARACTERS.value / 4;
  for (let at = 0; at < text.length; at++) {
    const code = text.codePointAt(at)!;
    if (code > 0xffff) at++;
    if (words[table + code] !== 0) continue;
    const character = String.fromCodePoint(code);
    words[table + code] = entryOf(character);
    learnCharacters(memory, foldPlainly(character));
  }
}
