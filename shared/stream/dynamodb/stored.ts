import type { StoredStream } from '../stored.ts';
import { readCounters } from './counters.ts';
import { topTotals } from './top-totals.ts';
import { latestWindows, type WindowStore } from './windows.ts';

export function storedInCloud(store: WindowStore): StoredStream {
  return {
    totals: (kind, languages, top) => topTotals(store.table, kind, languages, top),
    windows: (count, top) => latestWindows(store, count, top),
    counters: () => readCounters(store.table),
  };
}
