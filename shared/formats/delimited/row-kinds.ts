import { QUOTE, type RowScanner } from './scanner.ts';

/** Why a row is no post. A blank row is nothing at all. */
export type RowFault = 'blank' | { kind: 'malformed' | 'notice'; reason: string };

function comparable(cell: string): string {
  return cell.replaceAll('"', '').trim();
}

/** Tells the rows that hold data from blank ones, repeats of the header, and those of the wrong width. */
export function rowChecker(names: readonly string[]): (row: RowScanner) => RowFault | undefined {
  const width = names.findLastIndex(Boolean) + 1;
  const plainNames = names.map(comparable);
  const firstBytes = plainNames.map((name) => Buffer.from(name)[0]);

  /** Nearly every row is known to hold data by the first byte of a cell, and nothing is decoded. */
  function startsLikeData(row: RowScanner): boolean {
    for (let column = 0; column < names.length; column++) {
      const byte = row.firstByte(column);
      if (byte > QUOTE && byte < 0x7f && byte !== firstBytes[column]) return true;
    }
    return false;
  }

  function isBlankFrom(row: RowScanner, first: number): boolean {
    for (let column = first; column < row.length; column++) if (row.cell(column)!.trim() !== '') return false;
    return true;
  }

  return (row) => {
    const fits = row.length >= width && isBlankFrom(row, names.length);
    if (fits && row.length >= names.length && startsLikeData(row)) return undefined;
    if (isBlankFrom(row, 0)) return 'blank';
    if (!fits) return { kind: 'malformed', reason: `the header has ${width} columns, and this row ${row.length}` };
    const isHeader = plainNames.every((name, column) => name === comparable(row.cell(column) ?? ''));
    return isHeader ? { kind: 'notice', reason: 'the header again' } : undefined;
  };
}
