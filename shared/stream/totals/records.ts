import { EntryEncoder } from '../../tally/codec.ts';
import { EntryView } from '../../tally/entry.ts';
import { addressOf } from './keys.ts';
import type { Totals } from './totals.ts';

/** An address and a record's length, as two 32-bit little-endian numbers. */
export const INDEX_ROW_BYTES = 8;

/**
 * Part of a layer. A record is the encoded totals of one address: those of one key in all its languages, and now and
 * then those of another key with the same address. Records lie end to end in `data`, by ascending address.
 */
export interface Records {
  index: Buffer;
  data: Buffer;
}

/** Walks an index, and knows where each record lies. */
export class IndexCursor {
  /** Infinity after the last record. */
  address = 0;
  start = 0;
  end = 0;
  private position = 0;
  private readonly rows: DataView;

  constructor(index: Buffer) {
    this.rows = new DataView(index.buffer, index.byteOffset, index.length);
    this.next();
  }

  next(): void {
    const { rows, position } = this;
    this.start = this.end;
    if (position === rows.byteLength) {
      this.address = Infinity;
      return;
    }
    this.address = rows.getUint32(position, true);
    this.end += rows.getUint32(position + 4, true);
    this.position += INDEX_ROW_BYTES;
  }
}

/** The address of each entry, in the order of the tally's entry numbers. */
export function addressesOf({ tally }: Totals): Uint32Array {
  const view = new EntryView();
  return new Uint32Array(tally.entryNumbers()).map((entry) => addressOf(tally.view(entry, view)));
}

export function recordsOf(totals: Totals): Records {
  const addresses = addressesOf(totals);
  const order = addresses.map((_, place) => place).sort((a, b) => addresses[a]! - addresses[b]!);
  const entries = totals.tally.entryNumbers();
  const index = Buffer.allocUnsafe(order.length * INDEX_ROW_BYTES);
  const encoder = new EntryEncoder();
  let indexBytes = 0;
  for (let next = 0; next < order.length; ) {
    const address = addresses[order[next]!]!;
    const start = encoder.length;
    while (next < order.length && addresses[order[next]!] === address)
      totals.encodeEntry(entries[order[next++]!]!, encoder);
    index.writeUInt32LE(address, indexBytes);
    indexBytes = index.writeUInt32LE(encoder.length - start, indexBytes + 4);
  }
  return { index: index.subarray(0, indexBytes), data: encoder.take() };
}

/** Every address once, with its record from the first of these that holds it. Nothing is decoded. */
export function newestRecords(newestFirst: readonly Records[]): Records {
  if (newestFirst.length === 1) return newestFirst[0]!;
  // With all the records in one buffer, each is moved by a single call that allocates nothing.
  const bytes = newestFirst.reduce((sum, { data }) => sum + data.length, 0);
  const data = Buffer.allocUnsafe(2 * bytes);
  const index = Buffer.allocUnsafe(newestFirst.reduce((sum, records) => sum + records.index.length, 0));
  let copied = bytes;
  const inputs = newestFirst.map((records) => {
    const offset = copied;
    copied += records.data.copy(data, offset);
    return { cursor: new IndexCursor(records.index), offset };
  });
  let indexBytes = 0;
  let dataBytes = 0;
  while (inputs.length > 0) {
    let first = inputs[0]!;
    for (const input of inputs) if (input.cursor.address < first.cursor.address) first = input;
    const { address, start, end } = first.cursor;
    if (address === Infinity) break;
    data.copyWithin(dataBytes, first.offset + start, first.offset + end);
    dataBytes += end - start;
    index.writeUInt32LE(address, indexBytes);
    indexBytes = index.writeUInt32LE(end - start, indexBytes + 4);
    for (const { cursor } of inputs) if (cursor.address === address) cursor.next();
  }
  return { index: index.subarray(0, indexBytes), data: data.subarray(0, dataBytes) };
}
