import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { folderStorage } from '../../shared/storage/folder.ts';
import { writeObject } from '../../shared/storage/objects.ts';

/** A file of these lines, ending once it has `bytes`, made once and kept in the ignored .cache. */
export async function dataFile(name: string, bytes: number, lines: () => Iterable<string>): Promise<string> {
  const path = resolve('.cache/data', bytes < Infinity ? `${bytes}-${name}` : name);
  if (existsSync(path)) return path;
  console.error(`Writing ${path}…`);
  await writeObject(folderStorage, path, async (writer) => {
    let written = 0;
    for (const line of lines()) {
      await writer.write(`${line}\n`);
      written += Buffer.byteLength(line) + 1;
      if (written >= bytes) return;
    }
  });
  return path;
}

/** The lines that pass `keep` in a folder's files with this ending, over and over. */
export function* tiled(folder: string, ending: string, keep: (line: string) => boolean): Generator<string> {
  const names = readdirSync(folder)
    .filter((name) => name.endsWith(ending))
    .sort();
  const lines = names.flatMap((name) => readFileSync(join(folder, name), 'utf8').split(/\r*\n/)).filter(keep);
  if (lines.length === 0) throw new Error(`${folder} has no usable *${ending} lines`);
  for (;;) yield* lines;
}
