// What the words on either side of a name say about its kind.
import { cuesOf } from './cues.ts';
import { kindOfNoun, nounRules, type Rule } from './evidence.ts';
import { traitsOf } from './gazetteer.ts';
import { everydayTraits, keyOf, Trait } from './gazetteer-format.ts';
import type { Language } from './language.ts';
import type { Name } from './name-cutter.ts';

const CONTEXT_LENGTH = 50;
/** A shorter word before a name is a preposition or an article rather than an adjective. */
const MIN_ADJECTIVE_LENGTH = 5;
const ARTICLE = /^(?:the|el|la|los|las|del|al|le|les|du|au|aux|l')$/;
const OF = /^(?:of|de|du|d'|do|da)$/;
const WORDS_BEFORE = /(?<![a-zà-ÿ])(?:(?:([a-zà-ÿ]+) )?([a-zà-ÿ]+) )?([a-zà-ÿ]+ |[dl]['’] ?)(?:["“«] ?)?$/i;
const WORD_AFTER = /^(?: ?,| ?['’]s)? ([a-zà-ÿ]+)/i;
const REGION_AFTER = /^ ?[,(] ?([A-ZÁÉ][a-zà-ÿ]+(?: [A-Z][a-zà-ÿ]+)?) ?[,.)]/;
/** "Quill says it will", "Quill is closing its" */
const SPOKEN_OF_AS_IT =
  /^ (?:(?:says|said|announced|confirmed)(?: that)? it|(?:(?:has|is|will) )?(?:[a-z]+ ){1,2}its)\b/;
const SPOKEN_OF_AS_PERSON =
  /^ (?:[a-z]+ ){1,2}h(?:is|er) |^ ?, (?:who|whom|quien) |^ ?['’]s (?:wife|husband|son|daughter|father|mother|death)/;
/** What is done with a team or a company: "joined Quill", "played for Quill". */
const DEALT_WITH =
  / (?:joined|joining|against|acquired|bought|rejoint)$|^(?:play(?:ed|s|ing)|signed|debut|contract|deal|works?|worked) (?:for|with)$|^(?:owned|acquired) by$|^fich\w+ por$/;
/** "Ann Quill, 34, said", "Ana Quill, de 34 años" */
const AGE_AFTER = /^ ?, (?:\d\d ?,|de \d\d a[nñ]os)/;

export interface Context {
  name: Name;
  language: Language | undefined;
  before: string;
  after: string;
  /** The keys of the three words before the name, the nearest first, and of the word after it. */
  first: string;
  second: string;
  third: string;
  next: string;
  /** The noun before the name. The Romance languages may put an adjective between: "la empresa noruega Quill". */
  nouns: string[];
}

export function contextOf(name: Name, text: string, language: Language | undefined): Context {
  const before = text.slice(Math.max(0, name.start - CONTEXT_LENGTH), name.start);
  const after = text.slice(name.end, name.end + CONTEXT_LENGTH);
  const found = WORDS_BEFORE.exec(before);
  const [first = '', second = '', third = ''] = [3, 2, 1].map((group) => keyOf(found?.[group]?.trim() ?? ''));
  const next = keyOf(WORD_AFTER.exec(after)?.[1] ?? '');
  const nouns = language !== 'en' && first.length >= MIN_ADJECTIVE_LENGTH ? [first, second] : [first];
  return { name, language, before, after, first, second, third, next, nouns };
}

function isRole(key: string, language: Language | undefined): boolean {
  const cues = cuesOf(key);
  return cues.includes('role') || cues.includes('title') || (language === 'en' && (traitsOf(key) & Trait.role) !== 0);
}

/** "the town of Quill", "la localidad noruega de Quill", "north of Quill" */
function followsPlaceOf({ first, second, third, language }: Context): boolean {
  if (!OF.test(first)) return false;
  const nouns = language !== 'en' && second.length >= MIN_ADJECTIVE_LENGTH ? [second, third] : [second];
  return nouns.flatMap((noun) => cuesOf(noun)).some((cue) => cue === 'place' || cue === 'direction');
}

/** "in Quillhaven" is a place, but "in Starlight" may as well be a film. */
function followsLocative({ first, language, name }: Context): boolean {
  if (!cuesOf(first).includes('locative') && !(language === 'fr' && first === 'a')) return false;
  const everyday = language === 'en' ? everydayTraits(language) : 0;
  return name.words.some(({ traits }) => !(traits & everyday));
}

/** In Spanish, "el Valencia" is the club and "Valencia" the city. */
function isClub({ language, first, name: { words } }: Context): boolean {
  const isTown = words.length === 1 && (words[0]!.traits & (Trait.town | Trait.country)) === Trait.town;
  return language === 'es' && isTown && /^(?:el|del|al)$/.test(first);
}

export const CONTEXT_RULES: readonly Rule<Context>[] = [
  ['PERSON', 10, ({ name }) => name.hasTitle],
  ['PERSON', 5, ({ nouns, language }) => nouns.some((noun) => isRole(noun, language))],
  [
    'PERSON',
    4,
    ({ first, next, after }) =>
      cuesOf(first).includes('speech') || (/^ \w/.test(after) && cuesOf(next).includes('speech')),
  ],
  ['PERSON', 4, ({ after }) => SPOKEN_OF_AS_PERSON.test(after) || AGE_AFTER.test(after)],
  ['PERSON', -7, ({ first }) => ARTICLE.test(first)],

  // "the band Quill"
  ...nounRules<Context>(5, ({ nouns: [nearest = '', other = ''] }) => kindOfNoun(nearest) ?? kindOfNoun(other)),
  ['OTHER', 6, ({ before, after }) => /^[,.]? ?["”’»]/.test(after) && /["“‘«] ?$/.test(before)],
  // "the Quill film"
  ['OTHER', 4, ({ next }) => /^(?:film|movie|series|sequel|franchise|trilogy|episode)s?$/.test(next)],
  // "QWC 2030"
  ['OTHER', 9, ({ after }) => /^ (?:19|20)\d\d\b/.test(after)],

  ['LOCATION', 15, ({ name }) => name.hasPlaceNoun],
  ['LOCATION', 5, followsPlaceOf],
  ['LOCATION', 3, followsLocative],
  // "the Quill valley"
  [
    'LOCATION',
    2,
    ({ language, after, next }) => language === 'en' && after[0] === ' ' && kindOfNoun(next) === 'LOCATION',
  ],
  // "Quillhaven, Norway"
  ['LOCATION', 2, ({ after }) => traitsOf(keyOf(REGION_AFTER.exec(after)?.[1] ?? '')) & Trait.majorPlace],

  ['ORGANIZATION', 7, isClub],
  ['ORGANIZATION', 5, ({ next }) => cuesOf(next).includes('corporate')],
  ['ORGANIZATION', 5, ({ after }) => SPOKEN_OF_AS_IT.test(after)],
  // "el portavoz de Quill"
  ['ORGANIZATION', 3, ({ first, second }) => OF.test(first) && cuesOf(second).includes('corporate')],
  ['ORGANIZATION', 3, ({ first, second }) => DEALT_WITH.test(`${second} ${first}`)],
  ['ORGANIZATION', 2, ({ first, name }) => ARTICLE.test(first) && name.words.length === 1 && name.words[0]!.isAcronym],
];
