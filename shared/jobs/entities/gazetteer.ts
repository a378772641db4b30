// biome-ignore lint/style/noRestrictedImports: the gazetteer is part of the program, and too large to bundle.
import { readFileSync } from 'node:fs';
import { GAZETTEER_FILE, stemOf } from './gazetteer-format.ts';

const MAX_REMEMBERED_KEYS = 50_000;
/** No name is longer, and a longer key would only fill memory. */
const MAX_KEY_LENGTH = 100;

let lines: string | undefined;
const remembered = new Map<string, number>();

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
export function traitsOf(key: string): number {
  if (key.length > MAX_KEY_LENGTH) return 0;
  let traits = remembered.get(key);
  if (traits === undefined) {
    const stem = key.includes(' ') ? key : stemOf(key);
    traits = search(key) | (stem === key ? 0 : search(stem));
    if (remembered.size === MAX_REMEMBERED_KEYS) remembered.clear();
    // A copy, since a slice would keep the whole of its text in memory.
    remembered.set(structuredClone(key), traits);
  }
  return traits;
}
