import type { StoredStream } from '../stored.ts';
import { topTotals } from '../totals/top.ts';
import { readCounters } from './counters.ts';
import { type CloudTotals, cloudTotalsStore } from './totals-store.ts';
import { latestWindows, type WindowStore } from './windows.ts';

export function storedInCloud(store: WindowStore & CloudTotals): StoredStream {
  return {
    totals: (kind, languages, top) => topTotals(cloudTotalsStore(store), kind, languages, top),
    windows: (count, top) => latestWindows(store, count, top),
    counters: () => readCounters(store.table),
  };
}
