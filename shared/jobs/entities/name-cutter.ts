import type { Word } from './capitalised.ts';
import { Trait, WELL_KNOWN } from './gazetteer-format.ts';
import type { Passage } from './passage.ts';
import type { Span } from './span.ts';
import { termOf } from './terms.ts';
import { titleIn } from './titles.ts';
import { ARTICLES, COMMON_ENDING, MONTHS, NO_NAMES, OPENERS, PARTICLES, setOf } from './words.ts';

export interface Name extends Span {
  words: readonly Word[];
  /** Whether a form of address stood before it. */
  hasTitle: boolean;
  /** Whether it starts with a noun in lower case, as "mer Noire" does. */
  hasPlaceNoun?: boolean;
}

/** A longer run is a headline in capitals or a list, not a name. */
const MAX_NAME_WORDS = 10;
/** A longer everyday word in capitals is shouted, and no acronym. */
const MAX_WORDLIKE_ACRONYM_LENGTH = 4;
const DATE_OPENING = /\b(?:[Ii]n|\d\d?) $/;
const PERSONAL = Trait.givenName | Trait.surname;

function isNoun({ nounKind }: Word): boolean {
  return nounKind !== undefined;
}

/** Takes the names out of a run of capitalised words, which may also hold titles and a sentence's first word. */
export class NameCutter {
  private readonly particles = setOf(PARTICLES);
  private readonly articles = setOf(ARTICLES);
  private readonly months = setOf(MONTHS);
  private readonly noNames = setOf(NO_NAMES);
  private readonly openers = setOf(OPENERS);

  namesIn(whole: readonly Word[], passage: Passage, hasTitle = false): Name[] {
    const last = whole.findLastIndex(({ lower }) => !this.particles.has(lower) && !this.articles.has(lower));
    const run = whole.slice(0, last + 1);
    // With its titles, a run may be twice as long as a name.
    if (run.length === 0 || run.length > 2 * MAX_NAME_WORDS) return [];
    if (run.length === 1 || !(passage.traitsOf(run) & (WELL_KNOWN | Trait.town))) {
      const title = titleIn(run, passage.language);
      if (title) {
        const [before, after] = [run.slice(0, title.start), run.slice(title.end)];
        return [...this.namesIn(before, passage), ...this.namesIn(after, passage, !after[0]?.followsParticle)];
      }
      if (run.length === 1 ? this.isNothingAlone(run[0]!, passage) : isShouted(run, passage)) return [];
      if (!hasTitle && this.startsWithPreamble(run, passage)) return this.namesIn(run.slice(1), passage);
      const cut = run.findIndex((_, index) => index > 0 && startsSecondName(run, index, passage));
      if (cut > 0)
        return [...this.namesIn(run.slice(0, cut), passage, hasTitle), ...this.namesIn(run.slice(cut), passage)];
    }
    return run.length > MAX_NAME_WORDS ? [] : [{ start: run[0]!.start, end: run.at(-1)!.end, words: run, hasTitle }];
  }

  /** A letter, a century, a month, an abbreviation such as "TV", or a shouted word. */
  private isNothingAlone(word: Word, passage: Passage): boolean {
    const { key, isAcronym, traits } = word;
    if (key.length === 1 || (this.months.has(key) && (passage.language ?? 'en') === 'en')) return true;
    const abbreviation = /^[A-Z]{2,}(?=s?$)|^Inc$/.exec(passage.text.slice(word.start, word.end))?.[0];
    if (abbreviation && this.noNames.has(abbreviation.toLowerCase())) return true;
    if (!isAcronym || traits & WELL_KNOWN) return false;
    return (
      /^[ivx]+$/.test(key) ||
      (isNoun(word) && key.length === MAX_WORDLIKE_ACRONYM_LENGTH) ||
      (key.length > MAX_WORDLIKE_ACRONYM_LENGTH && passage.isEveryday(word))
    );
  }

