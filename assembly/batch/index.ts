// The loops over a whole batch of records. `shared/engine/memory.ts` loads them.
export { entriesEnd, onlyList, writeEntries, writeListEntries } from './keys';
export const FREE_MEMORY: usize = (__heap_base + 15) & ~15;
export { CHARACTERS } from './characters';
export { foldLine, foldLines, plainPairs } from './fold';
export { addWord, flagsOfWord } from './word-table';
export { cleanPairs, cutLines, runCount, tellingWords } from './words';

/** Writes a column in which each row has the bytes `[start, end)`. */
export function repeatValue(to: usize, rows: i32, start: usize, end: usize): void {
  for (let row = 0; row < rows; row++, to += 12) v128.store(to, i32x4(row, <i32>start, <i32>end, 0));
}
