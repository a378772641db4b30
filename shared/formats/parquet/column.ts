import type { Utf8 } from '../../records.ts';

/** The caller gets a turn after this many rows, to write out what it holds. */
export const MAX_BATCH_ROWS = 4096;

/** A top-level column of one row group, which is read in batches of rows. */
export interface Column {
  /** Fetches what the next batch needs, and gives how many rows that may have: at least one. */
  fill(): Promise<number>;
  /** `row` counts from the start of the batch. */
  cell(row: number): unknown;
  utf8?(row: number): Utf8 | undefined;
  spans?(rowCount: number): number | undefined;
  times?(rowCount: number): number | undefined;
  /** Ends a batch of this many rows. */
  pass(rowCount: number): void;
  /** Whether any rows have not been passed. */
  readonly hasRows: boolean;
}

/** Fills them all, and gives how many rows all have. None is still fetching when it fails, so their memory may be freed. */
export async function fillAll(parts: readonly Pick<Column, 'fill'>[]): Promise<number> {
  let rowCount = MAX_BATCH_ROWS;
  for (const result of await Promise.allSettled(parts.map((part) => part.fill()))) {
    if (result.status === 'rejected') throw result.reason;
    rowCount = Math.min(rowCount, result.value);
  }
  return rowCount;
}
