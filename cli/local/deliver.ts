import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { codeOf } from '../../shared/errors.ts';
import { ResultFolder } from '../../shared/results/folder.ts';
import { BACKUP_FOLDER, claimFolder } from '../../shared/results/replace.ts';
import { SUMMARY_FILE } from '../../shared/results/summary.ts';
import { anyStorage } from '../../shared/storage/any.ts';
import { isDraft } from '../../shared/storage/folder.ts';
import { asFolder, isS3, joinLocation } from '../../shared/storage/location.ts';

export interface Target {
  output: string;
  force?: boolean;
}

/** One atomic step, where the output is new and on the same file system. */
function renamed(from: string, to: string): boolean {
  if (isS3(from) || isS3(to) || existsSync(to)) return false;
  mkdirSync(dirname(to), { recursive: true });
  try {
    renameSync(from, to);
    return true;
  } catch (error) {
    // The last two say that another run was a moment faster.
    if (['EXDEV', 'ENOTEMPTY', 'EEXIST'].includes(codeOf(error) ?? '')) return false;
    throw error;
  }
}

/** What a killed run left may hold real handles, in a folder that is about to be shared. */
function removeLeftovers(output: string): void {
  for (const folder of [output, join(output, BACKUP_FOLDER)].filter(existsSync))
    for (const name of readdirSync(folder).filter(isDraft)) rmSync(join(folder, name));
}

/** Moves or copies a finished result folder to where the user wants it: all of it or none. */
export async function deliver(from: string, names: readonly string[], to: Target, signal?: AbortSignal): Promise<void> {
  signal?.throwIfAborted();
  if (renamed(from, to.output)) return;
  const isNew = !isS3(to.output) && !existsSync(to.output);
  if (to.force && !isS3(to.output)) removeLeftovers(to.output);
  try {
    await ResultFolder.write(anyStorage, to.output, async (folder) => {
      for (const name of [...names, SUMMARY_FILE]) {
        const writer = await folder.create(name);
        for await (const chunk of anyStorage.read(joinLocation(from, name), { borrow: true })) {
          signal?.throwIfAborted();
          await writer.write(chunk);
        }
      }
      if (!to.force) await claimFolder(anyStorage, to.output, randomUUID());
    });
  } finally {
    if (isNew) await anyStorage.remove(asFolder(to.output));
  }
}
