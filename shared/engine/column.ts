import type { Utf8 } from '../records.ts';
import { workspace } from '../text/workspace.ts';
import type { BatchMemory } from './memory.ts';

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

/** Collects the values of a column, one batch after another. */
export class ColumnWriter {
  /** The row that values are added to. */
  row = 0;
  private values = new Int32Array(3 * 1024);
  private used = 0;

  constructor(readonly memory: BatchMemory) {}

  /** Adds bytes that are in the batch's memory already. */
  span(start: number, end: number): void {
    if (this.used === this.values.length) {
      const larger = new Int32Array(this.used * 4);
      larger.set(this.values);
      this.values = larger;
    }
    const { values, used } = this;
    values[used] = this.row;
    values[used + 1] = start;
    values[used + 2] = end;
    this.used = used + 3;
  }

  text(text: string): void {
    const start = this.memory.allocate(text.length * 3);
    const end = start + this.memory.bytes.write(text, start, text.length * 3);
    this.memory.releaseFrom(end);
    this.span(start, end);
  }

  utf8({ start, end }: Utf8): void {
    const to = this.memory.allocate(end - start);
    workspace.bytes.copy(this.memory.bytes, to, start, end);
    this.span(to, to + end - start);
  }

  finish(): Column {
    const address = this.memory.allocate(this.used * 4);
    this.memory.words.set(this.values.subarray(0, this.used), address / 4);
    const length = this.used / 3;
    this.used = 0;
    return { address, length };
  }
}
