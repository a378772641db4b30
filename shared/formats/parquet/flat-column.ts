import type { DecodedArray } from 'hyparquet';
import type { Column } from './column.ts';
import { decoding } from './faults.ts';
import type { Page, Pages } from './pages.ts';
import { TextPage } from './text-page.ts';

/** A column of single values. A page is decompressed only once one of its cells is asked for. */
export class FlatColumn implements Column {
  private page: Page | undefined;
  private texts: TextPage | undefined;
  private values: DecodedArray | undefined;
  /** The page's rows that earlier batches took. */
  private passed = 0;

  constructor(private readonly pages: Pages) {}

  async fill(): Promise<number> {
    while (!this.page || this.passed === this.page.valueCount) {
      this.page = this.texts = this.values = undefined;
      this.passed = 0;
      this.page = await this.pages.next();
    }
    return this.page.valueCount - this.passed;
  }

  cell(row: number): unknown {
    if (this.page!.isPlainText) return (this.texts ?? this.openTexts()).at(this.passed + row);
    this.values ??= this.pages.decode(this.page!).data!;
    return this.values[this.passed + row];
  }

  mayHold(row: number, character: string): boolean {
    return !this.page!.isPlainText || (this.texts ?? this.openTexts()).mayHold(this.passed + row, character);
  }

  pass(rowCount: number): void {
    this.passed += rowCount;
  }

  private openTexts(): TextPage {
    const { label, decoder } = this.pages;
    this.texts = decoding(label, () => new TextPage(this.page!, decoder));
    return this.texts;
  }
}
