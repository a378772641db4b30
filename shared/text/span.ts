// Making a string costs more than most of what is then done with it. So the work that every post needs is done on bytes.
import type { Utf8 } from '../records.ts';
import { KIB } from './quantities.ts';
import { kernels, setAside, workspace } from './workspace.ts';

/** The longest text that is moved about in the workspace. A longer one is handled as a string. */
export const MAX_MOVED_BYTES = 16 * KIB;
const SCRATCH = setAside(MAX_MOVED_BYTES);

const LOWERED = setAside(MAX_MOVED_BYTES);
const span = { start: 0, end: 0 };

/** There is one object for all texts, so each holds only until the next is made. */
export function spanOf(start: number, end: number): Utf8 {
  span.start = start;
  span.end = end;
  return span;
}

/** A string as bytes, or as much of its start as may be moved. */
export function encodedStart(text: string): Utf8 {
  const { bytes } = workspace;
  // For a short text a loop beats the call into Node.
  let at = 0;
  if (text.length <= 32)
    for (; at < text.length && text.charCodeAt(at) < 0x80; at++) bytes[SCRATCH + at] = text.charCodeAt(at);
  return spanOf(SCRATCH, SCRATCH + (at === text.length ? at : bytes.write(text, SCRATCH, MAX_MOVED_BYTES)));
}

/** A text that stays in the workspace for good. Call it as a module loads. */
export function fixedText(text: string): Utf8 {
  const start = setAside(Buffer.byteLength(text));
  return { start, end: start + workspace.bytes.write(text, start) };
}

/** The digits of a whole number that is not negative, given as its two halves of 32 bits. */
export function digitsOf(high: number, low: number): Utf8 {
  const end = SCRATCH + MAX_MOVED_BYTES;
  return spanOf(kernels.digitsOf(high, low, end), end);
}

export function decoded({ start, end }: Utf8): string {
  return start === end ? '' : workspace.bytes.toString(kernels.isAscii(start, end) ? 'latin1' : 'utf8', start, end);
}

/** The text if it is UTF-8. Parquet is never checked, and neither is a file whose encoding the user has named. */
export function ifValid(text: Utf8 | undefined): Utf8 | undefined {
  return text && kernels.isUtf8(text.start, text.end) ? text : undefined;
}

/** A copy in lower case, of a text that has some bytes and is all ASCII. */
export function inLowerCase(text: Utf8 | undefined): Utf8 | undefined {
  if (!text || text.end === text.start || text.end - text.start > MAX_MOVED_BYTES) return undefined;
  const end = kernels.lowerAscii(text.start, text.end, LOWERED);
  return end > 0 ? spanOf(LOWERED, end) : undefined;
}

export function isDigits({ start, end }: Utf8): boolean {
  return kernels.isDigits(start, end) !== 0;
}

/** The number that a text of at most 15 digits stands for. */
export function wholeNumberIn(text: Utf8 | undefined): number | undefined {
  if (!text || text.end - text.start > 15 || !isDigits(text)) return undefined;
  const { bytes } = workspace;
  let value = 0;
  for (let at = text.start; at < text.end; at++) value = value * 10 + bytes[at]! - 0x30;
  return value;
}

/** What `parseTime` gives for a valid time in one of the two usual forms. Nothing for any other text. */
export function usualTime({ start, end }: Utf8): number | undefined {
  const time = kernels.usualTime(start, end);
  return Number.isNaN(time) ? undefined : time;
}
