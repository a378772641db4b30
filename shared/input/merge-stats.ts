import type { ReadingOptions } from '../formats/options.ts';
import { SKIP_KINDS } from '../records.ts';
import { sumsByKey } from '../text/collections.ts';
import { cutterNamed } from './cutters/registry.ts';
import {
  badShare,
  type FileStats,
  joinExporters,
  joinGuesses,
  MAX_EXAMPLES_PER_KIND,
  MAX_LISTED_FILES,
  MAX_WARNINGS,
  noSkips,
  type PartFile,
  type ReadStats,
  type SkipCounts,
  withSortedLanguages,
} from './stats.ts';
import { byUrgency, judge } from './verdict.ts';

function addSkips(a: SkipCounts, b: SkipCounts): SkipCounts {
  return { notice: a.notice + b.notice, incomplete: a.incomplete + b.incomplete, malformed: a.malformed + b.malformed };
}

function byName(a: { file: string }, b: { file: string }): number {
  return a.file === b.file ? 0 : a.file < b.file ? -1 : 1;
}

function sumLanguages(all: readonly Pick<FileStats, 'languages'>[]): Record<string, number> {
  return Object.fromEntries(sumsByKey(all.flatMap(({ languages }) => Object.entries(languages))));
}

function joinParts(a: PartFile, b: PartFile): PartFile {
  return {
    ...a,
    exporter: joinExporters([a.exporter, b.exporter]),
    guesses: joinGuesses([...(a.guesses ?? []), ...(b.guesses ?? [])]),
    whyUnknown: a.whyUnknown ?? b.whyUnknown,
    sha256: a.sha256 ?? b.sha256,
    bytes: a.bytes + b.bytes,
    records: a.records + b.records,
    skipped: addSkips(a.skipped, b.skipped),
    unknown: a.unknown + b.unknown,
    languages: sumLanguages([a, b]),
    ranges: [...a.ranges, ...b.ranges],
  };
}

/** Does for a file whose ranges are all in what a mapper does at the end of a whole one. */
function finishFile(stats: ReadStats, part: PartFile, options: ReadingOptions): void {
  const ranges = part.ranges.toSorted((a, b) => a.start - b.start);
  const lengthBefore = (from: number) =>
    ranges.reduce((sum, { start, length = 0 }) => (start < from ? sum + length : sum), 0);
  stats.examples = stats.examples.map((given) => {
    const { from, ...example } = given;
    return from === undefined || example.file !== part.file
      ? given
      : { ...example, offset: example.offset + lengthBefore(from) };
  });
  const cutter = cutterNamed(ranges[0]!.by);
  const notes = ranges.flatMap(({ note }) => note ?? []);
  cutter.join?.(notes, part, stats);
  if (!cutter.holdsFiles) judge(stats, part, options);
}

export function mergeStats(all: readonly ReadStats[], options: ReadingOptions & { checksums?: boolean }): ReadStats {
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
    hasLikes: all.find(({ hasLikes }) => hasLikes)?.hasLikes,
    examples: all
      .flatMap(({ examples }) => examples)
      .sort((a, b) => byName(a, b) || (a.from ?? 0) - (b.from ?? 0) || a.offset - b.offset),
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
    const { size, kind, unknown, whyUnknown, ranges, ...file } = part;
    if (file.bytes < size) {
      merged.partFiles.push(part);
      continue;
    }
    finishFile(merged, part, options);
    files.push(withSortedLanguages(file));
  }
  return {
    ...merged,
    examples: SKIP_KINDS.flatMap((kind) =>
      merged.examples.filter((example) => example.kind === kind).slice(0, MAX_EXAMPLES_PER_KIND),
    ),
    files: files
      .sort((a, b) => badShare(b) - badShare(a) || byName(a, b))
      .slice(0, options.checksums ? Infinity : MAX_LISTED_FILES),
    warnings: [...new Set(merged.warnings)].sort(byUrgency).slice(0, MAX_WARNINGS),
  };
}
