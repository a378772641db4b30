// What a name's own words, and the gazetteer, say about its kind.
import type { Word } from './capitalised.ts';
import { nounRules, type Rule } from './evidence.ts';
import { traitsOf } from './gazetteer.ts';
import { everydayTraits, Trait } from './gazetteer-format.ts';
import type { Language } from './language.ts';
import type { Kind } from './mention.ts';
import { termOf } from './terms.ts';

const PERSONAL = Trait.givenName | Trait.surname;
const PLACE = Trait.majorPlace | Trait.town;
const ARTICLE = /^(?:the|el|la|los|las|le|les)$/;
const SAINT = /^(?:san|santa|santo|sao|saint|st|sainte)$/;
const NOBILITY = /^(?:lord|lady|earl|duke|baron|count|general)$/;
/** Nouns for places and bodies that are common surnames too. */
const NOUN_SURNAME =
  /^(?:park|hill|hills|lake|hall|temple|castle|bay|street|banks?|costa|castillo|valle|sierra|guerra|rio)$/;
const INITIALS = /^\p{L}\.(?:\p{L}\.)?$/u;
const ROMAN_NUMBER = /^[ivx]+$/;

export interface LoneWord extends Pick<Word, 'lower' | 'key' | 'traits' | 'cues' | 'isAcronym' | 'hasInnerCapital'> {
  isEveryday: boolean;
}

export function loneWord(word: Word, language: Language | undefined): LoneWord {
  const { lower, key, cues, isAcronym, hasInnerCapital } = word;
  // The gazetteer has no capitals, but "ADA" is no given name and "iOS" no island.
  const isSpeltApart = isAcronym ? key.length <= 5 : hasInnerCapital && !(word.traits & Trait.surname);
  const traits = isSpeltApart ? word.traits & (Trait.country | Trait.organization) : word.traits;
  return {
    lower,
    key,
    traits,
    cues,
    isAcronym,
    hasInnerCapital,
    isEveryday: (traits & everydayTraits(language)) !== 0,
  };
}

export const LONE_WORD_RULES: readonly Rule<LoneWord>[] = [
  ['LOCATION', 12, ({ traits }) => traits & Trait.country],
  ['LOCATION', 6, ({ traits }) => traits & Trait.majorPlace && !(traits & Trait.country)],
  ['LOCATION', 3, ({ traits, isEveryday }) => (traits & PLACE) === Trait.town && !isEveryday],
  ['OTHER', 9, ({ traits }) => traits & Trait.nationality],
  // A creed or a movement.
  ['OTHER', 9, ({ key }) => /[a-z]{3}ism[eo]?$/.test(key)],
  ['OTHER', 4, ({ cues }) => cues.includes('other')],
  ['ORGANIZATION', 8, ({ traits }) => traits & Trait.organization],
  // "Congress", "el Gobierno"
  ['ORGANIZATION', 5, ({ cues }) => cues.includes('organization')],
  ['ORGANIZATION', 4, ({ isAcronym, key }) => isAcronym && /^[a-z&]{3,}$/.test(key)],
  [
    'ORGANIZATION',
    2,
    ({ hasInnerCapital, traits, lower }) => hasInnerCapital && !(traits & Trait.surname) && lower[0] !== 'i',
  ],
  ['PERSON', -5, ({ isAcronym }) => isAcronym],
  ['PERSON', 3, ({ traits }) => traits & Trait.person && !(traits & Trait.englishWord)],
  ['PERSON', 1, ({ traits }) => traits & PERSONAL],
  ['PERSON', 3, ({ traits }) => traits & PERSONAL && !(traits & Trait.englishWord)],
];

/** A name of two or more words. */
export interface Phrase {
  words: readonly Word[];
  first: Word;
  last: Word;
  /** Those of the whole name. */
  traits: number;
  /** The kind of the noun that stands where this language says what a thing is, or else at the other end. */
  headKind: Kind | undefined;
  otherEndKind: Kind | undefined;
  startsWithGivenName: boolean;
  /** Whether a word is an everyday one and no personal name. */
  isPlain(word: Word): boolean;
}

export function phrase(words: readonly Word[], spelling: string, language: Language | undefined): Phrase {
  const [first, last] = [words[0]!, words.at(-1)!];
  const everyday = Trait.englishWord | everydayTraits(language ?? 'en');
  const startsWithGivenName =
    (first.traits & Trait.givenName) !== 0 && !SAINT.test(first.key) && !ARTICLE.test(first.key) && !first.isAcronym;
  // English puts the noun last, or before "of". The other languages put it first.
  const particle = words.findIndex(({ followsParticle }, index) => index > 0 && followsParticle);
  const englishHead = particle > 0 ? words[particle - 1]! : last;
  const romanceHead = ARTICLE.test(first.key) ? words[1]! : first;
  const [head, otherEnd] = language === 'en' ? [englishHead, romanceHead] : [romanceHead, englishHead];
  // "Ann Hill" is a person, and "Quill Hill" a place.
  const isPerson = startsWithGivenName && !(first.traits & Trait.majorPlace) && NOUN_SURNAME.test(last.key);
  const headKind = isPerson ? undefined : head.nounKind;
  return {
    words,
    first,
    last,
    traits: termOf(spelling).traits,
    headKind,
    otherEndKind: isPerson || headKind ? undefined : otherEnd.nounKind,
    startsWithGivenName,
    isPlain: ({ traits, key }) => (traits & everyday) !== 0 && !(traits & PERSONAL) && !NOUN_SURNAME.test(key),
  };
}

