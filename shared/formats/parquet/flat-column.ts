import type { Utf8 } from '../../records.ts';
import { MAX_MOVED_BYTES, spanOf } from '../../text/span.ts';
import { workspace } from '../../text/workspace.ts';
import type { Column } from './column.ts';
import { decoding } from './faults.ts';
import { kernels } from './kernels.ts';
import type { Page } from './page.ts';
import type { Pages } from './pages.ts';

const ANY_LENGTH = 2 ** 32 - 1;

/** A column of single values. */
export class FlatColumn implements Column {
  private page: Page | undefined;
  /** The page's rows that earlier batches took. */
  private passed = 0;
  private readonly hasSpans: boolean;

  constructor(private readonly pages: Pages) {
    this.hasSpans = pages.type.form !== undefined && pages.type.form !== 'time';
  }

  async fill(): Promise<number> {
    while (!this.page || this.passed === this.page.count) {
      this.page = undefined;
      this.passed = 0;
      this.page = await this.pages.next();
    }
    return this.page.count - this.passed;
  }

  cell(row: number): unknown {
    const { values, indexes } = this.page!.entries();
    const index = workspace.words[(indexes >> 2) + this.passed + row]!;
    return decoding(this.pages.label, () => values.cell(index));
  }

  utf8(row: number): Utf8 | undefined {
    if (!this.hasSpans) return undefined;
    const { values, indexes } = this.page!.entries();
    const { words } = workspace;
    const span = (values.spans >> 2) + words[(indexes >> 2) + this.passed + row]! * 2;
    const start = words[span]!;
    const end = words[span + 1]!;
    return start && end - start <= MAX_MOVED_BYTES ? spanOf(start, end) : undefined;
  }

  spans(rowCount: number): number | undefined {
    return this.hasSpans ? this.gather('spans', rowCount, MAX_MOVED_BYTES) : undefined;
  }

  times(rowCount: number): number | undefined {
    const { form } = this.pages.type;
    return form === 'time' || form === 'text' ? this.gather('times', rowCount, ANY_LENGTH) : undefined;
  }

  pass(rowCount: number): void {
    this.passed += rowCount;
  }

  get hasRows(): boolean {
    return this.passed < this.page!.count;
  }

  private gather(list: 'spans' | 'times', rowCount: number, maxLength: number): number {
    const { values, indexes, gathered } = this.page!.entries();
    kernels.gather(values[list], indexes + this.passed * 4, rowCount, maxLength, gathered);
    return gathered;
  }
}
