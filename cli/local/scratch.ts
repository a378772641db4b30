import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const foldersInUse = new Set<string>();

function remove(folder: string): void {
  // A worker thread that is still writing can make the first attempt fail.
  rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  foldersInUse.delete(folder);
  if (foldersInUse.size === 0) process.off('exit', removeScratchFolders);
}

/** For a process that ends in the middle of its work, where no `finally` block is reached. */
export function removeScratchFolders(): void {
  for (const folder of foldersInUse) remove(folder);
}

/** Gives `use` an empty temporary folder, and removes it when `use` or the process ends. */
export async function withScratch<T>(use: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'tallybird-'));
  if (foldersInUse.size === 0) process.on('exit', removeScratchFolders);
  foldersInUse.add(folder);
  try {
    return await use(folder);
  } finally {
    remove(folder);
  }
}
