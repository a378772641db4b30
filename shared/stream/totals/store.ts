import type { Storage } from '../../storage/storage.ts';
import type { Marks } from '../marks.ts';

/** How many rows of each ranking are kept ready. A longer ranking is read from all the totals. */
const LEADERS = 1000;

/** Totals in order of their addresses, in two files that never change: `NAME.index` and `NAME.data`. */
export interface Layer {
  /** Starts with the revision of the head that it was written for. */
  name: string;
  /** Where each bucket starts in either file, and then where the last one ends. */
  indexOffsets: number[];
  dataOffsets: number[];
}

/** Says which files hold the totals. Replacing it is the one step that commits a compaction. */
export interface Head {
  /** Zero until a head is stored. */
  revision: number;
  /** How far each writer's log is included in the layers. */
  folded: Marks;
  /** The newest first. Where several hold an address, the newest has its whole totals. */
  layers: Layer[];
  leadersPerGroup: number;
}

export function newHead(): Head {
  return { revision: 0, folded: {}, layers: [], leadersPerGroup: LEADERS };
}

export interface TotalsFolder {
  storage: Storage;
  folder: string;
}

/** Where a stream keeps its totals. Only how the head and the marks are stored differs between a laptop and AWS. */
export interface TotalsStore<OwnHead extends Head = Head> extends TotalsFolder {
  readHead(): Promise<OwnHead>;
  /** Stores the head unless one of its revision, or a later one, is there. Says whether it did. */
  commit(head: OwnHead): Promise<boolean>;
  /** How far each writer's log counts. A segment beyond its writer's mark may be left over from a crash. */
  readMarks(): Promise<Marks>;
  /** The encoded totals that Tallybird 0.1 stored, as far as they are not yet carried over. */
  readOldTotals(head: OwnHead): AsyncIterable<Buffer>;
}

/** Whether a compaction has been committed since `head` was read. It may then have removed that head's files. */
export async function isOutdated<OwnHead extends Head>(store: TotalsStore<OwnHead>, head: OwnHead): Promise<boolean> {
  return (await store.readHead()).revision !== head.revision;
}