  /** Whether the run's first word has its capital only because a sentence starts with it, or is a month or "The". */
  private startsWithPreamble(run: readonly Word[], passage: Passage): boolean {
    const [word, next] = run as [Word, Word?];
    const { lower, traits } = word;
    // "In October Quill left"
    if (
      next &&
      this.months.has(word.key) &&
      DATE_OPENING.test(passage.text.slice(Math.max(0, word.start - 6), word.start))
    )
      return true;
    // "The Quill Times" is also written "the Quill Times", but "The Feather" is nothing without its article.
    if (!word.startsSentence) return lower === 'the' && (run.length > 2 || !next || (next.traits & WELL_KNOWN) !== 0);
    if (this.articles.has(lower) || this.openers.has(lower)) return true;
    if (word.isAcronym || traits & (WELL_KNOWN | Trait.nationality) || passage.isCapitalisedElsewhere(word))
      return false;
    if (!next) return isEverydayOpener(word, passage);
    if (traits & Trait.givenName || isNoun(word) || word.cues.includes('direction')) return false;
    if (next.followsParticle) return passage.isEveryday(word) || COMMON_ENDING.test(lower);
    // "Visit Norway" and "Poor Ann Quill" lose a word, but "Tidewater Energy" does not.
    const isRestWhole =
      passage.traitsOf(run.slice(1)) & WELL_KNOWN || (run.length > 2 && next.traits & Trait.givenName);
    return passage.isEveryday(word) && (Boolean(isRestWhole) || /ly$|mente?$/.test(lower));
  }
}

/** Three or more everyday words in capitals are a slogan. */
function isShouted(run: readonly Word[], passage: Passage): boolean {
  return (
    run.length > 2 &&
    !isNoun(run[0]!) &&
    !isFullName(run) &&
    run.every((word) => word.isAcronym && passage.isEveryday(word))
  );
}

/** Whether a lone word at the start of a sentence is an everyday one there. */
function isEverydayOpener(word: Word, passage: Passage): boolean {
  const { lower, traits, end } = word;
  const following = /^ ([a-zà-ÿ]+)/.exec(passage.text.slice(end, end + 20))?.[1] ?? '';
  // What opens a sentence and is followed by "que" is a verb.
  if (following === 'que') return true;
  // "Baker said", but not "Doctors said".
  if (termOf(following).cues.includes('speech') && (traits & PERSONAL || !lower.endsWith('s'))) return false;
  if (traits & PERSONAL && !(traits & Trait.englishWord)) return false;
  return passage.isEveryday(word) || COMMON_ENDING.test(lower);
}

function isFullName(words: readonly Word[]): boolean {
  const [first, second] = words;
  if (!first || !second || !(first.traits & Trait.givenName) || second.followsParticle) return false;
  return !words.some((word) => isNoun(word) && !(word.traits & Trait.surname));
}

/** Whether the words of a run from `index` on are another name than those before. */
function startsSecondName(run: readonly Word[], index: number, passage: Passage): boolean {
  const [left, right] = [run.slice(0, index), run.slice(index)];
  const [first, word] = [run[0]!, run[index]!];
  if (!word.followsParticle) {
    // A headline in capitals that runs into the text, or the text into the next one.
    if (index > 1 && !word.isAcronym && left.every(({ isAcronym, key }) => isAcronym && key.length > 1)) return true;
    if (word.isAcronym && word.traits & Trait.country && isFullName(left)) return true;
    // "Norwegian Ann Quill", "SVP Ann Quill"
    const isLabel =
      first.traits & (Trait.nationality | Trait.country | Trait.role | Trait.organization) ||
      (first.isAcronym && /^[a-z]{2,}$/.test(first.lower) && !word.isAcronym);
    if (index > 1 || !isLabel || first.traits & Trait.givenName) return false;
    // "EEUU Quill", where a comma is missing or a headline is terse.
    const isCountryAndPerson =
      first.traits & Trait.country && (word.traits & (Trait.person | Trait.englishWord)) === Trait.person;
    return isFullName(right) || Boolean(isCountryAndPerson);
  }
  const [leftTraits, rightTraits] = [passage.traitsOf(left), passage.traitsOf(right)];
  const particle = passage.text.slice(run[index - 1]!.end, word.start).trim();
  // "Oslo & Bergen"
  if (particle === '&') return (leftTraits & rightTraits & Trait.majorPlace) !== 0;
  // "Ann Quill of Norway", but not "Isabel de Castilla".
  if (isFullName(left) && !left.at(-1)!.isAcronym)
    return particle === 'of' || (rightTraits & (Trait.country | Trait.organization)) !== 0;
  // "la Noruega de Quill"
  if (leftTraits & Trait.country && !(leftTraits & Trait.givenName)) return true;
  // "en Oslo del Ministerio de Pesca"
  if (leftTraits & Trait.majorPlace && word.nounKind === 'ORGANIZATION') return true;
  // "el Gobierno de Ana Quill"
  return (
    index === 1 &&
    !(first.traits & Trait.givenName) &&
    !first.cues.includes('place') &&
    isFullName(right) &&
    !(rightTraits & (Trait.majorPlace | Trait.town))
  );
}
