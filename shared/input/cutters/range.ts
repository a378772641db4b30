/** One mapper's share of a file: what starts in the stored bytes `[start, end)`, each thing to its end. */
export interface FileRange {
  /** The name of the cutter. */
  by?: string;
  /** The format of the records, unless the file is in a container. */
  format: string;
  start: number;
  end: number;
}

/** What reading a range showed, for the time when all the ranges of its file are in. */
export interface RangeReport<Note = unknown> {
  /** If the range's offsets count from its own start: how far they go. The next range's are moved on by this. */
  length?: number;
  note?: Note;
}
