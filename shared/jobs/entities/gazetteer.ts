// biome-ignore lint/style/noRestrictedImports: the gazetteer is part of the program, and too large to bundle.
import { readFileSync } from 'node:fs';
import { GAZETTEER_FILE, stemOf } from './gazetteer-format.ts';
import { remembering } from './remembering.ts';

let lines: string | undefined;

function search(key: string): number {
  // The build puts the file beside each bundle that counts. It is read when the first name is looked up.
  lines ??= readFileSync(new URL(GAZETTEER_FILE, import.meta.url), 'latin1');
  for (let low = 0, high = lines.length; low < high; ) {
    const start = lines.lastIndexOf('\n', ((low + high) >> 1) - 1) + 1;
    const tab = lines.indexOf('\t', start);
    const end = lines.indexOf('\n', tab);
    const found = lines.slice(start, tab);
    if (found === key) return Number.parseInt(lines.slice(tab + 1, end), 36);
    if (found < key) low = end + 1;
    else high = start;
  }
  return 0;
}

/** The traits of a word or a whole name, by its key. An unknown one has none. */
export const traitsOf = remembering((key) => {
  const stem = key.includes(' ') ? key : stemOf(key);
  return search(key) | (stem === key ? 0 : search(stem));
});
