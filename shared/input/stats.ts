import type { RecordKind, SkipKind } from '../records.ts';
import type { FileRange, RangeReport } from './cutters/range.ts';

export const MAX_EXAMPLES_PER_KIND = 3;
export const MAX_LISTED_FILES = 200;
export const MAX_WARNINGS = 50;

export type SkipCounts = Record<SkipKind, number>;

export interface SkipExample {
  kind: SkipKind;
  file: string;
  /** Counts bytes after any decompression. */
  offset: number;
  /** Until its file's ranges are joined: the start of the range from which `offset` counts. */
  from?: number;
  reason: string;
}

/** What one input file held. */
export interface FileStats {
  file: string;
  /** The tool that wrote its posts. Several are separated by commas, in alphabetical order. */
  exporter?: string;
  /** Which columns were chosen by evidence. JSON and archives can have several layouts, of which a few are kept. */
  guesses?: string[];
  bytes: number;
  /** S3's ETag, or a local file's size and times. Missing in the summaries of versions 0.1 and 0.2. */
  versionMark?: string;
  /** Of the file as it is stored, with `checksums`. */
  sha256?: string;
  records: number;
  skipped: SkipCounts;
  /** Posts by language, before `--lang`. */
  languages: Record<string, number>;
}

/** What was found in one file, or in one member of an archive. */
export interface Findings {
  file: string;
  /** Missing if no job read it. */
  kind?: RecordKind;
  records: number;
  skipped: SkipCounts;
  /** How many of the notices were JSON of no known kind. */
  unknown: number;
  /** What the first of those has in place of a text. */
  whyUnknown?: string;
}

export function linesOf({ records, skipped }: Pick<Findings, 'records' | 'skipped'>): number {
  return records + skipped.notice + skipped.incomplete + skipped.malformed;
}

/** A file of which other tasks hold the rest. `size` is the whole file's. */
export type PartFile = FileStats & Findings & { size: number; ranges: (FileRange & RangeReport)[] };

/** What a task saw of the input. It stays small however many files there are. */
export interface ReadStats {
  records: number;
  skipped: SkipCounts;
  /** The kinds of record that some job read. */
  kinds: RecordKind[];
  /** Posts by language, before `--lang`. */
  languages: Record<string, number>;
  /** Set if some source says how many likes its posts have. */
  hasLikes?: true;
  /** The fields of the request that some format or job looked at. */
  optionsUsed: string[];
  examples: SkipExample[];
  /** The finished files with the greatest share of bad lines. */
  files: FileStats[];
  partFiles: PartFile[];
  /** How many files no job could use, and why not, for the first of them. */
  unused: { count: number; first?: string };
  /** How many files were given up, whole or in part, under `skipUnreadable`. */
  unreadable: number;
  warnings: string[];
}

export function joinExporters(names: Iterable<string | undefined>): string | undefined {
  const all = [...names].flatMap((name) => name?.split(', ') ?? []);
  return [...new Set(all)].sort().join(', ') || undefined;
}

export function joinGuesses(guesses: Iterable<string>): string[] | undefined {
  const all = [...new Set(guesses)].sort((a, b) => b.length - a.length || (a < b ? -1 : 1));
  return all.length > 0 ? all.slice(0, MAX_EXAMPLES_PER_KIND) : undefined;
}

export function noSkips(): SkipCounts {
  return { notice: 0, incomplete: 0, malformed: 0 };
}

export function emptyStats(): ReadStats {
  return {
    records: 0,
    skipped: noSkips(),
    kinds: [],
    languages: {},
    optionsUsed: [],
    examples: [],
    files: [],
    partFiles: [],
    unused: { count: 0 },
    unreadable: 0,
    warnings: [],
  };
}

/** The share of a file's records and lines that were incomplete or malformed. */
export function badShare(file: FileStats): number {
  return (file.skipped.incomplete + file.skipped.malformed) / (linesOf(file) || 1);
}

export function withSortedLanguages(file: FileStats): FileStats {
  const languages = Object.entries(file.languages).sort(([a, x], [b, y]) => y - x || (a < b ? -1 : 1));
  return { ...file, languages: Object.fromEntries(languages) };
}
