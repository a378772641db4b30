import type { Utf8 } from '../records.ts';
import { codeUnitAt } from '../text/code-units.ts';
import { workspace } from '../text/workspace.ts';

/**
 * A key is a tuple of strings, kept as their UTF-8 bytes joined by a byte that UTF-8 never uses.
 * Its first part is the group (language, day, category) that it is ranked in.
 */
export const SEPARATOR = 0xff;
/** Joins the values of a group that has several, such as a language and a period. UTF-8 never uses it either. */
export const GROUP_SEPARATOR = 0xfe;

/** Below this length a loop beats the call into Node's encoder. */
const SHORT_TEXT = 40;

export function dataOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export class KeyBuilder {
  bytes = Buffer.allocUnsafeSlow(1024);
  data = dataOf(this.bytes);
  length = 0;

  set(parts: readonly string[]): this {
    this.length = 0;
    for (let index = 0; index < parts.length; index++) {
      if (index > 0) this.bytes[this.length++] = SEPARATOR;
      this.append(parts[index]!);
    }
    return this;
  }

  /** Adds bytes of another key, which may hold separators. */
  appendBytes(bytes: Uint8Array, start: number, end: number): this {
    this.reserve(this.length + end - start + 1);
    copyBytes(bytes, start, end, this.bytes, this.length);
    this.length += end - start;
    return this;
  }

  /** As `appendBytes`, four at a time. */
  appendWords(from: DataView, start: number, end: number): void {
    this.reserve(this.length + end - start + 1);
    const { data } = this;
    let [at, to] = [start, this.length];
    for (; at + 4 <= end; at += 4, to += 4) data.setInt32(to, from.getInt32(at, true), true);
    for (; at < end; at++) data.setUint8(to++, from.getUint8(at));
    this.length = to;
  }

  /** Adds text to the last part. It is copied in steps of eight bytes, for which there is room on both sides. */
  appendUtf8({ start, end }: Utf8): this {
    const { length } = this;
    this.reserve(length + end - start + 8);
    const from = workspace.data;
    const { data } = this;
    for (let at = start, to = length; at < end; at += 8, to += 8) {
      data.setInt32(to, from.getInt32(at, true), true);
      data.setInt32(to + 4, from.getInt32(at + 4, true), true);
    }
    this.length = length + end - start;
    return this;
  }

  byte(byte: number): this {
    this.reserve(this.length + 1);
    this.bytes[this.length++] = byte;
    return this;
  }

  private reserve(length: number): void {
    if (length <= this.bytes.length) return;
    const larger = Buffer.allocUnsafeSlow(length * 2);
    this.bytes.copy(larger);
    this.bytes = larger;
    this.data = dataOf(this.bytes);
  }

  /** Adds text to the last part. */
  append(text: string): void {
    const { length } = text;
    this.reserve(this.length + length * 3 + 1);
    if (length >= SHORT_TEXT || !this.appendShort(text, length)) this.length += this.bytes.write(text, this.length);
  }

  /** Gives up at a surrogate. */
  private appendShort(text: string, length: number): boolean {
    const { bytes } = this;
    let at = this.length;
    for (let index = 0; index < length; index++) {
      const code = codeUnitAt(text, index);
      if (code < 0x80) bytes[at++] = code;
      else if ((code & 0xf800) === 0xd800) return false;
      else {
        if (code >= 0x800) bytes[at++] = 0xe0 | (code >> 12);
        bytes[at++] = (code >= 0x800 ? 0x80 : 0xc0) | ((code >> 6) & 0x3f);
        bytes[at++] = 0x80 | (code & 0x3f);
      }
    }
    this.length = at;
    return true;
  }
}

/** Where the first `parts` parts of a key end. */
export function endOfParts(bytes: Uint8Array, start: number, end: number, parts: number): number {
  for (let at = start; at < end; at++) {
    if (bytes[at] === SEPARATOR && --parts === 0) return at;
  }
  return end;
}

