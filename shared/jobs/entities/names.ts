import type { Word } from './capitalised.ts';
import { traitsOf } from './gazetteer.ts';
import { keyOf, Trait } from './gazetteer-format.ts';
import type { Language } from './language.ts';
import { type Name, NameCutter } from './name-cutter.ts';
import { Passage } from './passage.ts';
import * as words from './words.ts';
import { setOf } from './words.ts';

const CONJUNCTION = /^ (?:y|e|and|et) $/;
const CONTRACTION = /['’](?:t|m|re|ve|ll|d)$/;
const PROPER = Trait.majorPlace | Trait.organization | Trait.nationality;

function isAmongCapitals(text: string, { start, end }: Word): boolean {
  return /[A-Z]{2} $/.test(text.slice(Math.max(0, start - 3), start)) || /^ [A-Z]{2}/.test(text.slice(end, end + 3));
}

/** Finds proper names. It gathers runs of capitalised words, and a `NameCutter` takes the names out of each. */
export class NameFinder {
  private readonly particleGap = new RegExp(
    `^ (?:(?:${words.PARTICLES.replaceAll(' ', '|')}) (?:(?:l[ao]s?|the|de[nr]) |l['’] ?)?|d['’] ?)$`,
  );
  private readonly particles = setOf(words.PARTICLES);
  private readonly institutions = setOf(words.INSTITUTIONS);
  private readonly articles = setOf(words.ARTICLES);
  private readonly chatWords = setOf(words.CHAT_WORDS);
  private readonly functionWords = new Map<string | undefined, ReadonlySet<string>>([
    ...Object.entries(words.FUNCTION_WORDS).map(([language, list]) => [language, setOf(list)] as const),
    [undefined, setOf(Object.values(words.FUNCTION_WORDS).join(' '))],
  ]);
  private readonly cutter = new NameCutter();

  find(text: string, language: Language | undefined): Name[] {
    const passage = new Passage(text, language);
    const names: Name[] = [];
    let run: Word[] = [];
    const endRun = () => {
      if (run.length === 0) return;
      names.push(...this.cutter.namesIn(run, passage));
      run = [];
    };
    for (const [index, word] of passage.words.entries()) {
      const link = this.linkTo(run, word, text);
      word.followsParticle = link === 'particle';
      if (!link) endRun();
      const next = passage.words[index + 1];
      const neighbour = next?.start === word.end + 1 && text[word.end] === ' ' ? next : undefined;
      if (this.isGrammar(word, neighbour, passage) || isHeadlineWord(word, run.at(-1), neighbour, passage)) endRun();
      else run.push(word);
    }
    endRun();
    return names;
  }

  /** What, if anything, makes `word` the next of the run. */
  private linkTo(run: readonly Word[], word: Word, text: string): 'space' | 'particle' | undefined {
    const last = run.at(-1);
    if (!last) return undefined;
    const gap = text.slice(last.end, word.start);
    // An abbreviation's full stop can end the sentence too: "in the U.S. The senator".
    if (gap === ' ' || gap === '\u00a0')
      return last.lower.endsWith('.') && this.articles.has(word.lower) ? undefined : 'space';
    // An acronym is a whole name, so "the CEO of IBM" holds two.
    if (last.isAcronym || word.isAcronym) return undefined;
    if (this.particleGap.test(gap)) return 'particle';
    if (gap === ' for ' && last.cues.includes('organization') && run.length > 1) return 'particle';
    if (!CONJUNCTION.test(gap)) return undefined;
    const listsFields = last.followsParticle && run.slice(0, 2).some(({ lower }) => this.institutions.has(lower));
    // "Trinidad and Tobago"
    return listsFields || traitsOf(keyOf(text.slice(last.start, word.end))) & PROPER ? 'space' : undefined;
  }

  private isGrammar(word: Word, neighbour: Word | undefined, passage: Passage): boolean {
    const { lower } = word;
    if (this.chatWords.has(lower) || CONTRACTION.test(lower)) return true;
    // A text may quote a sentence of another language.
    const isForeignOpener = word.startsSentence && !neighbour;
    const functionWords = this.functionWords.get(isForeignOpener ? undefined : passage.language)!;
    // "Punta del Este"
    if (!functionWords.has(lower) || word.followsParticle) return false;
    // "US" and "WHO" are names, unless their neighbours shout too.
    if (word.isAcronym) return isAmongCapitals(passage.text, word) && lower !== 'us';
    if (word.startsSentence) return !(neighbour && traitsOf(`${word.key} ${neighbour.key}`) & PROPER);
    // "Robert De Niro"
    if (this.particles.has(lower)) return false;
    const before = passage.text.slice(Math.max(0, word.start - 3), word.start);
    // "Charles I"
    if (lower === 'i') return !isAfterGivenName(word, passage);
    // "de Al Qaeda"
    return !(
      neighbour &&
      /[a-z]{2} $/.test(before) &&
      !lower.endsWith('day') &&
      passage.language !== undefined &&
      !passage.isInHeadline(word)
    );
  }
}

function isAfterGivenName({ start }: Word, { text }: Passage): boolean {
  const [, before] = /[a-z,] (\p{Lu}\p{Ll}+) $/u.exec(text.slice(Math.max(0, start - 20), start)) ?? [];
  return before !== undefined && (traitsOf(keyOf(before)) & Trait.givenName) !== 0;
}

/** Whether a word has its capital only because it stands in a headline. */
function isHeadlineWord(word: Word, previous: Word | undefined, next: Word | undefined, passage: Passage): boolean {
  if (!passage.isInHeadline(word) || !passage.isEveryday(word) || passage.isCapitalisedElsewhere(word)) return false;
  if (word.traits & (Trait.country | Trait.nationality) || word.cues.includes('title')) return false;
  if (word.traits & Trait.givenName && next && !passage.isEveryday(next)) return false;
  if (
    next &&
    (traitsOf(`${word.key} ${next.key}`) & PROPER || (word.cues.includes('direction') && next.traits & PROPER))
  )
    return false;
  if (!previous) return true;
  // "Ann Baker" and "Quill Bank" go on, but "Quill Wins" does not.
  const isSurname = previous.traits & Trait.givenName && !(previous.traits & PROPER) && !/(?:s|ed|ing)$/.test(word.key);
  const isHead = word.cues.includes('organization') || word.cues.includes('place');
  return !(isSurname || isHead || traitsOf(`${previous.key} ${word.key}`) & PROPER);
}
