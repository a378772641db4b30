import type { PinnedObject } from '../../input/read.ts';
import { selectJobs } from '../../jobs/requested.ts';
import type { ValidRequest } from '../../request.ts';
import { asFolder } from '../../storage/location.ts';
import { readJson, writeJson } from '../../storage/objects.ts';
import type { Storage } from '../../storage/storage.ts';
import { PARTIAL_VERSION, partialsLayout, receiptLocation } from '../layout.ts';
import type { Piece, Split } from '../types.ts';
import { SOURCE_HASH } from './source-hash.generated.ts';
import { digest, splitOf } from './splits.ts';

/** The versions of the data by which Node folds case, finds words and tells local time. */
export function runtimeData(): string {
  const { unicode, icu, cldr, tz } = process.versions;
  return `Unicode ${unicode}, ICU ${icu}, CLDR ${cldr}, time zones ${tz}`;
}

/**
 * Names the folder of partials after everything that can change a count: the code, the runtime's data, the jobs in
 * their order, and every field of the request but those known to leave partials as they are.
 */
export function optionsFingerprint(
  request: ValidRequest,
  prepared: Record<string, unknown>,
  packages: readonly string[] = [],
): string {
  // The dictionary's content is in `prepared`, so its location does not matter.
  const { input, output, force, top, splitSize, partitions, dictionary, ...options } = request;
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const jobs = selectJobs(request);
  const key = {
    code: [SOURCE_HASH, packages, runtimeData()],
    jobs: jobs.map(({ job, kinds }) => [job.name, kinds]),
    options: given.sort(([a], [b]) => (a < b ? -1 : 1)),
    prepared,
    // Output lines are kept only by a run that has somewhere to put them.
    keepsLines: output !== undefined && jobs.some(({ job }) => job.line),
  };
  return `v${PARTIAL_VERSION}-${digest(key)}`;
}

/** How an earlier run divided its input: a pack of small files, or one large file and its ranges. */
interface Division {
  ids: string[];
  locations: string[];
  ranges?: NonNullable<Piece['range']>[];
}

function divisionsOf(splits: readonly Split[]): Division[] {
  const byFirstFile = new Map<string | undefined, Division>();
  for (const { id, pieces } of splits) {
    const [first] = pieces;
    const division = byFirstFile.get(first?.location) ?? { ids: [], locations: pieces.map(({ location }) => location) };
    byFirstFile.set(first?.location, division);
    division.ids.push(id);
    if (!first?.range) continue;
    division.ranges ??= [];
    division.ranges.push(first.range);
  }
  return [...byFirstFile.values()];
}

/**
 * The partials that earlier runs left. How those runs divided their input is remembered, since
 * dividing afresh would shift every file behind a new one into another split.
 */
export class PartialCache {
  private constructor(
    private readonly storage: Storage,
    private readonly folder: string,
    private readonly usable: ReadonlySet<string>,
    private divisions: readonly Division[] = [],
  ) {}

  /** Partials older than `maxAgeMs` are left alone: they may expire before this run is done with them. */
  static async open(storage: Storage, folder: string, maxAgeMs: number): Promise<PartialCache> {
    const usable = new Set<string>();
    for await (const { location, modifiedMs } of storage.list(asFolder(folder))) {
      if (location.endsWith('.json') && Date.now() - modifiedMs <= maxAgeMs) usable.add(location);
    }
    const cache = new PartialCache(storage, folder, usable);
    const { divisions } = partialsLayout(folder);
    const earlier = usable.has(divisions) ? await readJson<Division[]>(storage, divisions) : [];
    cache.divisions = earlier.filter(({ ids }) => ids.some((id) => cache.has(id)));
    return cache;
  }

  has(splitId: string): boolean {
    return this.usable.has(receiptLocation(partialsLayout(this.folder).split(splitId)));
  }

  /** The earlier splits whose files are all still there unchanged, and the objects that none covers. */
  match(objects: readonly PinnedObject[]): { kept: Split[]; rest: PinnedObject[] } {
    const free = new Map(objects.map((object) => [object.location, object]));
    const kept: Split[][] = [];
    for (const { ids, locations, ranges } of this.divisions) {
      const files = locations.flatMap((location) => free.get(location) ?? []);
      if (files.length < locations.length) continue;
      const splits = ranges?.map((range) => splitOf(files.map((file) => ({ ...file, range })))) ?? [splitOf(files)];
      if (splits.some(({ id }, index) => id !== ids[index])) continue;
      kept.push(splits);
      for (const location of locations) free.delete(location);
    }
    return { kept: kept.flat(), rest: [...free.values()] };
  }

  /** Two runs at once may lose each other's divisions here, which costs reuse and never a count. */
  async remember(splits: readonly Split[]): Promise<void> {
    // One whole file, as an upload starts, divides the same way every time.
    if (splits.length <= 1 && (splits[0]?.pieces.length ?? 0) <= 1) return;
    const current = new Set(splits.map(({ id }) => id));
    const others = this.divisions.filter(({ ids }) => !ids.some((id) => current.has(id)));
    await writeJson(this.storage, partialsLayout(this.folder).divisions, [...divisionsOf(splits), ...others]);
  }
}
