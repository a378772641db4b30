// biome-ignore lint/style/noRestrictedImports: the gazetteer is part of the program, and too large to bundle.
import { readFileSync } from 'node:fs';
import { once } from '../../once.ts';
import { codeUnitAt } from '../../text/code-units.ts';
import { GAZETTEER_FILE, stemOf } from './gazetteer-format.ts';

const TAB = 0x09;
const LINE_FEED = 0x0a;

/** The build puts the file beside each bundle that counts. It is read when the first name is looked up. */
const gazetteerLines = once(() => readFileSync(new URL(GAZETTEER_FILE, import.meta.url)));

function search(key: string): number {
  const lines = gazetteerLines();
  const { length } = key;
  for (let low = 0, high = lines.length; low < high; ) {
    let start = (low + high) >> 1;
    while (start > low && lines[start - 1] !== LINE_FEED) start--;
    let matched = 0;
    while (matched < length && lines[start + matched] === codeUnitAt(key, matched)) matched++;
    // A tab ends each key, and sorts before all that a key can hold.
    const order = lines[start + matched]! - (matched < length ? codeUnitAt(key, matched) : TAB);
    if (order > 0) {
      high = start;
      continue;
    }
    let end = start + matched;
    while (lines[end] !== LINE_FEED) end++;
    if (order === 0) return Number.parseInt(lines.toString('latin1', start + matched + 1, end), 36);
    low = end + 1;
  }
  return 0;
}

/** The traits of a word or a whole name, by its key. An unknown one has none. */
export function traitsOf(key: string): number {
  const stem = key.includes(' ') ? key : stemOf(key);
  return search(key) | (stem === key ? 0 : search(stem));
}
