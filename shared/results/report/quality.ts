import { badShare, type FileStats, type SkipCounts, type SkipExample } from '../../input/stats.ts';
import { languageName } from '../../text/language.ts';
import { formatBytes, formatCount, plural } from '../../text/quantities.ts';
import type { SummaryHead } from '../summary.ts';
import { formatShare, MAX_SERIES } from './figures.ts';
import { commonLanguages, mixOf, unusualMixes } from './language-mix.ts';
import { exportersInWords } from './wording.ts';

const FLAGGED_BAD_SHARE = 0.01;

export interface LanguageShare {
  name: string;
  share: number;
  /** Its place in `Quality.legend`, or -1. */
  colour: number;
}

export interface FileRow {
  name: string;
  /** Its size and its exporter. */
  about: string;
  records: number;
  skipped: SkipCounts;
  /** The commonest, commonest first. */
  languages: LanguageShare[];
  /** Why the file deserves a look. */
  flags: string[];
}

export interface Quality {
  notes: string[];
  legend: string[];
  /** Flagged ones first. */
  files: FileRow[];
  examples: SkipExample[];
}

/** The folder that holds all of `paths`, with its last slash; empty if there is none. */
export function commonFolder(paths: readonly string[]): string {
  let folder = paths[0]?.replace(/[^/\\]*[/\\]?$/, '') ?? '';
  while (!paths.every((path) => path.startsWith(folder))) folder = folder.replace(/[^/\\]*[/\\]$/, '');
  // A path without its root or its `s3://` would read as another place.
  return /^(\w+:)?\/+$/.test(folder) ? '' : folder;
}

function flagsOf(file: FileStats, hasUnusualMix: boolean): string[] {
  const share = badShare(file);
  return [
    ...(share >= FLAGGED_BAD_SHARE ? [`${formatShare(share)} bad lines`] : []),
    ...(file.records === 0 ? ['no records'] : []),
    ...(hasUnusualMix ? ['unusual languages'] : []),
  ];
}

function coverage({ inputs, stats }: SummaryHead): string[] {
  const listed = `Listed here: ${formatCount(inputs.length)} of ${plural(stats.files, 'file')}, those with the greatest share of bad lines.`;
  return inputs.length < stats.files ? [listed] : [];
}

export function qualityOf(summary: SummaryHead): Quality {
  const { inputs, skipExamples } = summary;
  const folder = commonFolder([...inputs, ...skipExamples].map(({ file }) => file));
  const mixes = inputs.map(({ languages }) => mixOf(languages));
  const unusual = unusualMixes(mixes);
  const codes = commonLanguages(mixes);
  const coloured = codes.slice(0, MAX_SERIES);
  const names = new Map(codes.map((code) => [code, languageName(code)]));
  const files = inputs.map((file, index) => ({
    name: file.file.slice(folder.length),
    about: [formatBytes(file.bytes), exportersInWords([file.exporter])].filter(Boolean).join(', '),
    records: file.records,
    skipped: file.skipped,
    languages: [...mixes[index]!.shares].map(([code, share]) => ({
      name: names.get(code)!,
      share,
      colour: coloured.indexOf(code),
    })),
    flags: flagsOf(file, unusual.includes(mixes[index]!)),
  }));
  return {
    notes: [
      ...coverage(summary),
      'Bad lines are incomplete (a post without an id, author or text) or malformed (they do not parse). Notices are valid messages that are no posts, such as deletions.',
    ],
    legend: coloured.map((code) => names.get(code)!),
    files: files.sort((a, b) => Math.sign(b.flags.length) - Math.sign(a.flags.length)),
    examples: skipExamples.map((example) => ({ ...example, file: example.file.slice(folder.length) })),
  };
}
