import type { Utf8 } from '../records.ts';
import { copyBytes, SEPARATOR } from '../tally/key.ts';
import { workspace } from '../text/workspace.ts';
import type { BatchMemory } from './memory.ts';
import { NUMBER_BYTES, writeNumber } from './value-types.ts';

/**
 * The values of one field in a batch, in the order of their rows. A row may have none, one or many.
 * Each value is three 32-bit words from `address` on: its row, and where its bytes start and end.
 * It holds until the memory is cleared.
 */
export interface Column {
  readonly address: number;
  readonly length: number;
}

export const VALUE_BYTES = 12;
/** Below this length a loop beats the call into Node's encoder. */
const SHORT_TEXT = 32;

/** Collects the values of a column, one batch after another. */
export class ColumnWriter {
  /** The row that values are added to. */
  row = 0;
  private values = new Int32Array(3 * 1024);
  private used = 0;
  private lastText: string | undefined;
  private lastStart = 0;
  private lastEnd = 0;

  constructor(readonly memory: BatchMemory) {}

  /** Adds bytes that are in the batch's memory already. */
  span(start: number, end: number): void {
    if (this.used === this.values.length) this.grow(this.used);
    const { values, used } = this;
    values[used] = this.row;
    values[used + 1] = start;
    values[used + 2] = end;
    this.used = used + 3;
  }

  /** Adds the values that lie between these addresses of the workspace, laid out as a column's are. */
  spans(start: number, end: number): void {
    const used = this.used + (end - start) / 4;
    if (used > this.values.length) this.grow(used);
    if (end > start) this.values.set(workspace.words.subarray(start / 4, end / 4), this.used);
    this.used = used;
  }

  text(text: string): void {
    // Neighbouring records often share a value, such as their language.
    if (text !== this.lastText) {
      this.lastStart = this.memory.allocate(text.length * 3);
      this.lastEnd = this.write(text, this.lastStart);
      this.lastText = text;
      this.memory.releaseFrom(this.lastEnd);
    }
    this.span(this.lastStart, this.lastEnd);
  }

  /** Adds what `NUMBER` encodes it as. */
  number(number: number): void {
    const start = this.memory.allocate(NUMBER_BYTES);
    writeNumber(number, this.memory.bytes, start);
    this.span(start, start + NUMBER_BYTES);
  }

  /** Adds one value of several parts. The columns after its own in a key are `NEXT_PART`. */
  parts(texts: readonly string[]): void {
    const start = this.memory.allocate(texts.reduce((bytes, text) => bytes + text.length * 3 + 1, 0));
    let end = start;
    for (const text of texts) {
      end = this.write(text, end);
      this.memory.bytes[end++] = SEPARATOR;
    }
    this.memory.releaseFrom(end);
    this.span(start, end - 1);
  }

  bytes(bytes: Uint8Array, start: number, end: number): void {
    const to = this.memory.allocate(end - start);
    copyBytes(bytes, start, end, this.memory.bytes, to);
    this.span(to, to + end - start);
  }

  /** It is copied in steps of eight bytes, for which there is room on both sides. */
  utf8({ start, end }: Utf8): void {
    const to = this.memory.allocate(end - start);
    const { words } = this.memory;
    const from = workspace.data;
    for (let at = start, word = to >>> 2; at < end; at += 8, word += 2) {
      words[word] = from.getInt32(at, true);
      words[word + 1] = from.getInt32(at + 4, true);
    }
    this.span(to, to + end - start);
  }

  /** Adds an id as `ID` encodes it. Returns false, and adds nothing, unless it is short and in ASCII. */
  asciiId({ start, end }: Utf8): boolean {
    const length = end - start;
    const to = this.memory.allocate(length + 1);
    const { bytes } = this.memory;
    const from = workspace.bytes;
    let seenBits = length;
    bytes[to] = length;
    for (let at = 0; at < length; at++) {
      const byte = from[start + at]!;
      bytes[to + 1 + at] = byte;
      seenBits |= byte;
    }
    if (seenBits < 0x80) this.span(to, to + 1 + length);
    return seenBits < 0x80;
  }

  /** Forgets the values of this row and of later ones. */
  dropRow(row: number): void {
    while (this.used > 0 && this.values[this.used - 3]! >= row) this.used -= 3;
    this.lastText = undefined;
  }

  finish(): Column {
    const address = this.memory.allocate(this.used * 4);
    this.memory.words.set(this.values.subarray(0, this.used), address / 4);
    const length = this.used / 3;
    this.used = 0;
    this.lastText = undefined;
    return { address, length };
  }

  private grow(words: number): void {
    const larger = new Int32Array(words * 4);
    larger.set(this.values);
    this.values = larger;
  }

  private write(text: string, start: number): number {
    const { bytes } = this.memory;
    const { length } = text;
    let seenBits = length < SHORT_TEXT ? 0 : 0x80;
    for (let at = 0; at < length && seenBits < 0x80; at++) {
      const code = text.charCodeAt(at);
      bytes[start + at] = code;
      seenBits |= code;
    }
    return start + (seenBits < 0x80 ? length : bytes.write(text, start, length * 3));
  }
}
