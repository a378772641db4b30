import type { DecodedArray } from 'hyparquet';
import type { Utf8 } from '../../records.ts';
import type { Column } from './column.ts';
import { decoding } from './faults.ts';
import type { Page, Pages } from './pages.ts';
import { type PlainRows, plainDictionary, plainRows } from './plain-page.ts';
import type { PlainValues } from './plain-values.ts';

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
