import { UsageError } from '../errors.ts';
import { asFolder } from '../storage/location.ts';
import type { Storage, StoredObject } from '../storage/storage.ts';
import { plural } from '../text/quantities.ts';
import { isIgnored, startsRun } from './ignored-files.ts';

const GLOB_CHARACTER = /[*?[{]/;

/** Whether a folder holds any file worth a run. */
export async function hasInput(storage: Storage, folder: string): Promise<boolean> {
  for await (const object of storage.list(folder))
    if (startsRun(object.location.slice(folder.length), object)) return true;
  return false;
}

async function collect(
  storage: Storage,
  folder: string,
  keep: (relativePath: string) => boolean,
): Promise<StoredObject[]> {
  const found: StoredObject[] = [];
  for await (const object of storage.list(folder)) {
    const relativePath = object.location.slice(folder.length);
    if (!isIgnored(relativePath, object) && keep(relativePath)) found.push(object);
  }
  return found.sort((a, b) => (a.location < b.location ? -1 : 1));
}

async function matchGlob(storage: Storage, glob: string): Promise<StoredObject[]> {
  const folder = glob.slice(0, glob.lastIndexOf('/', glob.search(GLOB_CHARACTER)) + 1);
  const { default: picomatch } = await import('picomatch');
  const pattern = glob.slice(folder.length).replace(/\/$/, '');
  // As after a shell's expansion, a folder that matches is read whole.
  const matches = picomatch([pattern, `${pattern}/**`]);
  return collect(storage, folder, (path) => matches(path));
}

/** A file, all of a folder, or a glob's matches, in name order. A literal name wins over a glob. */
export async function expandInput(storage: Storage, input: string): Promise<StoredObject[]> {
  const file = await storage.stat(input);
  if (file) return [file];
  const inFolder = await collect(storage, asFolder(input), () => true);
  if (inFolder.length > 0) return inFolder;
  if (!GLOB_CHARACTER.test(input))
    throw new UsageError(`${input}: no such file, and no files in a folder of that name`);
  const matches = await matchGlob(storage, input);
  if (matches.length === 0) throw new UsageError(`${input}: matches no file`);
  return matches;
}

export interface Listing {
  objects: StoredObject[];
  warnings: string[];
}

/** Every input's files in the order given, each once. Nothing is found by accident inside `ownFolders`. */
export async function listInputs(
  storage: Storage,
  inputs: readonly string[],
  ownFolders: readonly string[] = [],
): Promise<Listing> {
  const byLocation = new Map<string, StoredObject>();
  const repeated: string[] = [];
  for (const input of inputs) {
    const avoided = ownFolders.map(asFolder).filter((folder) => !asFolder(input).startsWith(folder));
    for (const object of await expandInput(storage, input)) {
      if (avoided.some((folder) => object.location.startsWith(folder))) continue;
      if (byLocation.has(object.location)) repeated.push(object.location);
      else byLocation.set(object.location, object);
    }
  }
  if (byLocation.size === 0) throw new UsageError(`${inputs.join(', ')}: holds nothing but Tallybird's own output`);
  const warning = `${plural(repeated.length, 'file')} named more than once, such as ${repeated[0]}: each is read once`;
  return { objects: [...byLocation.values()], warnings: repeated.length > 0 ? [warning] : [] };
}
