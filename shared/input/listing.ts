import { UsageError } from '../errors.ts';
import { asFolder, baseName } from '../storage/location.ts';
import type { Storage, StoredObject } from '../storage/storage.ts';
import { plural } from '../text/quantities.ts';
import { type Accompanied, withCompanions } from './companions.ts';
import { isIgnored, startsRun } from './ignored-files.ts';
import { OwnFiles, ownFilesWarning } from './own-files.ts';

const GLOB_CHARACTER = /[*?[{]/;

export interface FolderContents {
  /** The user's files, in name order. */
  files: StoredObject[];
  /** The files that Tallybird wrote, in name order. */
  own: StoredObject[];
}

/** What a folder holds at any depth, without hidden and empty files. */
export async function listFolder(
  storage: Storage,
  folder: string,
  ownFiles = new OwnFiles(storage),
): Promise<FolderContents> {
  const found: StoredObject[] = [];
  for await (const file of storage.list(asFolder(folder)))
    if (!isIgnored(file.location.slice(asFolder(folder).length), file)) found.push(file);
  found.sort((a, b) => (a.location < b.location ? -1 : 1));
  const own = await ownFiles.among(found);
  return {
    files: found.filter(({ location }) => !own.has(location)),
    own: found.filter(({ location }) => own.has(location)),
  };
}

/** Whether a folder holds any file worth a run. */
export async function hasInput(storage: Storage, folder: string): Promise<boolean> {
  const { files } = await listFolder(storage, folder);
  return files.some((file) => startsRun(file.location.slice(folder.length), file));
}

function partsOfGlob(glob: string): { folder: string; pattern: string } {
  const folder = glob.slice(0, glob.lastIndexOf('/', glob.search(GLOB_CHARACTER)) + 1);
  return { folder, pattern: glob.slice(folder.length).replace(/\/$/, '') };
}

async function matchGlob(storage: Storage, glob: string): Promise<FolderContents> {
  const { folder, pattern } = partsOfGlob(glob);
  const { default: picomatch } = await import('picomatch');
  const matching = (files: StoredObject[], patterns: string[]) => {
    const matches = picomatch(patterns);
    return files.filter(({ location }) => matches(location.slice(folder.length)));
  };
  const contents = await listFolder(storage, folder);
  // As after a shell's expansion, a folder that matches is read whole.
  const files = matching(contents.files, [pattern, `${pattern}/**`]);
  const own = matching(contents.own, [pattern, `${pattern}/**`]);
  // A glob such as `results/*/filter-es.jsonl`, which matches only output, can mean nothing else.
  const named = files.length === 0 ? matching(own, [pattern]) : [];
  return named.length > 0 ? { files: named, own: [] } : { files, own };
}

/** A file, all of a folder, or a glob's matches. A literal name wins over a glob. */
async function expandInput(storage: Storage, input: string): Promise<FolderContents> {
  const isEmpty = ({ files, own }: FolderContents) => files.length + own.length === 0;
  const file = await storage.stat(input);
  if (file) return { files: [file], own: [] };
  const inFolder = await listFolder(storage, input);
  if (!isEmpty(inFolder)) return inFolder;
  if (!GLOB_CHARACTER.test(input))
    throw new UsageError(`${input}: no such file, and no files in a folder of that name`);
  const matches = await matchGlob(storage, input);
  if (isEmpty(matches)) throw new UsageError(`${input}: matches no file`);
  return matches;
}

export interface Listing {
  objects: Accompanied<StoredObject>[];
  warnings: string[];
}

/** Every input's files in the order given, each once. What Tallybird wrote is read only where it is named. */
export async function listInputs(storage: Storage, inputs: readonly string[]): Promise<Listing> {
  const objects: StoredObject[] = [];
  const seen = new Set<string>();
  const repeated: string[] = [];
  const ownLocations = new Set<string>();
  for (const input of inputs) {
    const { files, own } = await expandInput(storage, input);
    for (const { location } of own) ownLocations.add(location);
    for (const file of files) {
      if (seen.has(file.location)) repeated.push(file.location);
      else objects.push(file);
      // One input cannot repeat itself, and may be a folder of a million files.
      if (inputs.length > 1) seen.add(file.location);
    }
  }
  if (objects.length === 0)
    throw new UsageError(`${inputs.join(', ')}: holds nothing but Tallybird's own output; to read a file, name it`);

  const warnings: string[] = [];
  const passedOver = [...ownLocations].filter((location) => !seen.has(location));
  if (passedOver.length > 0) warnings.push(ownFilesWarning(passedOver));
  if (repeated.length > 0)
    warnings.push(`${plural(repeated.length, 'file')} named more than once, such as ${repeated[0]}: each is read once`);
  return { objects: await withCompanions(storage, objects), warnings };
}

function lastPartOf(input: string): string {
  return baseName(input.replace(/\/+$/, ''));
}

/** The folder in which an uploaded copy keeps its `input`. A leading dot would hide it. */
export function folderForInputName(name: string): string {
  return `given-as/_${encodeURIComponent(name)}/`;
}

const UPLOADED_COPY = /\/[\da-f]{16}\/\d+\/given-as\/_([^/]*)\/[^/]*$/;

/** The field `input`: the last part of the first of the input arguments that gives this file. */
export async function inputNameOf(location: string, inputs: readonly string[]): Promise<string> {
  const [, uploadedAs] = UPLOADED_COPY.exec(location) ?? [];
  if (uploadedAs !== undefined) return decodeURIComponent(uploadedAs);
  for (const input of inputs) {
    if (location === input || location.startsWith(asFolder(input))) return lastPartOf(input);
    if (!GLOB_CHARACTER.test(input)) continue;
    const { folder, pattern } = partsOfGlob(input);
    const { default: picomatch } = await import('picomatch');
    if (location.startsWith(folder) && picomatch([pattern, `${pattern}/**`])(location.slice(folder.length)))
      return lastPartOf(input);
  }
  return baseName(location);
}

/** Warns of arguments that the field `input` cannot tell apart. */
export function sameInputNames(inputs: readonly string[]): string[] {
  const seen = new Set<string>();
  const shared = [...new Set(inputs)].map(lastPartOf).find((name) => seen.size === seen.add(name).size);
  if (shared === undefined) return [];
  return [
    `several inputs end in "${shared}", so the field "input" does not tell them apart; name their folders instead`,
  ];
}
