import type { FileStats, SkipCounts, SkipExample } from '../input/stats.ts';
import type { Results } from '../jobs/registry.ts';
import type { ValidRequest } from '../request.ts';
import type { SelectionSummary } from '../selection/summary.ts';
import { plural } from '../text/quantities.ts';

export const SUMMARY_VERSION = 1;
export const SUMMARY_FILE = 'summary.json';
export const REPORT_FILE = 'report.html';
export const METHODS_FILE = 'methods.md';

/** What a run on AWS used. */
export interface CloudCost {
  lambdaCalls: number;
  lambdaSeconds: number;
  lambdaGigabyteSeconds: number;
  /** GET and HEAD. */
  s3Reads: number;
  /** PUT, POST and LIST. */
  s3Writes: number;
  stateTransitions: number;
  /** A model: the above at list prices. Failed attempts, storage and logs are left out. */
  estimatedDollars: number;
}

/** The lists of the input's languages, or the user's own words. */
export type StopLists = { source: string; languages: string[] } | { words: number; sha256: string };

/** Everything in a summary but its rows. */
export interface SummaryHead {
  version: number;
  request: ValidRequest;
  /** The version of the library that cuts Japanese, Chinese and Thai into words. Missing in the summaries of version 0.1. */
  icu?: string;
  /** The version that counted. Like the next two, it is missing in the summaries of versions 0.1 and 0.2. */
  tallybird?: string;
  /** Also missing if no job leaves out stop words. */
  stopLists?: StopLists;
  /** A hash of the places, sizes and version marks of all input files, also of those that `inputs` does not list. */
  inputMark?: string;
  /** False when a source, such as a feed, could not be read, or a file was skipped as unreadable. */
  complete: boolean;
  missingSources: string[];
  stats: SelectionSummary & {
    files: number;
    bytes: number;
    /** Before `--lang`. */
    records: number;
    skipped: SkipCounts;
    /** Files that were passed over with a warning. */
    unusedFiles: number;
    /** Files that `skipUnreadable` left out, whole or in part. Missing if there were none. */
    unreadableFiles?: number;
    /** Bytes whose counts came from an earlier run's partials. */
    reusedBytes: number;
    splits: number;
    partitions: number;
    seconds: number;
  };
  /** Only for a run on AWS. */
  cloud?: CloudCost;
  warnings: string[];
  /** For each job without rows, the reason. Missing in the summaries of version 0.1. */
  whyEmpty?: Record<string, string>;
  /** The first few of each kind. */
  skipExamples: SkipExample[];
  /** Up to 200 input files, or all with `checksums`, those with the greatest share of bad lines first. */
  inputs: FileStats[];
  /** The names of the other files in the result folder. */
  outputs: string[];
}

export interface Summary extends SummaryHead {
  results: Results;
}

/** What an incomplete run lacks, a line for each reason. */
export function whatIsMissing({ missingSources, stats: { unreadableFiles } }: SummaryHead): string[] {
  return [...missingSources, ...(unreadableFiles ? [`${plural(unreadableFiles, 'file')} could not be read`] : [])];
}
