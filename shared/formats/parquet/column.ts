/** A top-level column of one row group, which is read in batches of rows. */
export interface Column {
  /** Fetches what the next batch needs, and gives how many rows that may have: at least one. */
  fill(): Promise<number>;
  /** `row` counts from the start of the batch. */
  cell(row: number): unknown;
  mayHold(row: number, character: string): boolean;
  /** Ends a batch of this many rows. */
  pass(rowCount: number): void;
}
