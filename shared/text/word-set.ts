import { codeUnitAt } from './code-units.ts';

const MARK_BITS = 13;

function markOf(word: string): number {
  const { length } = word;
  if (length === 0) return 0;
  const letters = (codeUnitAt(word, 0) * 31 + codeUnitAt(word, length >> 1)) * 31 + codeUnitAt(word, length - 1);
  return Math.imul(letters * 31 + length, 0x9e3779b1) >>> (32 - MARK_BITS);
}

/** Most words that are looked up are not in the set. Their length and three letters show that sooner than a `Set` does. */
export class WordSet implements Iterable<string> {
  private readonly words: ReadonlySet<string>;
  private readonly marks = new Uint8Array(2 ** MARK_BITS / 8);

  constructor(words: Iterable<string>) {
    this.words = new Set(words);
    for (const mark of Array.from(this.words, markOf)) this.marks[mark >> 3]! |= 1 << (mark & 7);
  }

  has(word: string): boolean {
    const mark = markOf(word);
    return (this.marks[mark >> 3]! & (1 << (mark & 7))) !== 0 && this.words.has(word);
  }

  [Symbol.iterator](): Iterator<string> {
    return this.words.values();
  }
}
