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
