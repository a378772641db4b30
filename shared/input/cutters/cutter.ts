import type { StoredFile } from '../../bytes/stored-file.ts';
import type { ReadingOptions } from '../../formats/options.ts';
import type { Reading } from '../sink.ts';
import type { Findings, ReadStats } from '../stats.ts';
import type { Survey } from '../survey.ts';
import type { FileRange, RangeReport } from './range.ts';

/** One way to share a file among mappers. However it is cut, its ranges together give exactly the file's records. */
export interface Cutter<Note = unknown> {
  readonly name: string;
  /** Set where a range holds whole files. Each is then judged by the mapper that reads it. */
  readonly holdsFiles?: boolean;
  /**
   * Runs in the planner. Gives the bytes at which ranges start, as near to `targets` as it can, or nothing for a
   * file of another kind. A cutter whose reader can find its own way from any byte returns `targets`.
   */
  cut(survey: Survey, targets: number[], options: ReadingOptions): Promise<number[] | undefined>;
  read(file: StoredFile, range: FileRange, reading: Reading): Promise<RangeReport<Note> | undefined>;
  /** Gets the notes of all ranges in order, and throws if they do not add up. It may add to `stats`. */
  join?(notes: Note[], file: Findings, stats: ReadStats): void;
}
