import type { Top } from '../tally/rank.ts';
import type { TotalKind } from './totals/keys.ts';
import type { TotalRow } from './totals/top.ts';
import type { StreamWindow } from './window.ts';

/** What a stream reads, and what it was told. */
export interface StreamFacts {
  source: string;
  /** As flags. Empty for every post. */
  selection: string;
  /** A state of an earlier release does not say. */
  thresholds?: { alert: number; alertScore?: number };
}

/** What a stream has stored, here or on AWS. It may still be running. */
export interface StoredStream {
  facts?: StreamFacts;
  totals(kind: TotalKind, languages: readonly string[] | undefined, top: Top): Promise<TotalRow[]>;
  /** The latest ones, oldest first. */
  windows(count: number, top: Top): Promise<StreamWindow[]>;
  counters(): Promise<{ posts: number; late: number; setAside?: number }>;
}
