import { copyBlock } from '../../bytes/chunks.ts';
import type { Utf8 } from '../../records.ts';
import { Span } from '../../text/span.ts';
import type { Cells } from '../columns/table-shape.ts';
import { SCANNER_WASM_BASE64 } from './scanner.generated.ts';

// Shared with assembly/rows.ts.
const QUOTINGS = { none: 0, doubled: 1, backslash: 2 };
const HAS_LINES = 1;
const HAS_STRAY_QUOTE = 2;
const HAS_ESCAPES = 4;

/** Further delimiters stay in the last cell, so that a row of nothing else cannot fill the memory. */
const MAX_EXTRA_CELLS = 20_000;
const PAGE_BYTES = 65_536;
/** The scanner reads whole vectors, past the end of a block too. */
const PADDING_BYTES = 128;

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

interface ScannerExports {
  memory: WebAssembly.Memory;
  ROW: WebAssembly.Global;
  FREE_MEMORY: WebAssembly.Global;
  setSyntax(delimiter: number, isSpaced: number, quoting: number, maxCells: number): void;
  scanRow(start: number, end: number, startsInQuotes: number): number;
  afterSpace(start: number, end: number): number;
  holdsByte(start: number, end: number, byte: number): number;
  isAscii(start: number, end: number): number;
}

/** The text of a cell that starts with a quotation mark. If more follows the closing mark, both marks are text. */
function unquoted(cell: Buffer, hasBackslashes: boolean): string {
  const text = Buffer.allocUnsafe(cell.length);
  let length = 0;
  let at = 1;
  for (; at < cell.length; at++) {
    const byte = cell[at]!;
    const next = cell[at + 1];
    if (byte === QUOTE && next !== QUOTE) break;
    if (byte === QUOTE || (hasBackslashes && byte === BACKSLASH && (next === QUOTE || next === BACKSLASH))) at++;
    text[length++] = cell[at]!;
  }
  const inner = text.toString('utf8', 0, length);
  return at + 1 < cell.length ? `"${inner}${cell.toString('utf8', at)}` : inner;
}

/** Finds the cells of a row with WebAssembly SIMD, and decodes only those that are asked for. It is the last row scanned. */
export class RowScanner implements Cells {
  private readonly wasm: ScannerExports;
  private readonly blockStart: number;
  private memory: Buffer = Buffer.alloc(0);
  /** The count of cells, the marks, and then where each cell starts. */
  private row: Int32Array = new Int32Array(0);
  private readonly span = new Span();
  private isSpaced = false;
  private quoting = QUOTINGS.none;

  constructor() {
    const module = new WebAssembly.Module(Buffer.from(SCANNER_WASM_BASE64, 'base64'));
    this.wasm = new WebAssembly.Instance(module).exports as unknown as ScannerExports;
    this.blockStart = this.wasm.FREE_MEMORY.value;
  }

  load(block: Buffer, syntax: Syntax): void {
    const { memory, ROW } = this.wasm;
    const neededBytes = this.blockStart + block.length + PADDING_BYTES;
    if (neededBytes > this.memory.length) {
      const lacking = neededBytes - memory.buffer.byteLength;
      if (lacking > 0) memory.grow(Math.ceil(lacking / PAGE_BYTES));
      this.memory = Buffer.from(memory.buffer);
      this.span.over(this.memory);
      this.row = new Int32Array(memory.buffer, ROW.value);
    }
    copyBlock(block, this.memory, this.blockStart);
    this.use(syntax);
  }

  use({ delimiter, isSpaced, quoting, columnCount }: Syntax): void {
    this.isSpaced = isSpaced;
    this.quoting = QUOTINGS[quoting];
    this.wasm.setSyntax(delimiter.charCodeAt(0), Number(isSpaced), this.quoting, columnCount + MAX_EXTRA_CELLS);
  }

  /** Scans the first row in `[start, end)` of the block. Gives where the next starts, or less than 0 if a quote is still open. */
  scan(start: number, end: number, startsInQuotes = false): number {
    const { blockStart } = this;
    return this.wasm.scanRow(blockStart + start, blockStart + end, startsInQuotes ? 1 : 0) - blockStart;
  }

  get length(): number {
    return this.row[0]!;
  }

  /** Whether a quoted cell holds a line end. */
  get hasLines(): boolean {
    return (this.row[1]! & HAS_LINES) !== 0;
  }

  /** Whether the row has a quotation mark where no CSV writer puts one. */
  get hasStrayQuote(): boolean {
    return (this.row[1]! & HAS_STRAY_QUOTE) !== 0;
  }

  /** The cell's text, without the file's quoting. Nothing if the row has no such column. */
  cell(column: number): string | undefined {
    if (!(column >= 0 && column < this.length)) return undefined;
    const { memory, wasm } = this;
    const plain = this.utf8(column);
    const { start, end } = this.span;
    if (!plain) return unquoted(memory.subarray(start, end), this.quoting === QUOTINGS.backslash);
    return start === end ? '' : memory.toString(wasm.isAscii(start, end) ? 'latin1' : 'utf8', start, end);
  }

  /** Nothing for a cell with escapes. `span` is then left on the whole of it, quotes included. */
  utf8(column: number): Utf8 | undefined {
    const { row, span } = this;
    if (column >= row[0]!) return undefined;
    let start = row[column + 2]!;
    const end = row[column + 3]! - 1;
    if (this.isSpaced) start = this.wasm.afterSpace(start, end);
    if (start >= end) return span.at(end, end);
    span.at(start, end);
    if (span.bytes[start] !== QUOTE || this.quoting === QUOTINGS.none) return span;
    if (row[1]! & (HAS_ESCAPES | HAS_STRAY_QUOTE) && this.hasEscapes(start, end)) return undefined;
    return span.at(start + 1, end - 1);
  }

  private hasEscapes(start: number, end: number): boolean {
    const { wasm } = this;
    if (this.quoting === QUOTINGS.backslash && wasm.holdsByte(start, end, BACKSLASH)) return true;
    return wasm.holdsByte(start + 1, end - 1, QUOTE) === 1;
  }

  cells(): string[] {
    return Array.from({ length: this.length }, (_, column) => this.cell(column)!);
  }

  /** The first byte of one of the row's cells, past an opening quote, or 0 if the cell has none. */
  firstByte(column: number): number {
    let start = this.row[column + 2]!;
    if (this.memory[start] === QUOTE) start++;
    return start < this.row[column + 3]! - 1 ? this.memory[start]! : 0;
  }
}

let scanner: RowScanner | undefined;

/** This thread's scanner. All tables share it, so a block is loaded and read without an `await` in between. */
export function rowScanner(): RowScanner {
  scanner ??= new RowScanner();
  return scanner;
}
