const UNSAFE = /[\u007f-\u009f\u2028\u2029]/g;

/** JSON that a terminal prints inertly and that every line reader sees as one line. */
export function safeJson(value: unknown): string {
  return JSON.stringify(value).replace(
    UNSAFE,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
