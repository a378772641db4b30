import { existsSync, mkdirSync, readdirSync, renameSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { codeOf } from '../../shared/errors.ts';
import { ResultFolder } from '../../shared/results/folder.ts';
import { BACKUP_FOLDER, refuseTakenMeanwhile, takenMeanwhileError } from '../../shared/results/replace.ts';
import { SUMMARY_FILE } from '../../shared/results/summary.ts';
import { anyStorage } from '../../shared/storage/any.ts';
import { isDraft } from '../../shared/storage/folder.ts';
import { isS3, joinLocation } from '../../shared/storage/location.ts';

const LOCK_FILE = '.tallybird-writing';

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
  rmSync(join(output, LOCK_FILE), { force: true });
  for (const folder of [output, join(output, BACKUP_FOLDER)].filter(existsSync))
    for (const name of readdirSync(folder).filter(isDraft)) rmSync(join(folder, name));
}

/** Keeps other runs out of a local folder until the returned function is called. */
function lock({ output, force }: Target): () => void {
  const isNew = mkdirSync(output, { recursive: true }) !== undefined;
  if (force) removeLeftovers(output);
  try {
    writeFileSync(join(output, LOCK_FILE), '', { flag: 'wx' });
  } catch (error) {
    throw codeOf(error) === 'EEXIST' ? takenMeanwhileError(output) : error;
  }
  return () => {
    rmSync(join(output, LOCK_FILE), { force: true });
    if (isNew && readdirSync(output).length === 0) rmdirSync(output);
  };
}

/** Moves or copies a finished result folder to where the user wants it: all of it or none. */
export async function deliver(from: string, names: readonly string[], to: Target, signal?: AbortSignal): Promise<void> {
  signal?.throwIfAborted();
  if (renamed(from, to.output)) return;
  const unlock = isS3(to.output) ? undefined : lock(to);
  try {
    await ResultFolder.write(anyStorage, to.output, async (folder) => {
      for (const name of [...names, SUMMARY_FILE]) {
        const writer = await folder.create(name);
        for await (const chunk of anyStorage.read(joinLocation(from, name), { borrow: true })) {
          signal?.throwIfAborted();
          await writer.write(chunk);
        }
      }
      if (!to.force) await refuseTakenMeanwhile(anyStorage, to.output);
    });
  } finally {
    unlock?.();
  }
}
