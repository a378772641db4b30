// The loops over a whole batch of records. `shared/engine/memory.ts` loads them.
export { entriesEnd, onlyList, writeEntries, writeListEntries } from './keys';
export const FREE_MEMORY: usize = (__heap_base + 15) & ~15;
export { CHARACTERS } from './characters';
export { foldLine, foldLines, plainPairs } from './fold';
export { addWord, flagsOfWord } from './word-table';
export { cleanPairs, cutLines, runCount, tellingWords } from './words';
