/** Seeded randomness, so that the same arguments give the same file. */
export class Random {
  constructor(private state: number) {}

  /** In [0, 1). */
  next(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    const mixed = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    const result = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((result ^ (result >>> 15)) >>> 0) / 2 ** 32;
  }

  below(limit: number): number {
    return Math.floor(this.next() * limit);
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)] as T;
  }

  several<T>(least: number, most: number, make: () => T): T[] {
    return Array.from({ length: least + this.below(most - least + 1) }, make);
  }

  /** A rank whose frequency falls as 1 / rank^exponent. It has no bound, so new ones keep coming. */
  zipf(exponent: number, flatHead = 1): number {
    return Math.floor(flatHead * ((1 - this.next()) ** (-1 / (exponent - 1)) - 1)) % 2 ** 40;
  }
}

/** The word of a rank, spelt in these syllables: frequent words are short. */
export function spell(rank: number, syllables: readonly string[]): string {
  let word = '';
  for (let rest = rank + 1; rest > 0; rest = Math.floor((rest - 1) / syllables.length))
    word += syllables[(rest - 1) % syllables.length];
  return word;
}

export function syllablesOf(onsets: string, endings: string): string[] {
  return [...onsets].flatMap((onset) => [...endings].map((ending) => onset + ending));
}

export const LATIN = syllablesOf('tdlnsmrcpbghvwf', 'aeiou');

export function capitalised(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}
