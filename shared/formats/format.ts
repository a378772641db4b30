import type { Chunks } from '../bytes/chunks.ts';
import type { LineBlock } from '../bytes/lines.ts';
import type { InputRecord, RecordKind, SkipKind } from '../records.ts';
import type { PlainPosts } from '../text/plain-posts.ts';
import type { RowSink } from './delimited/framer.ts';
import type { Syntax } from './delimited/scanner.ts';
import type { ReadingOptions } from './options.ts';

/** The fields of a post that an input can have a column for. */
export type SourceField =
  | 'id'
  | 'text'
  | 'userId'
  | 'handle'
  | 'userName'
  | 'followers'
  | 'language'
  | 'time'
  | 'retweet'
  | 'hashtags'
  | 'mentions'
  | 'links';

/** The tool that wrote some posts, and the column or path of each field that it gives. */
export interface Source {
  /** `table` or `JSON` where no tool is recognised and the columns are guessed. */
  readonly exporter: string;
  readonly fields: Partial<Record<SourceField, string>>;
  /** Whether it says how many likes a post has. */
  readonly hasLikes?: boolean;
  /** Where columns were chosen by evidence: one line that says which. */
  readonly guess?: string;
}

/** What stands for the exporter where none is recognised. */
export const UNKNOWN_EXPORTERS: readonly string[] = ['table', 'JSON'];

/** Where a format delivers what it reads. Offsets count bytes of the decompressed file. */
export interface RecordSink {
  /** Set if no post will be asked for its `original()`, so that a format need not fetch its other columns. */
  readonly skipsOriginals?: boolean;
  record(record: InputRecord, offset: number): void;
  /** Set if plain posts may come to `plainPosts`, out of their order: a bit for each of their parts that is read. */
  readonly plainParts?: number;
  /** A plain post in any other language is only counted, and needs none of those parts. */
  readonly plainLanguages?: readonly number[];
  plainPosts?(posts: PlainPosts): void;
  skip(kind: SkipKind, offset: number, reason: string): void;
  warn?(message: string): void;
  /** Called before the first post, and again whenever the posts that follow are of another source. */
  source?(source: Source): void;
  /** Says what JSON of no known kind does hold, for the case that the file turns out to have no posts. */
  explainUnknown?(explanation: string): void;
}

/** The start of a file, decompressed and in UTF-8. */
export interface Head {
  name: string;
  text: string;
  /** Whether `text` is all of the file. If not, its last line is cut. */
  isWhole: boolean;
  /** The whole text of each file that completes this one's posts, such as an X archive's `account.js`. */
  companions?: readonly string[];
}

interface FormatBase {
  readonly name: string;
  readonly yields: RecordKind;
  /** Recognised only to be named and left unread, so `--format` does not offer it. */
  readonly isNeverRead?: boolean;
  recognises(head: Head, options: ReadingOptions): boolean;
}

/** A format of independent lines, so a file can be entered at any line and split across mappers. */
export interface LineFormat extends FormatBase {
  /** Set by a format that decodes what it needs itself: lines that are not UTF-8 then reach it as they are. */
  readonly readsRawBytes?: boolean;
  /** The format as it reads one file. Every range of the file is given the same head, and so decides alike. */
  forFile?(head: Head): LineFormat;
  readLines(block: LineBlock, sink: RecordSink, options: ReadingOptions): void;
}

/** A format that one mapper reads from its first byte. */
export interface StreamFormat extends FormatBase {
  read(chunks: Chunks, sink: RecordSink, options: ReadingOptions, head: Head): Promise<void>;
}

/** What the head of a CSV or TSV file says about all its rows. */
export interface TextTable {
  readonly syntax: Syntax;
  /** The lines above the header. */
  readonly titleLineCount: number;
  /** False if a row can change how later ones are read. */
  readonly canSplit: boolean;
  /** `tableStart` is the offset of the first row, which may be the header. `isRange` is set for a part of a file. */
  rowReader(sink: RecordSink, tableStart: number, isRange?: boolean): RowSink;
}

/** A format whose rows may span lines. Every range of a file is given the same head, and so decides alike. */
export interface TableFormat extends FormatBase {
  openTable(head: Head, options: ReadingOptions): TextTable;
}

export type Format = LineFormat | StreamFormat | TableFormat;
