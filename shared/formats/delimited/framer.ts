import { MAX_RECORD_BYTES } from '../../bytes/limits.ts';
import { forEachLine, type LineBlock, tooLongError } from '../../bytes/lines.ts';
import { BACKSLASH, type RowScanner, rowScanner, type Syntax } from './scanner.ts';
import { isOnlyText, isSwallowed, mayLackQuoting } from './stray-quotes.ts';

export interface RowSink {
  /** May take rows of the loaded block from `start` on all at once. Gives where the first that it leaves starts. */
  takeRows?(start: number, end: number, maySpanLines: boolean): number;
  /** Told that no further row of the block follows. */
  endBlock?(): void;
  /** Told that a row escapes its quotation marks otherwise than the head of its file let expect. */
  meetsBackslashes?(): void;
  /** `row` is missing if the file ends inside its quotes. */
  row(row: RowScanner | undefined, offset: number): void;
}

/** A row whose quoted cell goes on in the next block. */
interface OpenRow {
  offset: number;
  parts: Buffer[];
  length: number;
}

/** Makes rows of a table's lines. */
export class RowFramer {
  private readonly scanner = rowScanner();
  private open: OpenRow | undefined;
  /** Set while the lines belong to a row that started before the first block. */
  private isInForeignRow: boolean;
  private readonly mayLackQuoting: boolean;

  constructor(
    private readonly syntax: Syntax,
    private readonly sink: RowSink,
    startsInQuotes = false,
  ) {
    this.isInForeignRow = startsInQuotes;
    this.mayLackQuoting = mayLackQuoting(syntax);
  }

  get hasOpenRow(): boolean {
    return this.open !== undefined;
  }

  push(block: LineBlock): void {
    const start = this.finishRow(block);
    if (start < block.bytes.length) this.readRows(block.bytes.subarray(start), block.offset + start);
  }

  /** Takes only the part of a block that belongs to a row that has begun, and gives that part's length. */
  finishRow({ bytes, offset, isTooLong }: LineBlock): number {
    const { open, scanner } = this;
    if (isTooLong) throw tooLongError('row', open?.offset ?? offset);
    if (!open && !this.isInForeignRow) return 0;
    scanner.load(bytes, this.syntax);
    const end = scanner.scan(0, bytes.length, true);
    const part = end < 0 ? bytes : bytes.subarray(0, end);
    if (!open) {
      this.isInForeignRow = end < 0;
      return part.length;
    }
    open.length += part.length;
    // The line end does not count.
    if (open.length - 1 > MAX_RECORD_BYTES) throw tooLongError('row', open.offset);
    open.parts.push(Buffer.from(part));
    if (end >= 0) this.readRows(this.takeOpenRow(open), open.offset);
    return part.length;
  }

  /** Called where the file ends. */
  end(): void {
    const { open, syntax } = this;
    if (!open) return;
    const rest = this.takeOpenRow(open);
    this.scanner.load(rest, syntax);
    if (this.scansWithBackslashes(rest, 0, rest.length)) this.sink.row(this.scanner, open.offset);
    else if (isOnlyText(rest, syntax)) this.readByLine(rest, 0, rest.length, open.offset);
    else this.sink.row(undefined, open.offset);
  }

  private takeOpenRow({ parts }: OpenRow): Buffer {
    this.open = undefined;
    return Buffer.concat(parts.splice(0));
  }

  private readRows(bytes: Buffer, offset: number): void {
    this.scanner.load(bytes, this.syntax);
    try {
      this.readLoadedRows(bytes, offset);
    } finally {
      this.sink.endBlock?.();
    }
  }

  private readLoadedRows(bytes: Buffer, offset: number): void {
    const { scanner, syntax, sink } = this;
    for (let start = 0, end = 0; start < bytes.length; start = end) {
      if (sink.takeRows && !syntax.isSpaced) start = sink.takeRows(start, bytes.length, !this.mayLackQuoting);
      if (start === bytes.length) return;
      end = scanner.scan(start, bytes.length);
      if (end < 0) {
        this.open = {
          offset: offset + start,
          parts: [Buffer.from(bytes.subarray(start))],
          length: bytes.length - start,
        };
        return;
      }
      if (scanner.hasStrayQuote || (scanner.hasLines && this.mayLackQuoting))
        this.readUnusualRow(bytes, start, end, offset);
      else this.sink.row(scanner, offset + start);
    }
  }

  private readUnusualRow(bytes: Buffer, start: number, end: number, offset: number): void {
    const { scanner, syntax } = this;
    const { hasLines, hasStrayQuote } = scanner;
    if (!hasLines) this.readLine(bytes, start, end, offset);
    else if (!isSwallowed(bytes.subarray(start, end), hasStrayQuote, syntax)) this.sink.row(scanner, offset + start);
    else this.readByLine(bytes, start, end, offset);
    scanner.use(syntax);
  }

  private readByLine(bytes: Buffer, start: number, end: number, offset: number): void {
    forEachLine(bytes.subarray(start, end), (from, to) => this.readLine(bytes, start + from, start + to, offset));
  }

  /** Reads one line as a row, in the first way of quoting that suits it. */
  private readLine(bytes: Buffer, start: number, end: number, offset: number): void {
    const { scanner, syntax } = this;
    scanner.use(syntax);
    const isClosed = scanner.scan(start, end) >= 0;
    if ((!isClosed || scanner.hasStrayQuote) && !this.scansWithBackslashes(bytes, start, end)) {
      scanner.use(isClosed ? syntax : { ...syntax, quoting: 'none', isSpaced: false });
      scanner.scan(start, end);
    }
    this.sink.row(scanner, offset + start);
  }

  /** A file from Spark need not show in its head that it escapes with backslashes. */
  private scansWithBackslashes(bytes: Buffer, start: number, end: number): boolean {
    const { scanner, syntax } = this;
    const row = bytes.subarray(start, end);
    if (!row.includes(BACKSLASH)) return false;
    if (syntax.quoting !== 'backslash' && row.includes('\\"')) this.sink.meetsBackslashes?.();
    scanner.use({ ...syntax, quoting: 'backslash' });
    return scanner.scan(start, end) === end && !scanner.hasStrayQuote && scanner.length === syntax.columnCount;
  }
}
