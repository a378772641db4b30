import type { SchemaElement } from 'hyparquet';
import { MAX_RECORD_BYTES } from '../../bytes/limits.ts';
import { InputError } from '../../errors.ts';
import type { Utf8 } from '../../records.ts';
import { MIB } from '../../text/quantities.ts';
import { Span } from '../../text/span.ts';
import { asBuffer, isText } from './types.ts';

/** Values that are read where they lie in a page. The library would make one or two objects of each. */
export interface PlainValues {
  readonly length: number;
  at(index: number): unknown;
  utf8(index: number): Utf8 | undefined;
}

const LENGTH_BYTES = 4;

/** Each text follows its length. */
class Texts implements PlainValues {
  private readonly span: Span;
  /** Where each length stands, and where one more would. */
  private readonly starts: Uint32Array;

  constructor(
    bytes: Buffer,
    readonly length: number,
  ) {
    this.span = new Span().over(bytes);
    this.starts = new Uint32Array(length + 1);
    const { data } = this.span;
    for (let index = 0, at = 0; index < length; ) {
      const size = data.getUint32(at, true);
      at += LENGTH_BYTES + size;
      if (at > bytes.length) throw new Error('a text runs past the end of its page');
      if (size > MAX_RECORD_BYTES)
        throw new InputError(`holds a text longer than the limit of ${MAX_RECORD_BYTES / MIB} MiB`);
      this.starts[++index] = at;
    }
  }

  at(index: number): string {
    const { bytes, start, end } = this.utf8(index);
    return bytes.toString('utf8', start, end);
  }

  utf8(index: number): Utf8 {
    return this.span.at(this.starts[index]! + LENGTH_BYTES, this.starts[index + 1]!);
  }
}

const MAX_DIGITS = 20;
const digits = new Span().over(Buffer.alloc(MAX_DIGITS));

/** Whole numbers of 64 bits, as ids often are. */
class Integers implements PlainValues {
  private readonly data: DataView;

  constructor(
    bytes: Buffer,
    readonly length: number,
  ) {
    if (length * 8 > bytes.length) throw new Error('a page has too few numbers');
    this.data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  at(index: number): bigint {
    return this.data.getBigInt64(index * 8, true);
  }

  /** Divides by 10,000 at a time, in parts of 16 bits so that every step is one of small integers. */
  utf8(index: number): Utf8 | undefined {
    let high = this.data.getInt32(index * 8 + 4, true);
    if (high < 0) return undefined;
    let middle = this.data.getUint16(index * 8 + 2, true);
    let low = this.data.getUint16(index * 8, true);
    const { bytes } = digits;
    let start = MAX_DIGITS;
    do {
      middle += (high % 10_000) << 16;
      low += (middle % 10_000) << 16;
      for (let rest = low % 10_000, end = start - 4; start > end; rest = (rest / 10) | 0)
        bytes[--start] = 0x30 + (rest % 10);
      high = (high / 10_000) | 0;
      middle = (middle / 10_000) | 0;
      low = (low / 10_000) | 0;
    } while (high | middle | low);
    while (start < MAX_DIGITS - 1 && bytes[start] === 0x30) start++;
    return digits.at(start, MAX_DIGITS);
  }
}

function isInteger({ type, converted_type = 'INT_64', logical_type }: SchemaElement): boolean {
  const isSigned = !logical_type || (logical_type.type === 'INTEGER' && logical_type.isSigned);
  return type === 'INT64' && converted_type === 'INT_64' && isSigned;
}

export function hasPlainValues(element: SchemaElement): boolean {
  return isText(element) || isInteger(element);
}

export function plainValues(element: SchemaElement, bytes: Uint8Array, count: number): PlainValues {
  return new (isText(element) ? Texts : Integers)(asBuffer(bytes), count);
}
