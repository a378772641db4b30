import type { DecodedArray } from 'hyparquet';
import type { Utf8 } from '../../records.ts';
import { MAX_MOVED_BYTES } from '../../text/span.ts';
import { workspace } from '../../text/workspace.ts';
import type { Column } from './column.ts';
import { decoding } from './faults.ts';
import type { Page, Pages } from './pages.ts';
import { type PlainRows, plainDictionary, plainRows } from './plain-page.ts';
import { type PlainValues, roomInTurn } from './plain-values.ts';
import { isText, isTimestamp, isWholeNumber } from './types.ts';

/** A column of single values. A page is decompressed only once one of its cells is asked for. */
export class FlatColumn implements Column {
  private page: Page | undefined;
  private dictionary: PlainValues | undefined;
  private plain: PlainRows | undefined;
  private decoded: DecodedArray | undefined;
  /** The page's rows that earlier batches took. */
  private passed = 0;

  constructor(private readonly pages: Pages) {}

  async fill(): Promise<number> {
    while (!this.page || this.passed === this.page.valueCount) {
      this.page = this.plain = this.decoded = undefined;
      this.passed = 0;
      this.page = await this.pages.next();
    }
    return this.page.valueCount - this.passed;
  }

  cell(row: number): unknown {
    if (!this.page!.isPlain) {
      this.decoded ??= this.pages.decode(this.page!).data!;
      return this.decoded[this.passed + row];
    }
    const { values, indexes } = this.plain ?? this.open();
    const index = indexes[this.passed + row]!;
    return index < 0 ? null : values.at(index);
  }

  utf8(row: number): Utf8 | undefined {
    if (!this.page!.isPlain) return undefined;
    const { values, indexes } = this.plain ?? this.open();
    const index = indexes[this.passed + row]!;
    return index < 0 ? undefined : values.utf8(index);
  }

  spans(rowCount: number): number | undefined {
    const { element } = this.pages.decoder;
    const pairs = (isText(element) || isWholeNumber(element)) && roomInTurn(rowCount * 8);
    if (!pairs) return undefined;
    const starts = new Map<unknown, number>();
    for (let row = 0; row < rowCount; row++) {
      const cell = this.cell(row);
      const text = String(cell);
      const length = Buffer.byteLength(text);
      const isGiven = typeof cell === 'string' ? length <= MAX_MOVED_BYTES : cell !== null && Number(cell) >= 0;
      const start = isGiven ? (starts.get(cell) ?? roomInTurn((length + 7) & ~7)) : 0;
      if (start) workspace.bytes.write(text, start);
      starts.set(cell, start);
      workspace.data.setInt32(pairs + row * 8, start, true);
      workspace.data.setInt32(pairs + row * 8 + 4, start && start + length, true);
    }
    return pairs;
  }

  times(rowCount: number): number | undefined {
    const times = isTimestamp(this.pages.decoder.element) && roomInTurn(rowCount * 8);
    if (!times) return undefined;
    for (let row = 0; row < rowCount; row++)
      workspace.data.setFloat64(times + row * 8, Number(this.cell(row) ?? Number.NaN), true);
    return times;
  }

  pass(rowCount: number): void {
    this.passed += rowCount;
  }

  get hasRows(): boolean {
    return this.passed < this.page!.valueCount;
  }

  private open(): PlainRows {
    const { label, decoder, dictionaryPage } = this.pages;
    this.plain = decoding(label, () => {
      this.dictionary ??= dictionaryPage && plainDictionary(dictionaryPage, decoder);
      return plainRows(this.page!, decoder, this.dictionary);
    });
    return this.plain;
  }
}
