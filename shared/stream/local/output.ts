import { UsageError } from '../../errors.ts';
import { anyStorage as storage } from '../../storage/any.ts';
import { asFolder } from '../../storage/location.ts';
import { listWindows } from '../window-files.ts';

async function holdsMoreThanState(folder: string, stateFolder: string | undefined): Promise<boolean> {
  const innerState = stateFolder?.startsWith(asFolder(folder)) ? asFolder(stateFolder) : undefined;
  for await (const { location } of storage.list(folder))
    if (!innerState || !location.startsWith(innerState)) return true;
  return false;
}

/** Makes sure that `--out` is empty or may be replaced, and removes the windows of an earlier stream from it. */
export async function prepareOutput(folder: string, force: boolean | undefined, stateFolder?: string): Promise<void> {
  if (await storage.stat(folder)) throw new UsageError(`${folder}: is a file, and --out takes a folder`);
  if (!force && (await holdsMoreThanState(folder, stateFolder)))
    throw new UsageError(`${folder}: is not empty; --force replaces the windows in it`);
  for (const location of await listWindows(storage, folder)) await storage.remove(location);
}
