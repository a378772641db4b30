import pMap from 'p-map';
import { InputError } from '../errors.ts';
import { baseName } from '../storage/location.ts';
import { readBytes } from '../storage/objects.ts';
import type { Storage, StoredObject } from '../storage/storage.ts';
import { MIB, plural } from '../text/quantities.ts';

const HEAD_BYTES = 128;
/** A summary can be huge, and lists the other result files near its end. */
const SUMMARY_TAIL_BYTES = MIB;
const READ_CONCURRENCY = 32;

/** A kind of file that Tallybird writes. The shapes of earlier releases stay here, as their files stay on disks. */
interface OwnKind {
  /** Matches the end of the location. */
  name: RegExp;
  /** Matches the first bytes. Needed wherever a user's file could have the same name. */
  head?: RegExp;
  /** Tells which files were written with this one, by their paths from its folder. */
  companions?(storage: Storage, file: StoredObject): Promise<(path: string) => boolean>;
}

async function listedInSummary(storage: Storage, { location, size }: StoredObject) {
  const tail = await readBytes(storage, location, { start: Math.max(0, size - SUMMARY_TAIL_BYTES) });
  const [, list = ''] = [...tail.toString().matchAll(/"outputs":\s*\[([^\]]*)\]/g)].at(-1) ?? [];
  const names = new Set(list.match(/"[^"]+"/g));
  return (path: string) => names.has(JSON.stringify(path));
}

const WORK_FILE =
  /^(?:second-round\/)?(?:(?:splits|\w+-orders)\.jsonl|(?:export-ends|repeats)\.bin|claimed\.txt|(?:split-ids|missing-sources|fingerprint|joined-files|upload-(?:warnings|notes)|\w+-(?:tasks|failure))\.json|(?:merged|pass-\d+|ranked|faulted|joined|render|join)\/[\w-]+\.(?:json|\w*\.bin))$/;

const OWN_KINDS: readonly OwnKind[] = [
  // A run's results, and the pointer to the latest scheduled ones.
  { name: /\/summary\.json$/, head: /^\{\s*"version":\s*\d+,\s*"results":\s*\{/, companions: listedInSummary },
  { name: /\/latest\.json$/, head: /^\{"version":\d+,"results":"s3:/ },
  // The note that a question's day is answered.
  { name: /\/days\/\d{4}-\d\d-\d\d\.json$/, head: /^\{"version":\d+,"question":"[\da-f]{16}"/ },
  // A day of a table.
  { name: /\/day=\d{4}-\d\d-\d\d\/tallybird\.parquet$/ },
  // A cache's partials, and the working files of a run on AWS.
  { name: /\/v\d+-[\da-f]{32}\/(?:divisions\.json|[\da-f]{32}\.(?:json|cuts\.json|\w*\.bin))$/ },
  { name: /\/plan\.json$/, head: /^\{"version":\d+,"runId":"/, companions: async () => (path) => WORK_FILE.test(path) },
  // A place among the runs that uploads start.
  { name: /\/~slots\/\d+\.json$/, head: /^\{"runId":"/ },
  // A stream's state, its lock, its totals, its panes and its windows.
  { name: /\/state\.json$/, head: /^\{"version":\d+,"settings":"--/ },
  { name: /\/totals\/head\.json$/, head: /^\{"version":\d+,"revision":/ },
  { name: /\/totals\/(?:log\/[\w-]+\/\d*_\d+\.segment|layers\/\d+-[\da-f]{16}\.(?:index|data|leaders))$/ },
  { name: /\/(?:panes\/-?\d+_\d+\.[\da-f]{16}\.pane|stream\.panes\/[\da-f]{16}\/-?\d+\/[\w-]+\/\d+-\d+)$/ },
  { name: /\/lock$/, head: /^\d+$/ },
  { name: /\/\d{4}-\d\d-\d\dT\d\d-\d\d-\d\d\.\d{3}Z\.json$/, head: /^\{"version":\d+,"start":"/ },
];

/** For a file of Tallybird's, the test for its companions. */
type Verdict = ((path: string) => boolean) | undefined;

/**
 * Tells the files that Tallybird wrote from the user's. It judges each file by itself and never by its folder,
 * because users keep their own files beside results and caches.
 */
export class OwnFiles {
  /** A watched folder is listed several times a second, so a file is looked into again only once it changes. */
  private verdicts = new Map<string, { etag: string; verdict: Verdict }>();

  constructor(private readonly storage: Storage) {}

  /** The locations of Tallybird's files in the whole listing of a folder. */
  async among(files: readonly StoredObject[]): Promise<Set<string>> {
    const earlier = this.verdicts;
    this.verdicts = new Map();
    const own = new Set<string>();
    const companionsByFolder = new Map<string, NonNullable<Verdict>[]>();
    const judge = async (file: StoredObject) => {
      const { location, etag } = file;
      const known = earlier.get(location);
      const verdict = known?.etag === etag ? known.verdict : await this.examine(file);
      this.verdicts.set(location, { etag, verdict });
      if (!verdict) return;
      own.add(location);
      if (verdict === NO_COMPANIONS) return;
      const folder = location.slice(0, -baseName(location).length);
      companionsByFolder.set(folder, [...(companionsByFolder.get(folder) ?? []), verdict]);
    };
    await pMap(files.filter(kindOf), judge, { concurrency: READ_CONCURRENCY });
    if (companionsByFolder.size === 0) return own;
    for (const { location } of files) {
      for (const { index } of location.matchAll(/\//g)) {
        const tests = companionsByFolder.get(location.slice(0, index + 1));
        if (tests?.some((isCompanion) => isCompanion(location.slice(index + 1)))) own.add(location);
      }
    }
    return own;
  }

  private async examine(file: StoredObject): Promise<Verdict> {
    const { head, companions } = kindOf(file) ?? {};
    try {
      if (head && !head.test((await readBytes(this.storage, file.location, { end: HEAD_BYTES })).toString()))
        return undefined;
      return companions ? await companions(this.storage, file) : NO_COMPANIONS;
    } catch (error) {
      // A file that cannot be read stays an input, and its reader names the fault.
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }
}

const NO_COMPANIONS = () => false;

function kindOf({ location }: StoredObject): OwnKind | undefined {
  return OWN_KINDS.find(({ name }) => name.test(location));
}

export function ownFilesWarning(locations: readonly string[]): string {
  return `passed over ${plural(locations.length, 'file')} of Tallybird's own output, such as ${locations[0]}; to read one, name it`;
}
