// Making a string costs more than most of what is then done with it. So the work that every post needs is done on bytes.
import type { Utf8 } from '../records.ts';

const NO_BYTES = Buffer.alloc(0);
const NO_DATA = new DataView(new ArrayBuffer(0));
const EACH_BYTE = 0x01010101;
const HIGH_BITS = 0x80808080;

/** A movable window on the UTF-8 of a text. */
export class Span implements Utf8 {
  bytes: Buffer = NO_BYTES;
  data: DataView = NO_DATA;
  start = 0;
  end = 0;

  over(bytes: Buffer): this {
    this.bytes = bytes;
    this.data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    return this;
  }

  at(start: number, end: number): this {
    this.start = start;
    this.end = end;
    return this;
  }
}

const scratch = new Span().over(Buffer.allocUnsafeSlow(1024));

/** For a text that is a string already. The result holds until the next call. */
export function encoded(text: string): Utf8 {
  if (text.length * 3 > scratch.bytes.length) return new Span().over(Buffer.from(text)).at(0, Buffer.byteLength(text));
  return scratch.at(0, scratch.bytes.write(text));
}

/** Gives where the copy ends. For a text of this size a loop beats the call into Node. */
export function copyUtf8({ data: from, start, end }: Utf8, target: DataView, to: number): number {
  let at = start;
  for (; at + 4 <= end; at += 4, to += 4) target.setInt32(to, from.getInt32(at, true), true);
  while (at < end) target.setUint8(to++, from.getUint8(at++));
  return to;
}

export function isDigits({ bytes, start, end }: Utf8): boolean {
  for (let at = start; at < end; at++) if (bytes[at]! < 0x30 || bytes[at]! > 0x39) return false;
  return end > start;
}

/** The number that a text of at most 15 digits stands for. */
export function wholeNumberIn(text: Utf8 | undefined): number | undefined {
  if (!text || text.end - text.start > 15 || !isDigits(text)) return undefined;
  let value = 0;
  for (let at = text.start; at < text.end; at++) value = value * 10 + text.bytes[at]! - 0x30;
  return value;
}

/** Language codes are most of what is read, and too short to be worth a call into Node. */
export function twoLetters({ bytes, start, end }: Utf8): string | undefined {
  if (end - start !== 2 || (bytes[start]! | bytes[start + 1]!) >= 0x80) return undefined;
  return String.fromCharCode(bytes[start]!, bytes[start + 1]!);
}

/** Looks at four bytes a step. A byte that matches becomes 0, and so borrows from its high bit. */
export function holdsEither({ bytes, data, start, end }: Utf8, first: number, second: number): boolean {
  const firsts = Math.imul(first, EACH_BYTE);
  const seconds = Math.imul(second, EACH_BYTE);
  let at = start;
  for (; at + 4 <= end; at += 4) {
    const word = data.getInt32(at, true);
    const a = word ^ firsts;
    const b = word ^ seconds;
    if ((((a - EACH_BYTE) & ~a) | ((b - EACH_BYTE) & ~b)) & HIGH_BITS) return true;
  }
  for (; at < end; at++) if (bytes[at] === first || bytes[at] === second) return true;
  return false;
}
