import type { Utf8 } from '../../records.ts';

/** The position of a table's cell, and the keys of a field inside it. */
export type CellPath = readonly [position: number, ...keys: string[]];

/** One value of each record of type `R`, which is a table's row or a JSON object. */
export interface Column<R> {
  /** As the file spells it. */
  readonly name: string;
  /** What it reads of a table's row. */
  readonly cellPaths: readonly CellPath[];
  /** Set if its value is the cell at this position, or the scanner's field of this index, as it is. */
  readonly position?: number;
  /** Set if an exporter's code makes the value. */
  readonly isComputed?: boolean;
  read(record: R): unknown;
  /** The value as text, if the file holds just those bytes. It is much cheaper than `read`. */
  utf8?(record: R): Utf8 | undefined;
}

/** The columns that some records have, and the first of those records, by which a whole column is judged. */
export interface Shape<R> {
  readonly sample: readonly R[];
  /** The column at an exporter's path, if the records can have one. */
  find(path: string): Column<R> | undefined;
  /** The column that a user means by a name, a path or a number. */
  findGiven(name: string): Column<R> | undefined;
  /** The column that reads `textsAt` a user's exact name or path, if the records can have one. `isLate`: they are scanned already. */
  findOwn(path: string, isLate?: boolean): Column<R> | undefined;
  /** The names and paths that a record has. */
  namesIn(record: R): string[];
  /** The columns among which one may be guessed. */
  list(): readonly Column<R>[];
}

/** A name without letter case and punctuation, so that `User ID`, `user_id` and `user/id` are one. */
export function simplified(name: string): string {
  return name
    .normalize('NFC')
    .toLowerCase()
    .replace(/[\s_./\-"'()[\]*\ufeff]/g, '');
}