/** A call into Node's decoder costs more than cutting a string, so parts in ASCII share one. */
export function decodeParts(bytes: Buffer, start: number, end: number): string[] {
  const parts: string[] = [];
  let whole: string | undefined;
  for (let from = start; from <= end; ) {
    let to = from;
    let seenBits = 0;
    for (; to < end && bytes[to]! < GROUP_SEPARATOR; to++) seenBits |= bytes[to]!;
    if (seenBits < 0x80) whole ??= bytes.toString('latin1', start, end);
    parts.push(seenBits < 0x80 ? whole!.slice(from - start, to - start) : bytes.toString('utf8', from, to));
    from = to + 1;
  }
  return parts;
}

/** Part by part, by code point, which is the order of UTF-8 bytes. */
export function compareKeys(
  a: Uint8Array,
  aStart: number,
  aEnd: number,
  b: Uint8Array,
  bStart: number,
  bEnd: number,
): number {
  const shared = Math.min(aEnd - aStart, bEnd - bStart);
  for (let index = 0; index < shared; index++) {
    const left = a[aStart + index]!;
    const right = b[bStart + index]!;
    // Adding two wraps the separators round to the lowest values.
    if (left !== right) return ((left + 2) & 0xff) - ((right + 2) & 0xff);
  }
  return aEnd - aStart - (bEnd - bStart);
}

/** The bytes of a key that are left over after its whole 32-bit words, as one more word. */
export function tailOf(key: DataView, start: number, end: number): number {
  const leftOver = (end - start) & 3;
  // Two shifts, because one by 32 bits would shift by none.
  if (end >= 4) return (key.getInt32(end - 4, true) >>> 8) >>> (24 - 8 * leftOver);
  let tail = 0;
  while (end > start) tail = (tail << 8) | key.getUint8(--end);
  return tail;
}

/** Takes four bytes a step. Stored partials are laid out by this hash. */
export function hashKey(key: DataView, start: number, end: number): number {
  const tail = tailOf(key, start, end);
  let hash = end - start;
  for (let at = start; at + 4 <= end; at += 4) {
    hash = Math.imul(hash ^ key.getInt32(at, true), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  hash = Math.imul(hash ^ tail, 0x9e3779b1);
  hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
  return hash ^ (hash >>> 13);
}

const WEIGHTS = Int32Array.of(
  0x2545f491,
  0x4f6cdd1d,
  0x27d4eb2f,
  0x165667b1,
  0x7feb352d,
  0x5bd1e995,
  0x6c8e9cf5,
  0x3243f6a9,
);

/** Finds a key's slot in a tally. It takes 32 bytes a step, so that WebAssembly needs no loop for most keys. */
export function slotHash(key: DataView, start: number, end: number, tail: number): number {
  let hash = end - start;
  do {
    for (let index = 0; index < 8 && start < end; index++, start += 4) {
      const word = start + 4 <= end ? key.getInt32(start, true) : tail;
      hash = (hash + Math.imul(word ^ (word >>> 16), WEIGHTS[index]!)) | 0;
    }
    hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
    hash ^= hash >>> 15;
  } while (start < end);
  return hash;
}

/** Prefixes an id with its length, so that ids sort by length and then by code point. */
export function sortableId(id: string): string {
  return String.fromCharCode(Math.min(id.length, 0xd7ff)) + id;
}

export function plainId(sortable: string): string {
  return sortable.slice(1);
}

/** Below this length a loop beats `set`, which needs a new view for every call. */
const SHORT_COPY_BYTES = 64;

export function copyBytes(from: Uint8Array, start: number, end: number, to: Uint8Array, at: number): void {
  if (end - start > SHORT_COPY_BYTES) to.set(new Uint8Array(from.buffer, from.byteOffset + start, end - start), at);
  else for (let index = start; index < end; index++) to[at++] = from[index]!;
}
