import { existsSync, mkdirSync, readdirSync, renameSync, rmdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { codeOf } from '../../shared/errors.ts';
import { ResultFolder } from '../../shared/results/folder.ts';
import { SUMMARY_FILE } from '../../shared/results/summary.ts';
import { anyStorage } from '../../shared/storage/any.ts';
import { isS3, joinLocation } from '../../shared/storage/location.ts';

/** One atomic step, where the output is new and on the same file system. */
function renamed(from: string, to: string): boolean {
  if (isS3(from) || isS3(to) || existsSync(to)) return false;
  mkdirSync(dirname(to), { recursive: true });
  try {
    renameSync(from, to);
    return true;
  } catch (error) {
    if (codeOf(error) === 'EXDEV') return false;
    throw error;
  }
}

/** Moves or copies a finished result folder to where the user wants it: all of it or none. */
export async function deliver(from: string, names: readonly string[], to: string, signal?: AbortSignal): Promise<void> {
  signal?.throwIfAborted();
  if (renamed(from, to)) return;
  const isNew = !isS3(to) && !existsSync(to);
  try {
    await ResultFolder.write(anyStorage, to, async (folder) => {
      for (const name of [...names, SUMMARY_FILE]) {
        const writer = await folder.create(name);
        for await (const chunk of anyStorage.read(joinLocation(from, name), { borrow: true })) {
          signal?.throwIfAborted();
          await writer.write(chunk);
        }
      }
    });
  } catch (error) {
    if (isNew && existsSync(to) && readdirSync(to).length === 0) rmdirSync(to);
    throw error;
  }
}
