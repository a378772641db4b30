import { InputError, READ_WHOLE_NEXT } from '../../errors.ts';
import { deliverPlainPosts } from '../../text/plain-posts.ts';
import { BLOCK } from '../../text/workspace.ts';
import type { PlainRows } from '../columns/plain-rows.ts';
import type { PostTable } from '../columns/post-table.ts';
import type { RecordSink } from '../format.ts';
import type { RowSink } from './framer.ts';
import { comparable, isOtherHeader } from './header.ts';
import { QUOTE, type RowScanner } from './scanner.ts';

const [ZERO, NINE] = [0x30, 0x39];
/** The first byte of a byte-order mark, with which an appended file may start. */
const MARK_START = 0xef;

/** For each byte, how much it says that a cell which starts with it is no name of a column. */
function evidenceOfData(names: readonly string[]): Uint16Array {
  const starts = new Set(names.map((name) => Buffer.from(name)[0]));
  return Uint16Array.from({ length: 256 }, (_, byte) => {
    if (byte <= QUOTE || byte === MARK_START || starts.has(byte)) return 0;
    return byte >= ZERO && byte <= NINE ? names.length : 2;
  });
}

function isBlankFrom(row: RowScanner, first: number): boolean {
  for (let column = first; column < row.length; column++) if (row.cell(column)!.trim() !== '') return false;
  return true;
}

/** Passes on the rows that hold data, and accounts for repeats of the header and for rows of the wrong width. */
export class PostRows implements RowSink {
  private plainNames: string[];
  private evidence: Uint16Array;
  private width: number;
  private plainRowsOfBlock: PlainRows | undefined;
  private hasMetBackslashes = false;

  /** `headerOffset` is missing where the first row holds data, and `tableOf` where only a range of the file is read. */
  constructor(
    names: readonly string[],
    private table: PostTable,
    private readonly sink: RecordSink,
    private readonly headerOffset: number | undefined,
    private readonly tableOf: ((names: readonly string[]) => PostTable) | undefined,
  ) {
    this.plainNames = names.map(comparable);
    this.evidence = evidenceOfData(this.plainNames);
    this.width = names.findLastIndex(Boolean) + 1;
  }

  takeRows(start: number, end: number, maySpanLines: boolean): number {
    const plainRows = this.table.plainRowsFor(this.sink);
    if (!plainRows) return start;
    if (plainRows !== this.plainRowsOfBlock) {
      plainRows.beginRows(this.evidence);
      this.plainRowsOfBlock = plainRows;
    }
    return plainRows.takeRows(BLOCK + start, BLOCK + end, this.plainNames.length, maySpanLines, this.sink) - BLOCK;
  }

  endBlock(): void {
    this.plainRowsOfBlock = undefined;
    deliverPlainPosts(this.sink);
  }

  meetsBackslashes(): void {
    if (this.hasMetBackslashes) return;
    this.hasMetBackslashes = true;
    this.table.reader.warn(
      'only some rows escape quotation marks with a backslash, so one that spans lines may be cut short; save it with doubled marks',
      this.sink,
    );
  }

  row(row: RowScanner | undefined, offset: number): void {
    if (offset === this.headerOffset && row) return;
    if (!row) this.sink.skip('malformed', offset, 'ends inside a quoted cell');
    else if (this.looksLikeData(row) || this.holdsData(row, offset)) this.table.read(row, offset, this.sink);
  }

  /** Nearly every row is known to hold data by the first bytes of its cells, and nothing is decoded. */
  private looksLikeData(row: RowScanner): boolean {
    const { length } = this.plainNames;
    if (row.length !== length) return false;
    for (let column = 0, sum = 0; column < length; column++) {
      sum += this.evidence[row.firstByte(column)]!;
      if (sum >= length) return true;
    }
    return false;
  }

  private takeHeader(names: string[], offset: number): void {
    const where = `has a second header at byte ${offset}, with other columns or another order`;
    // The other ranges would put its rows' cells in the wrong columns.
    if (!this.tableOf) throw new InputError(`${where}; ${READ_WHOLE_NEXT}`);
    this.table = this.tableOf(names);
    if (this.table.refusal) throw new InputError(`${where}, which ${this.table.refusal}`);
    this.plainNames = names;
    this.evidence = evidenceOfData(names);
    this.width = names.findLastIndex(Boolean) + 1;
    this.sink.skip('notice', offset, 'another header');
  }

  /** A blank row is nothing at all. */
  private holdsData(row: RowScanner, offset: number): boolean {
    const { plainNames, width, sink } = this;
    if (isBlankFrom(row, 0)) return false;
    const cells = this.headerOffset === undefined ? [] : row.cells().map(comparable);
    if (isOtherHeader(cells, plainNames)) this.takeHeader(cells, offset);
    else if (row.length < width || !isBlankFrom(row, plainNames.length))
      sink.skip('malformed', offset, `the header has ${width} columns, and this row ${row.length}`);
    else if (plainNames.every((name, column) => name === comparable(row.cell(column) ?? '')))
      sink.skip('notice', offset, 'the header again');
    else return true;
    return false;
  }
}
