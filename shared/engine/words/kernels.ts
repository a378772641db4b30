/** The tokeniser's loops in `assembly/batch/`, which says what each does. */
export interface WordKernels {
  CHARACTERS: WebAssembly.Global;
  foldLine(line: number, start: number, end: number, to: number, replaced: number): number;
  foldLines(texts: number, count: number, lines: number, to: number): void;
  plainPairs(lines: number, count: number, to: number): number;
  addWord(table: number, start: number, end: number, flags: number): void;
  flagsOfWord(table: number, start: number, end: number): number;
  cutLines(lines: number, count: number, to: number): number;
  runCount(): number;
  tellingWords(pieces: number, end: number, to: number): number;
  cleanPairs(pieces: number, end: number, text: number, to: number): number;
}
