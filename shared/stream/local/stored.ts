import { UsageError } from '../../errors.ts';
import { folderStorage as storage } from '../../storage/folder.ts';
import type { StoredStream } from '../stored.ts';
import { newHead, type TotalsStore } from '../totals/store.ts';
import { topTotals } from '../totals/top.ts';
import { type StreamWindow, topOfWindow } from '../window.ts';
import { readWindow } from '../window-files.ts';
import type { CounterState } from './counter.ts';
import { listKeptWindows } from './kept-windows.ts';
import { convertOldTotals } from './old-totals.ts';
import { readState, selectionIn, stateWindowFolder } from './state.ts';
import { localTotalsStore } from './totals-store.ts';

function readCounts(folder: string): CounterState & { settings: string } {
  const state = readState<CounterState>(folder);
  if (!state) throw new UsageError(`${folder}: holds no stream; write one with "tallybird stream --state ${folder}"`);
  if (!state.windows)
    throw new UsageError(`${folder}: holds only a cursor; the counts are read with ${state.settings}`);
  return state;
}

/** It only reads, so a state of Tallybird 0.1 stays as it is until a stream resumes from it. */
export function storedLocally(folder: string): StoredStream {
  let state = readCounts(folder);

  function totalsStore(): TotalsStore {
    const { totals: old } = state;
    const store = localTotalsStore(storage, folder, () => {
      // The state is read after the head, so that it is never the older of the two.
      state = readCounts(folder);
      return state.segments ?? 0;
    });
    if (!old) return store;
    async function* readOldTotals() {
      yield* convertOldTotals(old!);
    }
    return { ...store, readHead: async () => newHead(), readMarks: async () => ({}), readOldTotals };
  }

  return {
    facts: { source: `the state in ${folder}`, selection: selectionIn(state.settings), thresholds: state.thresholds },
    totals: (kind, languages, top) => topTotals(totalsStore(), kind, languages, top),
    async windows(count, top) {
      const windows: StreamWindow[] = [];
      for (const location of (await listKeptWindows(stateWindowFolder(folder))).slice(-count)) {
        try {
          windows.push(topOfWindow(await readWindow(storage, location), top));
        } catch (error) {
          // A running stream with --keep-windows may have removed it since the listing.
          if (await storage.stat(location)) throw error;
        }
      }
      return windows;
    },
    counters: async () => state.position.stats,
  };
}
