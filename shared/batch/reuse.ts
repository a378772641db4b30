import type { PinnedObject } from '../input/read.ts';
import { selectJobs } from '../jobs/selection.ts';
import type { ValidRequest } from '../request.ts';
import { asFolder } from '../storage/location.ts';
import { readJson, writeJson } from '../storage/objects.ts';
import type { Storage } from '../storage/storage.ts';
import { PARTIAL_VERSION, partialsLayout, receiptLocation } from './layout.ts';
import { digest, splitOf } from './splits.ts';
import type { Split } from './types.ts';

/** Names the folder of partials. A field counts unless it is known to leave partials as they are. */
export function optionsFingerprint(request: ValidRequest, prepared: Record<string, unknown>): string {
  const { input, output, force, top, splitSize, partitions, dictionary, ...options } = request;
  const set = Object.entries(options).filter(([, value]) => value !== undefined && value !== false);
  // Output lines are kept only by a run that has somewhere to put them.
  const keepsLines = output !== undefined && selectJobs(request).some(({ job }) => job.line);
  return `v${PARTIAL_VERSION}-${digest([set.sort(([a], [b]) => (a < b ? -1 : 1)), prepared, keepsLines])}`;
}

interface Pack {
  id: string;
  locations: string[];
}

/**
 * The partials that earlier runs left. Packs of small files are remembered, since packing afresh
 * would shift every file behind a new one into another split.
 */
export class PartialCache {
  private constructor(
    private readonly storage: Storage,
    private readonly folder: string,
    private readonly usable: ReadonlySet<string>,
    private readonly packs: readonly Pack[],
  ) {}

  /** Partials older than `maxAgeMs` are left alone: they may expire before this run is done with them. */
  static async open(storage: Storage, folder: string, maxAgeMs: number): Promise<PartialCache> {
    const usable = new Set<string>();
    for await (const { location, modifiedMs } of storage.list(asFolder(folder))) {
      if (location.endsWith('.json') && Date.now() - modifiedMs <= maxAgeMs) usable.add(location);
    }
    const { packs } = partialsLayout(folder);
    return new PartialCache(storage, folder, usable, usable.has(packs) ? await readJson<Pack[]>(storage, packs) : []);
  }

  has(splitId: string): boolean {
    return this.usable.has(receiptLocation(partialsLayout(this.folder).split(splitId)));
  }

  /** The finished packs whose files are all still there unchanged, and the objects that none covers. */
  match(objects: readonly PinnedObject[]): { kept: Split[]; rest: PinnedObject[] } {
    const free = new Map(objects.map((object) => [object.location, object]));
    const kept: Split[] = [];
    for (const { id, locations } of this.packs) {
      const split = splitOf(locations.flatMap((location) => free.get(location) ?? []));
      if (split.id !== id || !this.has(id)) continue;
      kept.push(split);
      for (const location of locations) free.delete(location);
    }
    return { kept, rest: [...free.values()] };
  }

  /** Two runs at once may lose each other's packs here, which costs reuse and never a count. */
  async remember(splits: readonly Split[]): Promise<void> {
    const current = splits
      .filter(({ pieces }) => !pieces[0]?.range)
      .map(({ id, pieces }) => ({ id, locations: pieces.map(({ location }) => location) }));
    // A run of one file, as an upload starts, has nothing to gain and must not crowd out the others.
    if (current.flatMap((pack) => pack.locations).length < 2) return;
    const ids = new Set(current.map(({ id }) => id));
    const others = this.packs.filter(({ id }) => !ids.has(id) && this.has(id));
    await writeJson(this.storage, partialsLayout(this.folder).packs, [...current, ...others]);
  }
}
