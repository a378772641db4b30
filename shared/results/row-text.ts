import type { Row } from '../jobs/job.ts';

/** Neighbouring rows, and their place among all the rows. */
export interface RowBatch {
  rows: readonly Row[];
  /** How many rows came before these, and the last of those. */
  number: number;
  previous?: Row;
}

/**
 * What a sequence of rows adds to one result file. It remembers nothing between batches, so that different tasks
 * can write different stretches of the file.
 */
export interface RowText {
  file: string;
  head: string;
  text(batch: RowBatch): string;
  tail?(last: Row | undefined): string;
}
