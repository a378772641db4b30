import pMap from 'p-map';
import type { PinnedObject } from '../../input/read.ts';
import { selectJobs } from '../../jobs/requested.ts';
import type { ValidRequest } from '../../request.ts';
import { namedFields } from '../../selection/field-presence.ts';
import { asFolder } from '../../storage/location.ts';
import { readJson, writeJson } from '../../storage/objects.ts';
import type { Storage, StoredObject } from '../../storage/storage.ts';
import { CUTS_ENDING, PARTIAL_VERSION, partialsLayout, receiptLocation } from '../layout.ts';
import type { Piece, Split } from '../types.ts';
import { SOURCE_HASH } from './source-hash.generated.ts';
import { digest, splitOf } from './splits.ts';

const CONCURRENCY = 32;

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
  // The dictionary, the stop words and the key's fingerprint are in `prepared`, so their locations do not matter.
  const {
    input,
    question,
    output,
    tables,
    force,
    top,
    splitSize,
    partitions,
    maxDollars,
    crowd,
    minShared,
    maxPairs,
    dictionary,
    stopWords,
    pseudonymise,
    ...options
  } = request;
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const jobs = selectJobs(request);
  const key = {
    code: [SOURCE_HASH, packages, runtimeData()],
    jobs: jobs.map(({ job, kinds }) => [job.name, kinds]),
    options: given.sort(([a], [b]) => (a < b ? -1 : 1)),
    prepared,
    // A record's `input` depends on the argument that named its file.
    inputs: namedFields(request).includes('input') ? input : undefined,
    // Output lines are kept only by a run that has somewhere to put them.
    keepsLines: output !== undefined && (request.export !== undefined || jobs.some(({ job }) => job.line)),
  };
  return `v${PARTIAL_VERSION}-${digest(key)}`;
}

/** How an earlier run divided its input: a pack of small files, or one large file and its ranges. */
interface Division {
  ids: string[];
  locations: string[];
  ranges?: NonNullable<Piece['range']>[];
  /** Set if the file must not be cut, whether or not it has a partial. */
  isWhole?: boolean;
}

function cutsOf(folder: string, { location, etag }: PinnedObject): string {
  return partialsLayout(folder).cuts(digest([location, etag]));
}

/** Tells later runs not to cut the file of this range. */
export function keepWhole(storage: Storage, folder: string, { range: _, ...file }: Piece): Promise<void> {
  const division: Division = { ids: [splitOf([file]).id], locations: [file.location], isWhole: true };
  return writeJson(storage, cutsOf(folder, file), [division]);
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
  private readonly usable = new Set<string>();
  private divisions: readonly Division[] = [];

  private constructor(
    private readonly storage: Storage,
    private readonly folder: string,
    private readonly maxAgeMs: number,
    private readonly isListed: boolean,
  ) {}

  /**
   * Finds what there is for these objects. Partials older than `maxAgeMs` are left alone: they may expire before
   * this run is done with them. A run of one file, as each upload starts, asks for its own and lists nothing.
   */
  static async open(
    storage: Storage,
    folder: string,
    maxAgeMs: number,
    objects: readonly PinnedObject[],
  ): Promise<PartialCache> {
    const cache = new PartialCache(storage, folder, maxAgeMs, objects.length > 1);
    if (cache.isListed) for await (const object of storage.list(asFolder(folder))) cache.note(object);
    // Most folders hold no cut file, and then a million names need not be hashed.
    const mayHoldCuts = !cache.isListed || [...cache.usable].some((location) => location.endsWith(CUTS_ENDING));
    const records = mayHoldCuts ? objects.map((object) => cutsOf(folder, object)) : [];
    if (cache.isListed) records.push(partialsLayout(folder).divisions);
    await cache.lookUp(records);
    const read = (location: string) => readJson<Division[]>(storage, location);
    const found = records.filter((location) => cache.usable.has(location));
    const earlier = (await pMap(found, read, { concurrency: CONCURRENCY })).flat();
    await cache.lookUp(earlier.flatMap(({ ids }) => ids.map((id) => cache.receiptOf(id))));
    cache.divisions = earlier.filter(({ ids, isWhole }) => isWhole || ids.some((id) => cache.has(id)));
    return cache;
  }

  /** The splits that have no partial yet. `has` knows of each of `splits` afterwards. */
  async lacking(splits: readonly Split[]): Promise<Split[]> {
    await this.lookUp(splits.map(({ id }) => this.receiptOf(id)));
    return splits.filter(({ id }) => !this.has(id));
  }

  has(splitId: string): boolean {
    return this.usable.has(this.receiptOf(splitId));
  }

  /** The earlier splits whose files are all still there unchanged, and the objects that none covers. */
  match(objects: readonly PinnedObject[]): { kept: Split[]; rest: readonly PinnedObject[] } {
    if (this.divisions.length === 0) return { kept: [], rest: objects };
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

  /** Two runs at once may lose each other's packs here, which costs reuse and never a count. */
  async remember(splits: readonly Split[]): Promise<void> {
    const known = new Set(this.divisions.map(({ ids }) => ids.join()));
    const divisions = divisionsOf(splits);
    const firstPieces = new Map(splits.map(({ id, pieces }) => [id, pieces[0]!]));
    const saveCuts = (cut: Division) =>
      writeJson(this.storage, cutsOf(this.folder, firstPieces.get(cut.ids[0]!)!), [cut]);
    const newCuts = divisions.filter(({ ids, ranges }) => ranges && !known.has(ids.join()));
    await pMap(newCuts, saveCuts, { concurrency: CONCURRENCY });
    if (!this.isListed) return;
    const others = this.divisions.filter(({ ids }) => !ids.some((id) => firstPieces.has(id)));
    const packs = [...divisions, ...others].filter(({ ranges }) => !ranges);
    await writeJson(this.storage, partialsLayout(this.folder).divisions, packs);
  }

  private receiptOf(splitId: string): string {
    return receiptLocation(partialsLayout(this.folder).split(splitId));
  }

  private note({ location, modifiedMs }: StoredObject): void {
    if (location.endsWith('.json') && Date.now() - modifiedMs <= this.maxAgeMs) this.usable.add(location);
  }

  private async lookUp(locations: readonly string[]): Promise<void> {
    if (this.isListed) return;
    const unknown = locations.filter((location) => !this.usable.has(location));
    for (const object of await pMap(unknown, (location) => this.storage.stat(location), { concurrency: CONCURRENCY }))
      if (object) this.note(object);
  }
}
