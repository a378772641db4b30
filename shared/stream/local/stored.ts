import { UsageError } from '../../errors.ts';
import { folderStorage as storage } from '../../storage/folder.ts';
import type { StoredStream } from '../stored.ts';
import { Totals } from '../totals.ts';
import { type StreamWindow, topOfWindow } from '../window.ts';
import { listWindows, readWindow } from '../window-files.ts';
import type { CounterState } from './counter.ts';
import { readState, stateWindowFolder } from './state.ts';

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
