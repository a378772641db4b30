// What the words on either side of a name say about its kind.
import type { Context } from './context.ts';
import { nounRules, type Rule } from './evidence.ts';
import { everydayTraits, Trait, WELL_KNOWN } from './gazetteer-format.ts';
import { type Term, termOf } from './terms.ts';

/** A shorter word before a name is a preposition or an article rather than an adjective. */
const MIN_ADJECTIVE_LENGTH = 5;
const REGION_AFTER = /^ ?[,(] ?([A-ZÁÉ][a-zà-ÿ]+(?: [A-Z][a-zà-ÿ]+)?) ?[,.)]/;
/** "Quill says it will", "Quill is closing its" */
const SPOKEN_OF_AS_IT =
  /^ (?:(?:says|said|announced|confirmed)(?: that)? it|(?:(?:has|is|will) )?(?:[a-z]+ ){1,2}its)\b/;
/** "Quill lost her", "Quill, who", "Quill's wife", "Quill, 34, said", "Quill, de 34 años" */
const SPOKEN_OF_AS_PERSON =
  /^(?: (?:[a-z]+ ){1,2}h(?:is|er) | ?, (?:who |whom |quien |\d\d ?,|de \d\d a[nñ]os)| ?['’]s (?:wife|husband|son|daughter|father|mother|death))/;
/** "Quill's new app" */
const OWNS_PRODUCT =
  /^ ?['’]s (?:[a-z-]+ ){0,2}(?:app|product|platform|software|service|device|phone|laptop|website|business|brand)s?\b/;
/** "Quill fell 3%", "Quill (+2,1%)" */
const MOVES_ON_THE_MARKET =
  /^ (?:\( ?[+-]\d|(?:rose|fell|gained|subió|bajó|cayó|ganó|perdió) (?:un |el )?[\d.,]+ ?(?:%|percent|por ciento))/;
/** What is done with a team or a company: "joined Quill", "played for Quill". */
const DEALT_WITH =
  / (?:joined|joining|acquired|bought|rejoint)$|^(?:(?:play(?:ed|s|ing)|signed|debut|contract|deal|works?|worked) (?:for|with)|(?:owned|acquired|released) by|(?:sold|loaned|transferred) to|fich\w+ por)$/;
const SPORT =
  /\b(?:goals?|scored|signed|loan|season|match|club|league|cup|coach|draw|defeat|win|gol|goles|partido|liga|equipo|entrenador|jugador|\d ?[–-] ?\d)\b/i;
/** A name among the capitalised words of a title in quotes. */
const TITLE_START = /["“‘«] ?(?:[A-ZÁÉ][^\s"”]* (?:[a-z]{1,3} ){0,2}){0,5}$/;
const TITLE_END = /^(?: ?['’]s| [a-z]{1,3}| ?[:&]| [A-ZÁÉ\d][^\s"”]*){0,7} ?[,.]? ?(?:["”»]|’(?!\w))/;

function isRole({ cues, traits }: Term, { language }: Context): boolean {
  return cues.includes('role') || cues.includes('title') || (language === 'en' && (traits & Trait.role) !== 0);
}

/** The Romance languages may put an adjective between a noun and what follows: "la empresa noruega Quill". */
function mayBeAdjective({ key }: Term, { language }: Context): boolean {
  return language !== 'en' && key.length >= MIN_ADJECTIVE_LENGTH;
}

function followsRole(context: Context): boolean {
  const { first, second } = context;
  return isRole(first, context) || (mayBeAdjective(first, context) && isRole(second, context));
}

/** "Quill said" and "said Quill.", but not "said Quill had closed". */
function isSpeaker({ first, next, after, language }: Context): boolean {
  // In "the mayor of Quill said", it is not Quill who speaks.
  if (first.cues.includes('of') || first.cues.includes('locative')) return false;
  if (next.cues.includes('speech') && after[0] === ' ' && after[1] !== ',') return true;
  return first.cues.includes('speech') && (language !== 'en' || !/^ [a-z]{3}/.test(after));
}

/** "el alcalde de Oslo, Ana Quill, dijo" */
function isApposedToRole(context: Context): boolean {
  const { before, after, lone, language } = context;
  if (lone || language === 'en' || !before.endsWith(', ') || !/^ ?[,.]/.test(after)) return false;
  const clause = before.slice(before.lastIndexOf(',', before.length - 3) + 1);
  return clause.split(' ').some((word) => isRole(termOf(word), context));
}

/** "told The Quill", "dijo a Quill" */
function isNewsOutlet({ first, second, name }: Context): boolean {
  if (first.key === 'a') return second.cues.includes('speech') || second.key === 'declaraciones';
  return (first.key === 'told' || first.key === 'tells') && name.words[0]?.key === 'the';
}

/** Spanish gives an article to most bodies and things, and none to people: "Quill marcó", "según Quill". */
function actsWithoutArticle({ language, first, after, name }: Context): boolean {
  if (language !== 'es' || name.words.some(({ isAcronym, traits }) => isAcronym || traits & WELL_KNOWN)) return false;
  if (first.key === 'segun') return true;
  return (first.key === '' || first.key === 'que') && /^ (?:se )?[a-zñ]+ó /.test(after);
}

/** "the town of Quill", "la localidad noruega de Quill", "north of Quill" */
function followsPlaceOf(context: Context): boolean {
  const { first, second, third } = context;
  const isPlace = ({ cues }: Term) => cues.includes('place') || cues.includes('direction');
  return first.cues.includes('of') && (isPlace(second) || (mayBeAdjective(second, context) && isPlace(third)));
}

/** "in Quillhaven" is a place, but "in Starlight" may as well be a film, and "en Bellas Artes" a subject. */
function followsLocative({ first, language, name, lone }: Context): boolean {
  if (!first.cues.includes('locative') && !(language === 'fr' && first.key === 'a')) return false;
  // The lists of Spanish and French words are so long that they hold the names of many towns.
  const everyday = language === 'en' || !lone ? everydayTraits(language) : 0;
  return name.words.some(({ traits }) => !(traits & everyday) || traits & Trait.majorPlace);
}

function isTown({ lone }: Context): boolean {
  return lone !== undefined && (lone.traits & (Trait.town | Trait.country)) === Trait.town;
}

/** In Spanish, "Valencia" is the city and "el Valencia" the club. Rivers and regions take the article too. */
function isTownWithArticle(context: Context): boolean {
  return context.language === 'es' && isTown(context) && /^(?:el|del|al)$/.test(context.first.key);
}

/** A town's name stands for its club in "a goal against Quillhaven" and "the Quillhaven manager". */
function isClub(context: Context): boolean {
  const { first, next, before, after } = context;
  if (!isTown(context)) return false;
  if (after[0] === ' ' && /^(?:manager|debut|fan|players?|squad|captain|goalkeeper)$/.test(next.key)) return true;
  const isRival = isTownWithArticle(context) || /^(?:for|against|with|by|to|beat|joined|joining)$/.test(first.key);
  return isRival && SPORT.test(before + after);
}

/** "Quill 2", but not the score in "Quillhaven 2". */
function isNumbered({ language, lone, after }: Context): boolean {
  if (language !== 'en' || !lone || lone.traits & (Trait.majorPlace | Trait.organization)) return false;
  return /^ \d\d?(?![\d%:/-]|[,.]\d| ?[–%-]| (?:years|times|months|days|percent))/.test(after);
}

/** "the quill index (QI)" */
function abbreviatesPlainWords({ before, lone }: Context): boolean {
  if (!lone?.isAcronym || !/\( ?$/.test(before)) return false;
  const words = /(?: [a-zà-ÿ-]+){1,4} ?\( ?$/.exec(before)?.[0];
  return words?.includes(` ${lone.key[0]}`) === true;
}

export const CONTEXT_RULES: readonly Rule<Context>[] = [
  ['PERSON', 10, ({ name }) => name.hasTitle],
  ['PERSON', 5, followsRole],
  ['PERSON', 5, isApposedToRole],
  ['PERSON', 4, isSpeaker],
  ['PERSON', 4, ({ after }) => SPOKEN_OF_AS_PERSON.test(after)],
  ['PERSON', 2, actsWithoutArticle],
  ['PERSON', -7, ({ lone }) => lone && /\d/.test(lone.key)],
  ['PERSON', -7, ({ first }) => first.cues.includes('article')],

  // "the band Quill"
  ...nounRules<Context>(
    5,
    (context) =>
      context.first.nounKind ?? (mayBeAdjective(context.first, context) ? context.second.nounKind : undefined),
  ),
  ['OTHER', 11, ({ before, after }) => TITLE_END.test(after) && TITLE_START.test(before)],
  // "the Quill film"
  ['OTHER', 4, ({ next }) => /^(?:film|movie|series|sequel|franchise|trilogy|episode)s?$/.test(next.key)],
  // "QWC 2030"
  ['OTHER', 9, ({ after }) => /^ (?:19|20)\d\d\b/.test(after)],
  ['OTHER', 5, isNumbered],
  ['OTHER', 9, abbreviatesPlainWords],

  ['LOCATION', 15, ({ name }) => name.hasPlaceNoun],
  // "Ann Quill (NOR)", in the results of a race
  ['LOCATION', 9, ({ lone, before }) => lone?.isAcronym && lone.traits & Trait.countryCode && /\( ?$/.test(before)],
  ['LOCATION', 5, followsPlaceOf],
  ['LOCATION', 3, followsLocative],
  // "the Quill valley"
  ['LOCATION', 2, ({ language, after, next }) => next.nounKind === 'LOCATION' && language === 'en' && after[0] === ' '],
  // "Quillhaven, Norway"
  ['LOCATION', 2, ({ after }) => termOf(REGION_AFTER.exec(after)?.[1] ?? '').traits & Trait.majorPlace],

  ['ORGANIZATION', 4, isTownWithArticle],
  ['ORGANIZATION', 8, isClub],
  ['ORGANIZATION', 5, isNewsOutlet],
  ['ORGANIZATION', 6, ({ after }) => MOVES_ON_THE_MARKET.test(after)],
  ['ORGANIZATION', 5, ({ next }) => next.cues.includes('corporate')],
  [
    'ORGANIZATION',
    5,
    ({ after, language }) => language === 'en' && (SPOKEN_OF_AS_IT.test(after) || OWNS_PRODUCT.test(after)),
  ],
  // "el portavoz de Quill"
  ['ORGANIZATION', 3, ({ first, second }) => first.cues.includes('of') && second.cues.includes('corporate')],
  ['ORGANIZATION', 4, ({ first, second }) => first.key !== '' && DEALT_WITH.test(`${second.key} ${first.key}`)],
  [
    'ORGANIZATION',
    2,
    ({ first, lone }) => lone?.isAcronym && first.cues.includes('article') && /^[a-z]+$/.test(lone.key),
  ],
];
