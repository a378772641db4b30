import { keepShapeOf } from '../text/keep-shape.ts';
import { EntryView } from './entry.ts';
import { copyBytes, dataOf } from './key.ts';
import type { Tally } from './tally.ts';

// A stored entry is three varints (count, key length, label length), the key and the label.
const MAX_HEADER_BYTES = 20;
/** No varint is written as these two bytes. They lead a count that is negative or not whole, which follows as a double. */
const DOUBLE_FOLLOWS = 0x8000;

export class EntryEncoder {
  length = 0;
  private bytes = Buffer.allocUnsafe(1024);
  private data = dataOf(this.bytes);

  add(entry: EntryView): void {
    const keyLength = entry.keyEnd - entry.keyStart;
    const labelLength = entry.labelEnd - entry.labelStart;
    const needed = this.length + MAX_HEADER_BYTES + keyLength + labelLength;
    if (needed > this.bytes.length) {
      this.bytes = Buffer.concat([this.bytes], needed * 2);
      this.data = dataOf(this.bytes);
    }
    this.addCount(entry.count);
    this.addVarint(keyLength);
    this.addVarint(labelLength);
    let copied = 0;
    for (; copied + 4 <= keyLength; copied += 4)
      this.data.setInt32(this.length + copied, entry.data.getInt32(entry.keyStart + copied, true), true);
    for (; copied < keyLength; copied++) this.bytes[this.length + copied] = entry.bytes[entry.keyStart + copied]!;
    if (labelLength > 0) copyBytes(entry.bytes, entry.labelStart, entry.labelEnd, this.bytes, this.length + keyLength);
    this.length += keyLength + labelLength;
  }

  /** The entries added since the last call. The bytes hold until the next `add`. */
  take(): Buffer {
    const bytes = this.bytes.subarray(0, this.length);
    this.length = 0;
    return bytes;
  }

  private addCount(count: number): void {
    if (count >= 0 && Number.isSafeInteger(count)) this.addVarint(count);
    else {
      this.data.setUint16(this.length, DOUBLE_FOLLOWS);
      this.data.setFloat64(this.length + 2, count);
      this.length += 10;
    }
  }

  private addVarint(value: number): void {
    // Division, since counts may pass the 32 bits that a shift keeps.
    for (; value >= 0x80; value = Math.floor(value / 0x80)) this.bytes[this.length++] = (value % 0x80) | 0x80;
    this.bytes[this.length++] = value;
  }
}

export class EntryDecoder extends EntryView {
  private position = 0;

  constructor(bytes: Buffer) {
    super();
    this.bytes = bytes;
    this.data = dataOf(bytes);
  }

  /** Moves to the next entry, if there is one. */
  next(): boolean {
    if (this.position >= this.bytes.length) return false;
    this.count = this.readCount();
    const keyLength = this.readVarint();
    const labelLength = this.readVarint();
    this.keyStart = this.position;
    this.keyEnd = this.keyStart + keyLength;
    this.labelStart = this.keyEnd;
    this.labelEnd = this.keyEnd + labelLength;
    this.position = this.labelEnd;
    return true;
  }

  private readCount(): number {
    if (this.data.getUint16(this.position) !== DOUBLE_FOLLOWS) return this.readVarint();
    this.position += 10;
    return this.data.getFloat64(this.position - 8);
  }

  private readVarint(): number {
    let byte = this.bytes[this.position++]!;
    let value = byte & 0x7f;
    for (let scale = 0x80; byte >= 0x80; scale *= 0x80) {
      byte = this.bytes[this.position++]!;
      value += (byte & 0x7f) * scale;
    }
    return value;
  }
}

keepShapeOf(new EntryDecoder(Buffer.alloc(0)));
keepShapeOf(new EntryEncoder());

export function encodeTally(tally: Tally): Buffer {
  const encoder = new EntryEncoder();
  const view = new EntryView();
  for (const entry of tally.entryNumbers()) encoder.add(tally.view(entry, view));
  return encoder.take();
}

export function mergeEncoded(tally: Tally, bytes: Buffer): Tally {
  const decoder = new EntryDecoder(tally.mergeQuickly(bytes));
  while (decoder.next()) tally.addEntry(decoder);
  return tally;
}
