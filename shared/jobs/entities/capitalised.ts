import { once } from '../../once.ts';
import { Trait } from './gazetteer-format.ts';
import type { Language } from './language.ts';
import { LETTER, type Span } from './span.ts';
import { type Term, termOf } from './terms.ts';
import { ABBREVIATIONS } from './words.ts';

/** A word with a capital, at its place in a text. */
export interface Word extends Span, Term {
  startsSentence: boolean;
  isInHeadline: boolean;
  /** Whether a lower-case particle joins it to the word before. */
  followsParticle: boolean;
}

const WORD_FORMS = [
  // EE. UU., a Spanish plural
  String.raw`(\p{Lu})\1\. ?(\p{Lu})\2(?!${LETTER})\.?`,
  // U.S.
  String.raw`(?:\p{Lu}\.){2,8}(?:\p{Lu}(?!${LETTER}))?`,
  // The J. of J. Smith, the St. of St. Louis
  String.raw`(?:\p{Lu}|${ABBREVIATIONS})\.(?= \p{Lu})`,
  // The Ki-moon of Ban Ki-moon, but not the York-based of New York-based
  String.raw`(?=\p{Lu})(?<=\p{Lu}\p{Ll}{1,4} )\p{Lu}\p{Ll}{1,4}-(?!\p{Ll}*ed|born|area|era|run|made|built|style|like|wide)\p{Ll}{2,5}(?!${LETTER})`,
  // Madrid, iPhone, Covid-19, AT&T, O'Neill, Aix-en-Provence, but no possessive
  String.raw`(?:[ie]|[ae]l-)?\p{Lu}${LETTER}*(?:(?:(?:-\p{Ll}{1,4}){0,2}-(?:[dl]['’])?|&)[\p{Lu}\p{N}]${LETTER}*|['’](?![sS](?!${LETTER}))${LETTER}+){0,8}`,
];

/** What may stand between the end of a sentence and the first word of the next. */
const OPENING_MARKS = ' \t\u00a0\u202f"\'“”‘’«»([{-–—*#';
/** A picture, as in a post, is among them by the second half of its surrogate pair. */
const SENTENCE_BOUND = /[.!?…:|•¿¡\n\r\u2190-\u2bff\udc00-\udfff]|\ufe0f/;
/** The French "L'" of "L'Europe", which is a word of its own. */
const ELISION = /^(?:[CDJLMNST]|(?:Jus|Lors|Puis|Quoi)?[Qq]u)['’]/;

function startsSentence(text: string, start: number): boolean {
  let before = start - 1;
  while (before >= 0 && OPENING_MARKS.includes(text[before]!)) before--;
  // A dash ends a dateline: "OSLO (Quill) - Doctors said".
  if (start - before > 3 && /^ [-–—]+ $/.test(text.slice(before + 1, start))) return true;
  return before < 0 || SENTENCE_BOUND.test(text[before]!);
}

/** "Oslo-Bergen" and "US-China" are two names each, but "Guinea-Bissau" is one. */
function withoutSecondName(spelling: string): string {
  if (!spelling.includes('-') || termOf(spelling).traits) return spelling;
  const parts = spelling.split('-');
  const isPlaceOrBody = (traits: number) =>
    traits & (Trait.majorPlace | Trait.organization) && !(traits & (Trait.givenName | Trait.surname));
  return parts.every((part) => isPlaceOrBody(termOf(part).traits)) ? parts[0]! : spelling;
}

/** The ending or the path of an address that is written without "http": "EXAMPLE.ES", "pic.example.com/Z83". */
function isInWebAddress(text: string, start: number, spelling: string): boolean {
  if (text[start - 1] === '/') return /\w\.[a-z]{2,3}\/$/.test(text.slice(Math.max(0, start - 6), start));
  return text[start - 1] === '.' && /^\w\.(?:[A-Z]{2}|COM|ORG|NET)$/.test(text.slice(start - 2, start) + spelling);
}

const wordPattern = once(() => new RegExp(`(?<!${LETTER})(?:${WORD_FORMS.join('|')})`, 'gu'));

/** The words of a text that have a capital, in order. */
export function capitalisedWords(text: string, language: Language | undefined): Word[] {
  const pattern = wordPattern();
  const words: Word[] = [];
  pattern.lastIndex = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    const [spelling, start] = [withoutSecondName(match[0]), match.index];
    pattern.lastIndex = start + spelling.length;
    const isFirst = startsSentence(text, start);
    const elision = isFirst && ELISION.exec(spelling)?.[0];
    // Inside a sentence, the capital of "L'Oréal" or "N'Golo" shows that the apostrophe belongs to the name.
    if (elision && (language === 'fr' || (!language && elision[0] === 'L') || /^.['’]\p{Ll}/u.test(spelling))) {
      pattern.lastIndex = start + elision.length;
      continue;
    }
    if (isInWebAddress(text, start, spelling)) continue;
    const { lower, key, traits, cues, nounKind, isAcronym, hasInnerCapital } = termOf(spelling);
    words.push({
      start,
      end: start + spelling.length,
      lower,
      key,
      traits,
      cues,
      nounKind,
      isAcronym,
      hasInnerCapital,
      startsSentence: isFirst,
      isInHeadline: false,
      followsParticle: false,
    });
  }
  return words;
}
