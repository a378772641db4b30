import fs from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { folderStorage } from '../../storage/folder.ts';
import type { ObjectWriter, Storage } from '../../storage/storage.ts';
import { MIB } from '../../text/quantities.ts';

/** A large file is flushed as it grows, since on some file systems a save would wait behind all of it. */
const FLUSH_BYTES = 16 * MIB;

/** What a kill leaves of a file that was being written. */
export const DRAFT = /\/\.[^/]+\.tmp$/;

async function flushFolder(folder: string): Promise<void> {
  // Windows and some network file systems cannot do this.
  const handle = await fs.open(folder, 'r').catch(() => undefined);
  await handle?.sync().catch(() => {});
  await handle?.close();
}

async function create(path: string): Promise<ObjectWriter> {
  const folder = dirname(path);
  await fs.mkdir(folder, { recursive: true });
  const draft = join(folder, `.${basename(path)}.tmp`);
  const file = await fs.open(draft, 'w');
  let unflushed = 0;
  async function write(bytes: Uint8Array | string): Promise<void> {
    await file.writeFile(bytes);
    unflushed += bytes.length;
    if (unflushed < FLUSH_BYTES) return;
    await file.datasync();
    unflushed = 0;
  }
  return {
    write,
    async copy({ location, start, end }) {
      for await (const chunk of folderStorage.read(location, { start, end, borrow: true })) await write(chunk);
    },
    async close() {
      await file.datasync();
      await file.close();
      await fs.rename(draft, path);
      await flushFolder(folder);
    },
    async abort() {
      await file.close();
      await fs.rm(draft, { force: true });
    },
  };
}

/**
 * Local files that are on the disk once they are closed, so that they survive a power cut. Writing them does not
 * block the process. They are for a folder that one process has locked.
 */
export const durableStorage: Storage = {
  ...folderStorage,
  create,
  remove: (location) => fs.rm(location, { force: true }),
};
