import type { Utf8 } from '../records.ts';

const UNSAFE = /[\u007f-\u009f\u2028\u2029]/g;

/** JSON that a terminal prints inertly and that every line reader sees as one line. */
export function safeJson(value: unknown): string {
  return JSON.stringify(value).replace(
    UNSAFE,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what JSON has to escape.
const NEEDS_ESCAPE = /["\\\0-\x1f\x7f-\x9f\u2028\u2029]/;

/** The same as `safeJson`, and several times faster for the many strings that need no escape. */
export function jsonString(text: string): string {
  return NEEDS_ESCAPE.test(text) || !text.isWellFormed() ? safeJson(text) : `"${text}"`;
}

/** The bytes that are escaped, and those that start the UTF-8 of a character which is. */
const MAY_NEED_ESCAPE = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(byte < 0x20 || [0x22, 0x5c, 0x7f, 0xc2, 0xe2].includes(byte)),
);

/** Whether `jsonString` would only put quotation marks round the text. */
export function isPlainJson({ bytes, start, end }: Utf8): boolean {
  for (let at = start; at < end; at++) {
    const byte = bytes[at]!;
    if (MAY_NEED_ESCAPE[byte] === 0) continue;
    if (byte < 0x80 || (byte === 0xc2 && bytes[at + 1]! < 0xa0)) return false;
    if (byte === 0xe2 && bytes[at + 1] === 0x80 && (bytes[at + 2]! | 1) === 0xa9) return false;
  }
  return true;
}
