import { capitalisedWords, type Word } from './capitalised.ts';
import { traitsOf } from './gazetteer.ts';
import { everydayTraits } from './gazetteer-format.ts';
import type { Language } from './language.ts';
import { termOf } from './terms.ts';

/** A text, with what its other words say about each of its capitalised ones. */
export class Passage {
  readonly words: Word[];
  private trusted: Set<string> | undefined;

  constructor(
    readonly text: string,
    readonly language: Language | undefined,
  ) {
    this.words = capitalisedWords(text, language);
  }

  /** Whether the word, or each part of it, is also written in lower case in this language. */
  isEveryday({ traits, key }: Word): boolean {
    const everyday = everydayTraits(this.language);
    return (
      (traits & everyday) !== 0 || (key.includes(' ') && key.split(' ').every((part) => traitsOf(part) & everyday))
    );
  }

  /** Whether the text also has this word where only a name would get a capital. */
  isCapitalisedElsewhere({ lower }: Word): boolean {
    this.trusted ??= new Set(
      this.words.filter((word) => !word.startsSentence && !word.isInHeadline).map((word) => word.lower),
    );
    return this.trusted.has(lower);
  }

  /** The gazetteer's traits for some neighbouring words as a whole. */
  traitsOf(run: readonly Word[]): number {
    return run.length === 1 ? run[0]!.traits : termOf(this.text.slice(run[0]!.start, run.at(-1)!.end)).traits;
  }
}
