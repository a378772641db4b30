import type { Word } from './capitalised.ts';
import { traitsOf } from './gazetteer.ts';
import { Trait, WELL_KNOWN } from './gazetteer-format.ts';
import { isHeadlineFiller, markHeadlines } from './headlines.ts';
import type { Language } from './language.ts';
import { withLowerCaseParts } from './lower-case-parts.ts';
import { type Name, NameCutter } from './name-cutter.ts';
import { Passage } from './passage.ts';
import { termOf } from './terms.ts';
import { ARTICLES, CHAT_WORDS, FUNCTION_WORDS, PARTICLES, setOf } from './words.ts';

const CONJUNCTION = /^ (?:y|e|and|et) $/;
/** Joins a body to its purpose: "Society for Birds". */
const PURPOSE = /^ (?:for(?: the)?|(?:para|por|pour) (?:el|la|les?|l[ao]s)|para) $/;
const POSSESSIVE = /^['’]s? $/;
const CONTRACTION = /['’](?:t|m|re|ve|ll|d)$/;
/** A longer gap joins nothing. */
const MAX_GAP_LENGTH = 12;

/** Finds proper names. It gathers runs of capitalised words, and a `NameCutter` takes the names out of each. */
export class NameFinder {
  private readonly particleGap = new RegExp(
    `^ (?:(?:${PARTICLES.replaceAll(' ', '|')}) (?:(?:l[ao]s?|the|de[nr]) |l['’] ?)?|d['’] ?)$`,
  );
  private readonly particles = setOf(PARTICLES);
  private readonly articles = setOf(ARTICLES);
  private readonly chatWords = setOf(CHAT_WORDS);
  private readonly functionWords = new Map(
    Object.entries(FUNCTION_WORDS).map(([language, list]) => [language, setOf(list)]),
  );
  private readonly anyFunctionWords = setOf(Object.values(FUNCTION_WORDS).join(' '));
  private readonly cutter = new NameCutter();

  find(text: string, language: Language | undefined): Name[] {
    const passage = new Passage(text, language);
    markHeadlines(passage);
    const names: Name[] = [];
    let run: Word[] = [];
    const endRun = () => {
      if (run.length === 0) return;
      for (const name of this.cutter.namesIn(run, passage))
        names.push(withLowerCaseParts(name, passage, names.at(-1)?.end ?? 0));
      run = [];
    };
    for (const [index, word] of passage.words.entries()) {
      const link = this.linkTo(run, word, passage);
      word.followsParticle = link === 'particle';
      if (!link) endRun();
      const next = passage.words[index + 1];
      const neighbour = next?.start === word.end + 1 && text[word.end] === ' ' ? next : undefined;
      if (this.isGrammar(word, neighbour, passage) || isHeadlineFiller(word, run.at(-1), neighbour, passage)) endRun();
      else run.push(word);
    }
    endRun();
    return names;
  }

  /** What, if anything, makes `word` the next of the run. */
  private linkTo(run: readonly Word[], word: Word, passage: Passage): 'space' | 'particle' | undefined {
    const last = run.at(-1);
    if (!last || word.start - last.end > MAX_GAP_LENGTH) return undefined;
    const gap = passage.text.slice(last.end, word.start);
    // An abbreviation's full stop can end the sentence too: "in the U.S. The senator".
    if (gap === ' ' || gap === '\u00a0')
      return last.lower.endsWith('.') && this.articles.has(word.lower) ? undefined : 'space';
    // An acronym is a whole name, so "the CEO of IBM" holds two.
    if (last.isAcronym || word.isAcronym) return undefined;
    if (this.particleGap.test(gap)) return 'particle';
    // "St. Mary's Church" and "Workers' Party" are one name each, but "Norway's Labour Party" holds two.
    if (POSSESSIVE.test(gap))
      return word.nounKind &&
        (run[0]!.key === 'st' || last.traits & Trait.role || /^(?:people|children|women)$/.test(last.key))
        ? 'space'
        : undefined;
    const isField = passage.isEveryday(word) && !(word.traits & (WELL_KNOWN | Trait.givenName));
    if (PURPOSE.test(gap))
      return isField && last.cues.includes('organization') && !word.isInHeadline ? 'particle' : undefined;
    if (!CONJUNCTION.test(gap)) return undefined;
    // "Ministerio de Pesca y Turismo", "Trinidad and Tobago"
    const listsFields =
      isField &&
      !word.cues.includes('organization') &&
      run.slice(-3).some(({ followsParticle }) => followsParticle) &&
      run.slice(-5, -1).some(({ cues }) => cues.includes('organization'));
    return listsFields || passage.traitsOf([last, word]) & WELL_KNOWN ? 'space' : undefined;
  }

  /** `neighbour` is the capitalised word that follows at once, if there is one. */
  private isGrammar(word: Word, neighbour: Word | undefined, { text, language }: Passage): boolean {
    const { lower, startsSentence } = word;
    if (this.chatWords.has(lower) || CONTRACTION.test(lower)) return true;
    // "Punta del Este"
    if (!this.anyFunctionWords.has(lower) || word.followsParticle) return false;
    // Another language's word is a name, as in "Son Quill", unless it opens a sentence that is quoted from there.
    const isForeign = language !== undefined && !this.functionWords.get(language)!.has(lower);
    if (isForeign && (!startsSentence || (neighbour && !(neighbour.traits & WELL_KNOWN)))) return false;
    const [before, after] = [text.slice(Math.max(0, word.start - 20), word.start), text.slice(word.end, word.end + 3)];
    // "US" and "WHO" are names, unless their neighbours shout too.
    if (word.isAcronym) return lower !== 'us' && (/[A-Z]{2} $/.test(before) || /^ [A-Z]{2}/.test(after));
    // "Al Jazeera"
    if (neighbour && traitsOf(`${word.key} ${neighbour.key}`) & WELL_KNOWN) return false;
    if (startsSentence) return true;
    // "Robert De Niro"
    if (this.particles.has(lower)) return false;
    // "under Charles I"
    if (lower === 'i') return !(termOf(/[a-z,] (\p{Lu}\p{Ll}+) $/u.exec(before)?.[1] ?? '').traits & Trait.givenName);
    // Inside a sentence, a capital on such a word starts a name: "en Todo Noticias". A weekday always has one.
    return !neighbour || word.isInHeadline || lower.endsWith('day') || !/[a-z]{2} $/.test(before);
  }
}