function hasNoun({ headKind, otherEndKind }: Phrase): boolean {
  return headKind !== undefined || otherEndKind !== undefined;
}

/** Two or three words that are nothing else are mostly somebody's name. */
function isOfUnknownWords({ words, first, isPlain }: Phrase): boolean {
  const isOther = (word: Word) =>
    isPlain(word) ||
    word.isAcronym ||
    word.traits & Trait.majorPlace ||
    (word.traits & (Trait.organization | PERSONAL)) === Trait.organization ||
    (word.hasInnerCapital && word === first);
  return words.length <= 3 && !ARTICLE.test(first.key) && !words.some(isOther);
}

/** Teams are named for their town: "Quillhaven Pirates". */
function isTeam({ words, last, startsWithGivenName, first }: Phrase): boolean {
  if (startsWithGivenName && !(first.traits & Trait.majorPlace)) return false;
  if (!last.key.endsWith('s') || (last.traits & (Trait.englishWord | PERSONAL)) !== Trait.englishWord) return false;
  const town = traitsOf(
    words
      .slice(0, -1)
      .map(({ key }) => key)
      .join(' '),
  );
  return (town & PLACE) !== 0 && !(town & Trait.nationality);
}

export const PHRASE_RULES: readonly Rule<Phrase>[] = [
  ['LOCATION', 6, ({ traits }) => traits & PLACE],
  ['LOCATION', 6, ({ traits }) => traits & Trait.majorPlace],
  // "Santiago de Quill"
  ['LOCATION', 4, ({ traits, last }) => traits & PLACE && last.followsParticle],
  ['ORGANIZATION', 12, ({ traits }) => traits & Trait.organization],
  ['PERSON', 8, ({ traits }) => traits & Trait.person],
  ['OTHER', 9, ({ traits }) => traits & Trait.nationality],
  ...nounRules<Phrase>(10, ({ headKind }) => headKind),
  ...nounRules<Phrase>(6, ({ otherEndKind }) => otherEndKind),

  ['PERSON', 7, ({ startsWithGivenName }) => startsWithGivenName],
  ['PERSON', -4, ({ words, isPlain }) => words.some((word) => word.traits & Trait.englishWord && isPlain(word))],
  ['PERSON', 3, (name) => !name.startsWithGivenName && isOfUnknownWords(name)],
  ['PERSON', 6, ({ first }) => INITIALS.test(first.lower) && !(first.traits & Trait.country) && !first.nounKind],
  // "Quill T. Baker"
  ['PERSON', 8, ({ words }) => words.length === 3 && INITIALS.test(words[1]!.lower)],
  // "Quill Pérez"
  ['PERSON', 4, (name) => name.last.key.endsWith('ez') && !name.last.followsParticle && !hasNoun(name)],
  ['PERSON', 8, ({ first, last, isPlain }) => NOBILITY.test(first.key) && !isPlain(last)],
  ['PERSON', 4, ({ first, last, isPlain }) => ROMAN_NUMBER.test(last.key) && !isPlain(first)],
  [
    'PERSON',
    2,
    (name) =>
      (name.last.traits & (Trait.surname | Trait.majorPlace)) === Trait.surname &&
      !hasNoun(name) &&
      !name.isPlain(name.first),
  ],

  ['LOCATION', 5, ({ first }) => SAINT.test(first.key)],
  // "North Wales", "California del Sur"
  ['LOCATION', 6, ({ first, last }) => first.cues.includes('direction') && last.traits & PLACE],
  ['LOCATION', 6, ({ first, last }) => last.cues.includes('direction') && first.traits & PLACE],

  ['ORGANIZATION', 5, isTeam],
  ['ORGANIZATION', 8, ({ first, last }) => /^(?:real|dinamo|dynamo|inter)$/.test(first.key) && last.traits & PLACE],
  // "Nokia Spain"
  ['ORGANIZATION', 5, ({ first, last }) => first.traits & Trait.organization && last.traits & PLACE],
  ['ORGANIZATION', 3, (name) => !hasNoun(name) && name.words.some(({ cues }) => cues.includes('organization'))],
  // "PSV Quillhaven"
  ['ORGANIZATION', 4, ({ first, last }) => first.isAcronym && first.key.length > 1 && last.traits & PLACE],
];
