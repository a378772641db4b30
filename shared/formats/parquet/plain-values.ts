import type { SchemaElement } from 'hyparquet';
import { MAX_RECORD_BYTES } from '../../bytes/limits.ts';
import { InputError } from '../../errors.ts';
import type { Utf8 } from '../../records.ts';
import { MIB } from '../../text/quantities.ts';
import { copiedIn, digitsOf, MAX_MOVED_BYTES, spanOf } from '../../text/span.ts';
import { BLOCK, workspace } from '../../text/workspace.ts';
import { asBuffer, isText } from './types.ts';

/** Values that are read where they lie in a page. The library would make one or two objects of each. */
export interface PlainValues {
  readonly length: number;
  at(index: number): unknown;
  utf8(index: number): Utf8 | undefined;
}

const LENGTH_BYTES = 4;
/** The caller gets a turn after this many rows, to write out what it holds. */
export const MAX_BATCH_ROWS = 4096;
const MAX_BROUGHT_BYTES = 3 * MIB;

let turn = 0;
let broughtBytes = 0;
let listedBytes = 0;

/** The address of memory for this turn, or 0 if there is too little. */
export function roomInTurn(length: number): number {
  if (listedBytes + length > MAX_BROUGHT_BYTES) return 0;
  const start = BLOCK + MAX_BROUGHT_BYTES + listedBytes;
  listedBytes += length;
  return start;
}

/** Call it before the cells of a batch are read, since another reader may have used the workspace meanwhile. */
export function beginTurn(): void {
  workspace.makeRoom(2 * MAX_BROUGHT_BYTES);
  listedBytes = 0;
  turn++;
  broughtBytes = 0;
}

/** Each text follows its length. */
class Texts implements PlainValues {
  private readonly data: DataView;
  /** Where each length stands, and where one more would. */
  private readonly starts: Uint32Array;
  /** In which turn bytes `[inStart, inEnd)` were brought into the workspace, where they lie `shift` further on. */
  private turn = -1;
  private inStart = 0;
  private inEnd = 0;
  private shift = 0;

  constructor(
    private readonly bytes: Buffer,
    readonly length: number,
    private readonly isDictionary: boolean,
  ) {
    this.data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.starts = new Uint32Array(length + 1);
    const { data } = this;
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
    return this.bytes.toString('utf8', this.starts[index]! + LENGTH_BYTES, this.starts[index + 1]!);
  }

  utf8(index: number): Utf8 | undefined {
    const start = this.starts[index]! + LENGTH_BYTES;
    const end = this.starts[index + 1]!;
    if (this.turn !== turn) this.bringIn(index);
    const isIn = start >= this.inStart && end <= this.inEnd && end - start <= MAX_MOVED_BYTES;
    return isIn ? spanOf(start + this.shift, end + this.shift) : copiedIn(this.data, start, end);
  }

  /** One copy of many texts costs far less than one of each. A dictionary is used in any order, and a page from `index` on. */
  private bringIn(index: number): void {
    this.turn = turn;
    this.inStart = this.isDictionary ? 0 : this.starts[index]!;
    this.inEnd = this.starts[this.isDictionary ? this.length : Math.min(this.length, index + MAX_BATCH_ROWS)]!;
    if (broughtBytes + this.inEnd - this.inStart > MAX_BROUGHT_BYTES) this.inEnd = this.inStart;
    this.shift = BLOCK + broughtBytes - this.inStart;
    broughtBytes += this.bytes.copy(workspace.bytes, BLOCK + broughtBytes, this.inStart, this.inEnd);
  }
}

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

  utf8(index: number): Utf8 | undefined {
    const high = this.data.getInt32(index * 8 + 4, true);
    return high < 0 ? undefined : digitsOf(high, this.data.getInt32(index * 8, true));
  }
}

function isInteger({ type, converted_type = 'INT_64', logical_type }: SchemaElement): boolean {
  const isSigned = !logical_type || (logical_type.type === 'INTEGER' && logical_type.isSigned);
  return type === 'INT64' && converted_type === 'INT_64' && isSigned;
}

export function hasPlainValues(element: SchemaElement): boolean {
  return isText(element) || isInteger(element);
}

export function plainValues(
  element: SchemaElement,
  bytes: Uint8Array,
  count: number,
  isDictionary = false,
): PlainValues {
  return isText(element) ? new Texts(asBuffer(bytes), count, isDictionary) : new Integers(asBuffer(bytes), count);
}
