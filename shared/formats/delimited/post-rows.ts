import type { PostTable } from '../columns/post-table.ts';
import type { RecordSink } from '../format.ts';
import type { RowSink } from './framer.ts';
import { QUOTE, type RowScanner } from './scanner.ts';

function comparable(cell: string): string {
  return cell.replaceAll('"', '').trim();
}

function isBlankFrom(row: RowScanner, first: number): boolean {
  for (let column = first; column < row.length; column++) if (row.cell(column)!.trim() !== '') return false;
  return true;
}

/** Passes on the rows that hold data, and accounts for repeats of the header and for rows of the wrong width. */
export class PostRows implements RowSink {
  private readonly plainNames: string[];
  private readonly firstBytes: Uint8Array;
  private readonly width: number;

  /** `headerOffset` is missing where the first row holds data. */
  constructor(
    names: readonly string[],
    private readonly table: PostTable,
    private readonly sink: RecordSink,
    private readonly headerOffset: number | undefined,
  ) {
    this.plainNames = names.map(comparable);
    this.firstBytes = Uint8Array.from(this.plainNames, (name) => Buffer.from(name)[0] ?? 0);
    this.width = names.findLastIndex(Boolean) + 1;
  }

  row(row: RowScanner | undefined, offset: number): void {
    if (offset === this.headerOffset && row) return;
    if (!row) this.sink.skip('malformed', offset, 'ends inside a quoted cell');
    else if (this.looksLikeData(row) || this.holdsData(row, offset)) this.table.read(row, offset, this.sink);
  }

  /** Nearly every row is known to hold data by the first byte of a cell, and nothing is decoded. */
  private looksLikeData(row: RowScanner): boolean {
    const { firstBytes } = this;
    if (row.length !== firstBytes.length) return false;
    for (let column = 0; column < firstBytes.length; column++) {
      const byte = row.firstByte(column);
      if (byte > QUOTE && byte < 0x7f && byte !== firstBytes[column]) return true;
    }
    return false;
  }

  /** A blank row is nothing at all. */
  private holdsData(row: RowScanner, offset: number): boolean {
    const { plainNames, width, sink } = this;
    if (isBlankFrom(row, 0)) return false;
    if (row.length < width || !isBlankFrom(row, plainNames.length))
      sink.skip('malformed', offset, `the header has ${width} columns, and this row ${row.length}`);
    else if (plainNames.every((name, column) => name === comparable(row.cell(column) ?? '')))
      sink.skip('notice', offset, 'the header again');
    else return true;
    return false;
  }
}
