/** One row of a table. It holds only until the next row is read, and decodes a cell each time it is asked for it. */
export interface Row {
  /** The cell's text, without the file's quoting. Nothing if the row has no such column. */
  cell(column: number): string | undefined;
  /** False only if the cell is sure not to hold this character. It is much cheaper than decoding the cell. */
  mayHold(column: number, character: string): boolean;
}

/** A row whose cells are already text. */
export function rowOf(cells: readonly (string | undefined)[]): Row {
  return { cell: (column) => cells[column], mayHold: () => true };
}
