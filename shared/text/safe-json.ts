import type { Utf8 } from '../records.ts';
import { MAX_MOVED_BYTES, spanOf } from './span.ts';
import { kernels, setAside } from './workspace.ts';

const UNSAFE = /[\u007f-\u009f\u2028\u2029]/g;

/** JSON that a terminal prints inertly and that every line reader sees as one line. */
export function safeJson(value: unknown): string {
  return JSON.stringify(value).replace(
    UNSAFE,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** What `JSON.parse` gives, or `otherwise` for a text that is no JSON. */
export function parsedOr(text: string, otherwise?: unknown) {
  try {
    return JSON.parse(text);
  } catch {
    return otherwise;
  }
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what JSON has to escape.
const NEEDS_ESCAPE = /["\\\0-\x1f\x7f-\x9f\u2028\u2029]/;

/** The same as `safeJson`, and several times faster for the many strings that need no escape. */
export function jsonString(text: string): string {
  return NEEDS_ESCAPE.test(text) || !text.isWellFormed() ? safeJson(text) : `"${text}"`;
}

/** An escape is up to six times as long as its character. */
const QUOTED = setAside(6 * MAX_MOVED_BYTES);

/** The same for a text as bytes. Nothing if it is too long. */
export function jsonUtf8({ start, end }: Utf8): Utf8 | undefined {
  return end - start > MAX_MOVED_BYTES ? undefined : spanOf(QUOTED, kernels.quoteAsJson(start, end, QUOTED));
}
