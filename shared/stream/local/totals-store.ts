import { resolve } from 'node:path';
import { joinLocation } from '../../storage/location.ts';
import { readJson, writeJson } from '../../storage/objects.ts';
import type { Storage } from '../../storage/storage.ts';
import { type Head, newHead, type TotalsStore } from '../totals/store.ts';
import { checkVersion, TOTALS_FORMAT_VERSION } from '../version.ts';

/** The log has one writer, whose mark is the number of segments that it has written. */
export const WRITER = 'local';

export function markAfter(segments: number): string {
  return segments > 0 ? String(segments) : '';
}

/** The totals in a state folder. `savedSegments` gives the number of segments that `state.json` vouches for. */
export function localTotalsStore(storage: Storage, stateFolder: string, savedSegments: () => number): TotalsStore {
  const folder = resolve(stateFolder, 'totals');
  const location = joinLocation(folder, 'head.json');
  return {
    storage,
    folder,
    async readHead() {
      if (!(await storage.stat(location))) return newHead();
      const { version, ...head } = await readJson<Head & { version: unknown }>(storage, location);
      checkVersion(version, location, TOTALS_FORMAT_VERSION);
      return head;
    },
    // The state's lock keeps other compactors away.
    async commit(head) {
      await writeJson(storage, location, { version: TOTALS_FORMAT_VERSION, ...head });
      return true;
    },
    readMarks: async () => ({ [WRITER]: markAfter(savedSegments()) }),
    async *readOldTotals() {},
  };
}
