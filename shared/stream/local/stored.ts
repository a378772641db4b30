import { UsageError } from '../../errors.ts';
import { folderStorage as storage } from '../../storage/folder.ts';
import type { Top } from '../../tally/rank.ts';
import { type TotalKind, type TotalRow, Totals } from '../totals.ts';
import { type StreamWindow, topOfWindow } from '../window.ts';
import { listWindows, readWindow } from '../window-files.ts';
import type { CounterState } from './counter.ts';
import { readState, stateWindowFolder } from './state.ts';

/** What a stream has stored, here or on AWS. It may still be running. */
export interface StoredStream {
  totals(kind: TotalKind, languages: readonly string[] | undefined, top: Top): Promise<TotalRow[]>;
  /** The latest ones, oldest first. */
  windows(count: number, top: Top): Promise<StreamWindow[]>;
  counters(): Promise<{ posts: number; late: number; setAside?: number }>;
}

export function storedLocally(folder: string): StoredStream {
  const state = readState<CounterState>(folder);
  if (!state) throw new UsageError(`${folder}: holds no stream; write one with "tallybird stream --state ${folder}"`);
  if (!state.totals) throw new UsageError(`${folder}: holds only a cursor; the counts are read with ${state.settings}`);
  return {
    totals: async (kind, languages, top) => new Totals(state.totals).top(kind, languages, top),
    async windows(count, top) {
      const windows: StreamWindow[] = [];
      for (const location of (await listWindows(storage, stateWindowFolder(folder))).slice(-count))
        windows.push(topOfWindow(await readWindow(storage, location), top));
      return windows;
    },
    counters: async () => state.position.stats,
  };
}
