import { baseName, joinLocation } from '../storage/location.ts';
import { readJson, writeBytes } from '../storage/objects.ts';
import type { Storage } from '../storage/storage.ts';
import { safeJson } from '../text/safe-json.ts';
import { checkVersion, STREAM_FORMAT_VERSION } from './version.ts';
import type { StreamWindow } from './window.ts';

export const WINDOW_FILE = /^\d{4}-\d\d-\d\dT\d\d-\d\d-\d\d\.\d{3}Z\.json$/;

/** Named by its start, without the colons that some file systems refuse. */
export function windowLocation(folder: string, start: string): string {
  return joinLocation(folder, `${start.replaceAll(':', '-')}.json`);
}

/** Returns the file's size. */
export async function writeWindow(storage: Storage, folder: string, window: StreamWindow): Promise<number> {
  const bytes = Buffer.from(`${safeJson({ version: STREAM_FORMAT_VERSION, ...window })}\n`);
  await writeBytes(storage, windowLocation(folder, window.start), bytes);
  return bytes.length;
}

export async function readWindow(storage: Storage, location: string): Promise<StreamWindow> {
  const { version, ...window } = await readJson<StreamWindow & { version: unknown }>(storage, location);
  checkVersion(version, location);
  return window;
}

/** The window files directly in a folder, oldest first. */
export async function listWindows(storage: Storage, folder: string): Promise<string[]> {
  const found: string[] = [];
  for await (const { location } of storage.list(folder)) {
    const name = baseName(location);
    if (WINDOW_FILE.test(name) && location === joinLocation(folder, name)) found.push(location);
  }
  return found.sort();
}
