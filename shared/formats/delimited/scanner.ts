import { copyBlock } from '../../bytes/chunks.ts';
import { once } from '../../once.ts';
import type { Utf8 } from '../../records.ts';
import { decoded, spanOf } from '../../text/span.ts';
import { addressOf, BLOCK, kernels, PADDING_BYTES, workspace } from '../../text/workspace.ts';
import type { Cells } from '../columns/table-shape.ts';

// Shared with assembly/rows.ts.
const QUOTINGS = { none: 0, doubled: 1, backslash: 2 };
const HAS_LINES = 1;
const HAS_STRAY_QUOTE = 2;
const HAS_ESCAPES = 4;

/** Further delimiters stay in the last cell, so that a row of nothing else cannot fill the memory. */
const MAX_EXTRA_CELLS = 20_000;

/** Among the workspace's words: the row's count of cells, its marks, and where each cell starts. */
const CELL_COUNT = addressOf('ROW') / 4;
const MARKS = CELL_COUNT + 1;
const STARTS = CELL_COUNT + 2;

export const QUOTE = 0x22;
export const BACKSLASH = 0x5c;

/** How a table is written. */
export interface Syntax {
  delimiter: string;
  /** Whether space at the start of a cell is left out. */
  isSpaced: boolean;
  /** How a quotation mark is written inside quotes. With `none`, no mark has a meaning. */
  quoting: keyof typeof QUOTINGS;
  columnCount: number;
}

/** Finds the cells of a row with WebAssembly SIMD, and decodes only those that are asked for. It is the last row scanned. */
export class RowScanner implements Cells {
  /** Where a cell goes when its escapes are undone. */
  private unquoted = 0;
  private isSpaced = false;
  private quoting = QUOTINGS.none;

  load(block: Buffer, syntax: Syntax): void {
    workspace.makeRoom(2 * block.length + PADDING_BYTES);
    copyBlock(block, workspace.bytes, BLOCK);
    this.unquoted = BLOCK + block.length + PADDING_BYTES;
    this.use(syntax);
  }

  use({ delimiter, isSpaced, quoting, columnCount }: Syntax): void {
    this.isSpaced = isSpaced;
    this.quoting = QUOTINGS[quoting];
    kernels.setSyntax(delimiter.charCodeAt(0), Number(isSpaced), this.quoting, columnCount + MAX_EXTRA_CELLS);
  }

  /** Scans the first row in `[start, end)` of the block. Gives where the next starts, or less than 0 if a quote is still open. */
  scan(start: number, end: number, startsInQuotes = false): number {
    return kernels.scanRow(BLOCK + start, BLOCK + end, startsInQuotes ? 1 : 0) - BLOCK;
  }

  get length(): number {
    return workspace.words[CELL_COUNT]!;
  }

  /** Whether a quoted cell holds a line end. */
  get hasLines(): boolean {
    return (workspace.words[MARKS]! & HAS_LINES) !== 0;
  }

  /** Whether the row has a quotation mark where no CSV writer puts one. */
  get hasStrayQuote(): boolean {
    return (workspace.words[MARKS]! & HAS_STRAY_QUOTE) !== 0;
  }

  /** The cell's text, without the file's quoting. Nothing if the row has no such column. */
  cell(column: number): string | undefined {
    const text = column >= 0 ? this.utf8(column) : undefined;
    return text && decoded(text);
  }

  utf8(column: number): Utf8 | undefined {
    const { words, bytes } = workspace;
    if (column >= words[CELL_COUNT]!) return undefined;
    const start = words[STARTS + column]!;
    const end = words[STARTS + column + 1]! - 1;
    return start < end && bytes[start] !== QUOTE && !this.isSpaced ? spanOf(start, end) : this.inside(start, end);
  }

  /** A cell without the space before it and the quotes round it. */
  private inside(cellStart: number, end: number): Utf8 {
    const start = this.isSpaced ? kernels.afterSpace(cellStart, end) : cellStart;
    if (start >= end) return spanOf(end, end);
    if (workspace.bytes[start] !== QUOTE || this.quoting === QUOTINGS.none) return spanOf(start, end);
    if ((workspace.words[MARKS]! & (HAS_ESCAPES | HAS_STRAY_QUOTE)) === 0) return spanOf(start + 1, end - 1);
    return spanOf(this.unquoted, kernels.unquote(start, end, this.unquoted));
  }

  cells(): string[] {
    return Array.from({ length: this.length }, (_, column) => this.cell(column)!);
  }

  /** The first byte of one of the row's cells, past an opening quote, or 0 if the cell has none. */
  firstByte(column: number): number {
    const { words, bytes } = workspace;
    let start = words[STARTS + column]!;
    if (bytes[start] === QUOTE) start++;
    return start < words[STARTS + column + 1]! - 1 ? bytes[start]! : 0;
  }
}

/** This thread's scanner. All tables share it, so a block is loaded and read without an `await` in between. */
export const rowScanner = once(() => new RowScanner());
