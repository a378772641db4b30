import { capitalisedWords, type Word } from './capitalised.ts';
import { traitsOf } from './gazetteer.ts';
import { Trait } from './gazetteer-format.ts';
import type { Language } from './language.ts';
import type { Span } from './span.ts';

const EVERYDAY_TRAITS = {
  en: Trait.englishWord,
  es: Trait.spanishWord,
  fr: Trait.frenchWord,
  // There is no list for Portuguese, but without their accents many of its words are Spanish ones.
  pt: Trait.spanishWord,
  unknown: Trait.englishWord | Trait.spanishWord | Trait.frenchWord,
};

const MIN_HEADLINE_WORDS = 4;
/** A word that Title Case would have given a capital. */
const LOWER_CASE_WORD = /(?:^|\s)(?!(?:from|with|over|into|amid)\s)[a-zà-ÿ]{4}/;
/** A line with fewer is more likely a list of names. */
const MIN_HEADLINE_EVERYDAY_WORDS = 2;

/** A text, with what its other words say about each of its capitalised ones. */
export class Passage {
  readonly words: Word[];
  private readonly everydayTraits: number;
  /** The words of lines in Title Case or in capitals, where a capital says nothing. */
  private readonly inHeadline = new Set<Word>();
  private trusted: Set<string> | undefined;

  constructor(
    readonly text: string,
    readonly language: Language | undefined,
  ) {
    this.words = capitalisedWords(text, language);
    this.everydayTraits = EVERYDAY_TRAITS[language ?? 'unknown'];
    for (let first = 0, next = 0; first < this.words.length; first = next) {
      const { start } = this.words[first]!;
      const lineEnd = text.indexOf('\n', start);
      const end = lineEnd < 0 ? text.length : lineEnd;
      while (next < this.words.length && this.words[next]!.start < end) next++;
      this.noteIfHeadline(this.words.slice(first, next), { start: text.lastIndexOf('\n', start) + 1, end });
    }
  }

  /** Whether the word is also written in lower case in this language. */
  isEveryday({ traits, key }: Word): boolean {
    return (traits & this.everydayTraits) !== 0 || (key.includes(' ') && this.isCompoundOfEveryday(key));
  }

  isInHeadline(word: Word): boolean {
    return this.inHeadline.has(word);
  }

  /** Whether the text also has this word where only a name would get a capital. */
  isCapitalisedElsewhere({ lower }: Word): boolean {
    this.trusted ??= new Set(
      this.words.filter((word) => !word.startsSentence && !this.inHeadline.has(word)).map((word) => word.lower),
    );
    return this.trusted.has(lower);
  }

  private isCompoundOfEveryday(key: string): boolean {
    return key.split(' ').every((part) => traitsOf(part) & this.everydayTraits);
  }

  private noteIfHeadline(words: readonly Word[], { start, end }: Span): void {
    if (words.length < MIN_HEADLINE_WORDS || LOWER_CASE_WORD.test(this.text.slice(start, end))) return;
    // Only English writes headlines in Title Case, but every language has some in capitals.
    const mayBe = (this.language ?? 'en') === 'en' || words.every(({ isAcronym, key }) => isAcronym || key.length < 2);
    const everyday = words.filter(
      (word) => this.isEveryday(word) && !(word.traits & Trait.givenName) && !word.startsSentence,
    );
    if (mayBe && everyday.length >= MIN_HEADLINE_EVERYDAY_WORDS) for (const word of words) this.inHeadline.add(word);
  }
}
