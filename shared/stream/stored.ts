import type { Top } from '../tally/rank.ts';
import type { TotalKind } from './totals/keys.ts';
import type { TotalRow } from './totals/top.ts';
import type { StreamWindow } from './window.ts';

/** What a stream has stored, here or on AWS. It may still be running. */
export interface StoredStream {
  totals(kind: TotalKind, languages: readonly string[] | undefined, top: Top): Promise<TotalRow[]>;
  /** The latest ones, oldest first. */
  windows(count: number, top: Top): Promise<StreamWindow[]>;
  counters(): Promise<{ posts: number; late: number; setAside?: number }>;
}
