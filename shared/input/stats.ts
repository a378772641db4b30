import type { ReadingOptions } from '../formats/options.ts';
import { type RecordKind, SKIP_KINDS, type SkipKind } from '../records.ts';
import { byUrgency, type Findings, judge, linesOf } from './verdict.ts';

export const MAX_EXAMPLES_PER_KIND = 3;
export const MAX_LISTED_FILES = 200;
export const MAX_WARNINGS = 50;

export type SkipCounts = Record<SkipKind, number>;

export interface SkipExample {
  kind: SkipKind;
  file: string;
  /** Counts bytes after any decompression. */
  offset: number;
  reason: string;
}

/** What one input file held. */
export interface FileStats {
  file: string;
  bytes: number;
  records: number;
  skipped: SkipCounts;
  /** Posts by language, before `--lang`. */
  languages: Record<string, number>;
}

/** A file of which other tasks hold the rest. `size` is the whole file's. */
type PartFile = FileStats & Findings & { size: number };

/** What a task saw of the input. It stays small however many files there are. */
export interface ReadStats {
  records: number;
  skipped: SkipCounts;
  /** The kinds of record that some job read. */
  kinds: RecordKind[];
  /** Posts by language, before `--lang`. */
  languages: Record<string, number>;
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

function addSkips(a: SkipCounts, b: SkipCounts): SkipCounts {
  return { notice: a.notice + b.notice, incomplete: a.incomplete + b.incomplete, malformed: a.malformed + b.malformed };
}

/** The share of a file's records and lines that were incomplete or malformed. */
export function badShare(file: FileStats): number {
  return (file.skipped.incomplete + file.skipped.malformed) / (linesOf(file) || 1);
}

function byName(a: { file: string }, b: { file: string }): number {
  return a.file === b.file ? 0 : a.file < b.file ? -1 : 1;
}

function sumLanguages(all: readonly Pick<FileStats, 'languages'>[]): Record<string, number> {
  const sums = new Map<string, number>();
  for (const [language, count] of all.flatMap(({ languages }) => Object.entries(languages)))
    sums.set(language, (sums.get(language) ?? 0) + count);
  return Object.fromEntries(sums);
}

function joinParts(a: PartFile, b: PartFile): PartFile {
  return {
    ...a,
    bytes: a.bytes + b.bytes,
    records: a.records + b.records,
    skipped: addSkips(a.skipped, b.skipped),
    unknown: a.unknown + b.unknown,
    languages: sumLanguages([a, b]),
  };
}

export function withSortedLanguages(file: FileStats): FileStats {
  const languages = Object.entries(file.languages).sort(([a, x], [b, y]) => y - x || (a < b ? -1 : 1));
  return { ...file, languages: Object.fromEntries(languages) };
}

export function mergeStats(all: readonly ReadStats[], options: ReadingOptions): ReadStats {
  const files = all.flatMap((stats) => stats.files);
  const partFiles = new Map<string, PartFile>();
  for (const part of all.flatMap((stats) => stats.partFiles)) {
    const earlier = partFiles.get(part.file);
    partFiles.set(part.file, earlier ? joinParts(earlier, part) : part);
  }
  const merged: ReadStats = {
    records: all.reduce((sum, { records }) => sum + records, 0),
    skipped: all.map(({ skipped }) => skipped).reduce(addSkips, noSkips()),
    kinds: [...new Set(all.flatMap(({ kinds }) => kinds))].sort(),
    languages: sumLanguages(all),
    optionsUsed: [...new Set(all.flatMap(({ optionsUsed }) => optionsUsed))],
    examples: all.flatMap(({ examples }) => examples).sort((a, b) => byName(a, b) || a.offset - b.offset),
    files,
    partFiles: [],
    unused: {
      count: all.reduce((sum, { unused }) => sum + unused.count, 0),
      first: all.flatMap(({ unused }) => unused.first ?? []).sort()[0],
    },
    unreadable: all.reduce((sum, { unreadable }) => sum + unreadable, 0),
    warnings: all.flatMap(({ warnings }) => warnings),
  };
  for (const part of partFiles.values()) {
    const { size, kind, unknown, ...file } = part;
    if (file.bytes < size) {
      merged.partFiles.push(part);
      continue;
    }
    judge(merged, part, options);
    files.push(withSortedLanguages(file));
  }
  return {
    ...merged,
    examples: SKIP_KINDS.flatMap((kind) =>
      merged.examples.filter((example) => example.kind === kind).slice(0, MAX_EXAMPLES_PER_KIND),
    ),
    files: files.sort((a, b) => badShare(b) - badShare(a) || byName(a, b)).slice(0, MAX_LISTED_FILES),
    warnings: [...new Set(merged.warnings)].sort(byUrgency).slice(0, MAX_WARNINGS),
  };
}
