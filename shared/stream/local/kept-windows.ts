import fs from 'node:fs/promises';
import { codeOf } from '../../errors.ts';
import { folderStorage as storage } from '../../storage/folder.ts';
import { asFolder } from '../../storage/location.ts';
import { formatBytes, GIB } from '../../text/quantities.ts';
import type { StreamWindow } from '../window.ts';
import { WINDOW_FILE, windowLocation, writeWindow } from '../window-files.ts';

/** A long backlog is removed over many windows, so that the stream does not pause for it. */
const MAX_REMOVALS_AT_ONCE = 500;

/** Oldest first. A month has 260,000 of them, so only their names are read. */
export async function listKeptWindows(folder: string): Promise<string[]> {
  const names = await fs.readdir(folder).catch((error) => (codeOf(error) === 'ENOENT' ? [] : Promise.reject(error)));
  const prefix = asFolder(folder);
  return names
    .filter((name) => WINDOW_FILE.test(name))
    .sort()
    .map((name) => prefix + name);
}

/** The windows in a state folder. All are kept, unless the user has asked to keep only the last `keepMs`. */
export class KeptWindows {
  /** The files' locations, oldest first. It is listed only when some are to be removed. */
  private locations: string[] | undefined;
  private writtenBytes = 0;

  constructor(
    private readonly folder: string,
    private readonly keepMs: number | undefined,
    private readonly warn: (message: string) => void,
  ) {}

  async add(window: StreamWindow): Promise<void> {
    const bytes = await writeWindow(storage, this.folder, window);
    if (this.keepMs !== undefined) return this.removeOld(window, this.keepMs);
    if (this.writtenBytes < GIB && this.writtenBytes + bytes >= GIB)
      this.warn(`${this.folder}: has grown by ${formatBytes(GIB)}; --keep-windows 7d would remove the older windows`);
    this.writtenBytes += bytes;
  }

  /** Age is measured in the stream's own time, so that a replay keeps its last windows too. */
  private async removeOld({ start }: StreamWindow, keepMs: number): Promise<void> {
    this.locations ??= await listKeptWindows(this.folder);
    const { locations } = this;
    const location = windowLocation(this.folder, start);
    const place = locations.findLastIndex((other) => other <= location);
    if (locations[place] !== location) locations.splice(place + 1, 0, location);
    const oldest = windowLocation(this.folder, new Date(Date.parse(start) - keepMs).toISOString());
    for (let removed = 0; removed < MAX_REMOVALS_AT_ONCE && locations[0]! < oldest; removed++)
      await fs.rm(locations.shift()!, { force: true });
  }
}
