import { LETTER, type Span } from './span.ts';
import * as words from './words.ts';

/** A longer run is a headline in capitals or a list, not a name. */
const MAX_NAME_WORDS = 10;

const WORD_FORMS = [
  // EE. UU., a Spanish plural
  String.raw`(\p{Lu})\1\. ?(\p{Lu})\2(?!${LETTER})\.?`,
  // U.S.
  String.raw`(?:\p{Lu}\.){2,8}(?:\p{Lu}(?!${LETTER}))?`,
  // The J. of J. Smith, the St. of St. Louis
  String.raw`(?:\p{Lu}|${words.ABBREVIATIONS})\.(?= \p{Lu})`,
  // Madrid, iPhone, Covid-19, AT&T, O'Neill, but no possessive
  String.raw`(?:[ie]|al-)?\p{Lu}${LETTER}*(?:[-&][\p{Lu}\p{N}]${LETTER}*|['’](?![sS](?!${LETTER}))${LETTER}+){0,8}`,
];

/** What may stand between the end of a sentence and the first word of the next. */
const OPENING_MARKS = ' \t\u00a0"\'“”‘’«»([{-–—*#';
const SENTENCE_BOUNDS = '.!?…:|•¿¡\n\r';
const CONJUNCTION = /^ (?:y|e|and) $/;
const CONTRACTION = /['’](?:t|m|re|ve|ll|d)$/;

interface Word extends Span {
  lower: string;
  isAcronym: boolean;
  /** Whether a lower-case particle joins it to the word before. */
  followsParticle: boolean;
}

function startsSentence(text: string, { start }: Span): boolean {
  let before = start - 1;
  while (before >= 0 && OPENING_MARKS.includes(text[before]!)) before--;
  return before < 0 || SENTENCE_BOUNDS.includes(text[before]!);
}

function isAmongCapitals(text: string, { start, end }: Span): boolean {
  return /[A-Z]{2} $/.test(text.slice(Math.max(0, start - 3), start)) || /^ [A-Z]{2}/.test(text.slice(end, end + 3));
}

function setOf(list: string): ReadonlySet<string> {
  return new Set(list.trim().split(/\s+/));
}

/** Finds proper names by their capitals and by the grammar around them. */
export class NameFinder {
  private readonly wordPattern = new RegExp(`(?<!${LETTER})(?:${WORD_FORMS.join('|')})`, 'gu');
  private readonly particleGap = new RegExp(
    `^ (?:${words.PARTICLES.replaceAll(' ', '|')}) (?:(?:l[ao]s?|the|de[nr]) )?$`,
  );
  private readonly particles = setOf(words.PARTICLES);
  private readonly institutions = setOf(words.INSTITUTIONS);
  private readonly articles = setOf(words.ARTICLES);
  private readonly functionWords = setOf(words.FUNCTION_WORDS);
  private readonly chatWords = setOf(words.CHAT_WORDS);
  private readonly months = setOf(words.MONTHS);
  private readonly titles = setOf(words.TITLES);
  private readonly openers = setOf(words.OPENERS);

  find(text: string): Span[] {
    const names: Span[] = [];
    let run: Word[] = [];
    const endRun = () => {
      const name = run.length > 0 && this.nameIn(run, text);
      if (name) names.push(name);
      run = [];
    };
    this.wordPattern.lastIndex = 0;
    for (let match = this.wordPattern.exec(text); match; match = this.wordPattern.exec(text)) {
      const { 0: spelling, index: start } = match;
      const isAcronym = spelling.length > 1 && spelling === spelling.toUpperCase();
      const word = {
        start,
        end: start + spelling.length,
        lower: spelling.toLowerCase(),
        isAcronym,
        followsParticle: false,
      };
      const link = this.linkTo(run, word, text);
      word.followsParticle = link === 'particle';
      if (!link) endRun();
      if (this.isGrammar(word, text)) endRun();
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
    const listsFields = last.followsParticle && run.slice(0, 2).some(({ lower }) => this.institutions.has(lower));
    return listsFields && CONJUNCTION.test(gap) ? 'space' : undefined;
  }

  private isGrammar(word: Word, text: string): boolean {
    const { lower } = word;
    if (this.chatWords.has(lower) || CONTRACTION.test(lower)) return true;
    // "Punta del Este"
    if (!this.functionWords.has(lower) || word.followsParticle) return false;
    // "US" and "WHO" are names, unless their neighbours shout too.
    if (word.isAcronym) return isAmongCapitals(text, word) && lower !== 'us';
    // "Robert De Niro"
    return !this.particles.has(lower) || startsSentence(text, word);
  }

  /** A run without the words at its ends that are not part of the name. */
  private nameIn(run: readonly Word[], text: string): Span | undefined {
    const last = run.findLastIndex(({ lower }) => !this.particles.has(lower) && !this.articles.has(lower));
    let first = 0;
    while (first <= last && this.isPreamble(run[first]!, first < last ? run[first + 1] : undefined, text)) first++;
    if (first > last || last - first >= MAX_NAME_WORDS) return undefined;
    return { start: run[first]!.start, end: run[last]!.end };
  }

  private isPreamble(word: Word, next: Word | undefined, text: string): boolean {
    const { lower } = word;
    const bare = lower.endsWith('.') ? lower.slice(0, -1) : lower;
    if (this.titles.has(bare) || (!next && (bare.length === 1 || this.months.has(bare)))) return true;
    if (!startsSentence(text, word)) return false;
    if (this.articles.has(lower) || this.openers.has(lower)) return true;
    if (word.isAcronym || (next && !next.followsParticle)) return false;
    // What opens a sentence and is followed by "que" is a verb.
    return words.COMMON_ENDING.test(lower) || text.startsWith(' que ', word.end);
  }
}
