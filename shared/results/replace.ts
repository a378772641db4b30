// Puts new results in the place of earlier ones, so that one whole set survives a failure at any step.
// The earlier set is first copied aside, and a journal says which files the attempt may have touched.
import { isPermanent, messageOf, UsageError } from '../errors.ts';
import { asFolder, joinLocation } from '../storage/location.ts';
import { duplicate, readBytes, writeJson } from '../storage/objects.ts';
import { isSameObject, type ObjectWriter, type Storage, type StoredObject } from '../storage/storage.ts';
import { SUMMARY_FILE } from './summary.ts';
import { readSummary } from './summary-file.ts';

const JOURNAL_FILE = '.tallybird-unfinished.json';
export const BACKUP_FOLDER = '.tallybird-earlier';

/** The names in each set. The summary is last in both: a set without one is known to be unfinished. */
interface Journal {
  earlier: string[];
  added: string[];
  /** The run that has claimed the folder. */
  owner?: string;
}

/** A stored list can be edited, and must never lead to a file outside its folder. */
function plainNames(names: unknown): string[] {
  return Array.isArray(names) ? names.filter((name) => typeof name === 'string' && /^[^./\\][^/\\]*$/.test(name)) : [];
}

/** The files that the folder's summary lists, and the summary. Some other program's `summary.json` lists none. */
async function listedFiles(storage: Storage, folder: string): Promise<string[]> {
  const location = joinLocation(folder, SUMMARY_FILE);
  if (!(await storage.stat(location))) return [];
  try {
    const { outputs, request } = (await readSummary(storage, location, 0)).summary;
    return Array.isArray(outputs) && request.input ? [...new Set([...plainNames(outputs), SUMMARY_FILE])] : [];
  } catch (error) {
    if (isPermanent(error) || error instanceof SyntaxError || error instanceof TypeError) return [];
    throw error;
  }
}

async function readJournal(storage: Storage, folder: string): Promise<Journal | undefined> {
  const location = joinLocation(folder, JOURNAL_FILE);
  if (!(await storage.stat(location))) return undefined;
  try {
    // A local claim is empty for a moment.
    const { earlier, added, owner }: Journal = JSON.parse(String(await readBytes(storage, location)) || '{}');
    return { earlier: plainNames(earlier), added: plainNames(added), owner };
  } catch (error) {
    // Another run may just have ended.
    if (await storage.stat(location)) throw error;
    return undefined;
  }
}

/** The names in a folder that belong to an earlier run, finished or not. Anything else there is the user's. */
export async function replaceableFiles(storage: Storage, folder: string): Promise<string[]> {
  if (await storage.stat(joinLocation(folder, SUMMARY_FILE))) return listedFiles(storage, folder);
  const journal = await readJournal(storage, folder);
  return journal ? [...journal.earlier, ...journal.added] : [];
}

/**
 * For a run without `--force`, which found the folder empty when it began. Only one run can create the journal, and it
 * stays until there is a summary. With `mayHavePublished`, that summary is of an earlier attempt of the same run.
 */
export async function claimFolder(storage: Storage, folder: string, owner: string, mayHavePublished = false) {
  const location = joinLocation(folder, JOURNAL_FILE);
  if (!(await storage.stat(location))) await storage.createIfAbsent(location, JSON.stringify({ owner }));
  if ((await readJournal(storage, folder))?.owner === owner) {
    if (mayHavePublished || !(await storage.stat(joinLocation(folder, SUMMARY_FILE)))) return;
    await storage.remove(location);
  }
  throw new UsageError(
    `${folder}: another run has written its results there meanwhile; choose another folder, or replace them with --force`,
  );
}

/** Refuses to write `name` over a file of the user's. */
export async function refuseUsersFile(storage: Storage, folder: string, name: string, replaceable: readonly string[]) {
  const location = joinLocation(folder, name);
  if (replaceable.includes(name) || !(await storage.stat(location))) return;
  throw new UsageError(
    `${location}: is no result of an earlier run, and this run would overwrite it; move it, or choose another output folder`,
  );
}

/** Refuses a run that reads one of the results that it would replace, under whatever name or link. */
export async function refuseReplacingInputs(
  storage: Storage,
  folder: string,
  replaceable: readonly string[],
  inputs: readonly StoredObject[],
): Promise<void> {
  for (const name of replaceable) {
    const result = await storage.stat(joinLocation(folder, name));
    if (result && inputs.some((input) => isSameObject(input, result))) {
      throw new UsageError(
        `${result.location}: is read by this run, which would also replace it; choose another output folder`,
      );
    }
  }
}

/** Ends an attempt, if one is open: undoes it unless the folder has a summary, then clears away its backup. */
async function settle(storage: Storage, folder: string): Promise<Journal | undefined> {
  const journal = await readJournal(storage, folder);
  if (!journal) return undefined;
  const inFolder = (...names: string[]) => joinLocation(folder, ...names);
  if (!(await storage.stat(inFolder(SUMMARY_FILE)))) {
    for (const name of journal.added) if (await storage.stat(inFolder(name))) await storage.remove(inFolder(name));
    for (const name of journal.earlier) {
      const kept = await storage.stat(inFolder(BACKUP_FOLDER, name));
      if (kept) await duplicate(storage, kept, inFolder(name));
    }
  }
  for (const name of journal.earlier.toReversed()) await storage.remove(inFolder(BACKUP_FOLDER, name));
  if (journal.earlier.length > 0) await storage.remove(asFolder(inFolder(BACKUP_FOLDER)));
  return journal;
}

/** The same, and gives up the folder. Whatever a failure leaves, the next run here clears away. */
async function leave(storage: Storage, folder: string): Promise<void> {
  try {
    if (await settle(storage, folder)) await storage.remove(joinLocation(folder, JOURNAL_FILE));
  } catch {}
}

async function withWhereabouts(storage: Storage, folder: string, cause: unknown): Promise<unknown> {
  const backup = joinLocation(folder, BACKUP_FOLDER);
  const isKept = await storage.stat(joinLocation(backup, SUMMARY_FILE)).catch(() => undefined);
  return isKept ? new Error(`${messageOf(cause)}; the earlier results are whole in ${backup}`, { cause }) : cause;
}

/** Closes the writers, by name and with the summary last, in the place of the folder's earlier results. */
export async function replaceResults(
  storage: Storage,
  folder: string,
  writers: ReadonlyMap<string, ObjectWriter>,
): Promise<void> {
  const owner = (await settle(storage, folder))?.owner;
  try {
    const listed = await listedFiles(storage, folder);
    const added = [...writers.keys()].sort((a, b) => Number(a === SUMMARY_FILE) - Number(b === SUMMARY_FILE));
    for (const name of added) await refuseUsersFile(storage, folder, name, listed);
    const earlier = new Map<string, StoredObject>();
    for (const name of listed) {
      const file = await storage.stat(joinLocation(folder, name));
      if (file) earlier.set(name, file);
    }
    await writeJson(storage, joinLocation(folder, JOURNAL_FILE), { earlier: [...earlier.keys()], added, owner });
    for (const [name, file] of earlier) await duplicate(storage, file, joinLocation(folder, BACKUP_FOLDER, name));
    for (const { location } of [...earlier.values()].reverse()) await storage.remove(location);
    for (const name of added) await writers.get(name)?.close();
  } catch (error) {
    await leave(storage, folder);
    throw await withWhereabouts(storage, folder, error);
  }
  await leave(storage, folder);
}
