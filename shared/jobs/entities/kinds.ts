import type { Word } from './capitalised.ts';
import { type Cue, cuesOf } from './cues.ts';
import { traitsOf } from './gazetteer.ts';
import { keyOf, Trait } from './gazetteer-format.ts';
import type { Language } from './language.ts';
import { type Guess, KINDS, type Kind } from './mention.ts';
import type { Name } from './name-cutter.ts';

type Scores = Record<Kind, number>;

const CONTEXT_LENGTH = 40;
const KIND_OF_NOUN: Partial<Record<Cue, Kind>> = { organization: 'ORGANIZATION', place: 'LOCATION', other: 'OTHER' };
const ARTICLE = /^(?:the|el|la|los|las|del|al|le|les|du|au|aux|l'|o|os|do|da|ao|pelo|pela)$/;
const OF = /^(?:of|de|du|d'|do|da)$/;
const EVERYDAY = { en: Trait.englishWord, es: Trait.spanishWord, pt: Trait.spanishWord, fr: Trait.frenchWord };

function kindOfNoun(cues: readonly Cue[]): Kind | undefined {
  for (const cue of cues) if (KIND_OF_NOUN[cue]) return KIND_OF_NOUN[cue];
  return undefined;
}

function isRole(key: string, language: Language | undefined): boolean {
  const cues = cuesOf(key);
  return cues.includes('role') || cues.includes('title') || (language === 'en' && (traitsOf(key) & Trait.role) !== 0);
}

/** What the gazetteer says of the whole name. */
function weighWhole(scores: Scores, traits: number, { words }: Name, isEveryday: boolean): void {
  const isPhrase = words.length > 1;
  if (traits & Trait.nationality && !(traits & Trait.country)) scores.OTHER += 9;
  else if (traits & Trait.country) scores.LOCATION += words[0]!.isAcronym || !isEveryday || isPhrase ? 12 : 9;
  else if (traits & Trait.majorPlace) scores.LOCATION += isPhrase ? 9 : 6;
  else if (traits & Trait.town) scores.LOCATION += isPhrase ? 6 : isEveryday ? 0 : 3;
  if (traits & Trait.organization) scores.ORGANIZATION += 8;
  if (traits & Trait.person) scores.PERSON += isPhrase ? 8 : 3;
  if (!isPhrase && traits & (Trait.givenName | Trait.surname)) scores.PERSON += traits & Trait.englishWord ? 1 : 4;
}

/** What the words of a name of two or more say. */
function weighWords(scores: Scores, words: readonly Word[], language: Language | undefined): void {
  const [first, last] = [words[0]!, words.at(-1)!];
  const particle = words.findIndex(({ followsParticle }, index) => index > 0 && followsParticle);
  // English puts the noun that says what a thing is last, or before "of". The other languages put it first.
  const englishHead = particle > 0 ? words[particle - 1]! : last;
  const [head, otherEnd] = language === 'en' ? [englishHead, first] : [first, englishHead];
  const everyday = Trait.englishWord | EVERYDAY[language ?? 'en'];
  const isGiven = (first.traits & Trait.givenName) !== 0;
  const isPlain = ({ traits }: Word) => traits & everyday && !(traits & (Trait.givenName | Trait.surname));

  const kind = kindOfNoun(head.cues) ?? kindOfNoun(otherEnd.cues);
  if (kind) {
    const noun = kindOfNoun(head.cues) ? head : otherEnd;
    // "Ann Hill" is a person, and "Quill Hill" a place.
    const isSurname = isGiven && words.length === 2 && noun.traits & (Trait.surname | Trait.givenName);
    scores[kind] += isSurname ? 3 : noun === head ? 10 : 6;
  }
  if (/^(?:san|santa|santo|sao|saint|st|sainte)$/.test(first.key)) scores.LOCATION += 4;
  else if (isGiven)
    scores.PERSON += words.slice(1).some((word) => word.traits & Trait.englishWord && isPlain(word)) ? 3 : 7;
  else if (/^\p{L}\.(?:\p{L}\.)?$/u.test(first.lower) && !(first.traits & Trait.country)) scores.PERSON += 6;
  else if (
    words.length <= 3 &&
    !words.some((word) => isPlain(word) || word.isAcronym || word.traits & Trait.majorPlace)
  )
    scores.PERSON += 3;
  if (last.traits & Trait.surname && !(last.traits & Trait.majorPlace) && !kind) scores.PERSON += 2;
  if (first.cues.includes('direction') && last.traits & (Trait.majorPlace | Trait.town)) scores.LOCATION += 6;
  if (/^(?:lord|lady|earl|duke|baron|count|general)$/.test(first.key) && !isPlain(last)) scores.PERSON += 4;
  // Teams are named for their town: "Quillhaven Pirates".
  const town = traitsOf(
    words
      .slice(0, -1)
      .map(({ key }) => key)
      .join(' '),
  );
  if (
    town & (Trait.majorPlace | Trait.town) &&
    !(town & Trait.nationality) &&
    last.key.endsWith('s') &&
    last.traits & Trait.englishWord &&
    !(last.traits & Trait.surname)
  )
    scores.ORGANIZATION += 5;
  if (!kind && words.some(({ cues }) => cues.includes('organization'))) scores.ORGANIZATION += 3;
  if (!kind && words.some(({ isAcronym, key }) => isAcronym && /^(?![ivx]+$)[a-z]{2,4}$/.test(key)) && !isGiven)
    scores.ORGANIZATION += 2;
}

/** What the words on either side say. */
function weighContext(
  scores: Scores,
  { start, end, hasTitle }: Name,
  text: string,
  language: Language | undefined,
): void {
  const before = text.slice(Math.max(0, start - CONTEXT_LENGTH), start);
  const after = text.slice(end, end + CONTEXT_LENGTH);
  const [, third = '', second = '', first = ''] = (
    /(?:(?:([a-zà-ÿ]+) )?([a-zà-ÿ]+) )?([a-zà-ÿ]+ |[dl]['’] ?)(?:["“«] ?)?$/i.exec(before) ?? []
  ).map((word) => word && keyOf(word.trim()));
  const next = keyOf(/^(?: ?,)? ([a-zà-ÿ]+)/.exec(after)?.[1] ?? '');
  const isEnglish = language === 'en';

  if (hasTitle) scores.PERSON += 10;
  else if (isRole(first, language)) scores.PERSON += 5;
  // "el escritor noruego Quill"
  else if (!isEnglish && first.length > 4 && isRole(second, language)) scores.PERSON += 3;
  if (cuesOf(next).includes('speech') || cuesOf(first).includes('speech')) scores.PERSON += 4;
  if (/^ (?:and|with) h(?:is|er) |^ ?['’]s (?:wife|husband|son|daughter|father|mother|death)/.test(after))
    scores.PERSON += 4;

  // "the band Quill", "la empresa noruega Quill", "the city of Quill"
  const named = kindOfNoun(cuesOf(first)) ?? (!isEnglish && first.length > 4 ? kindOfNoun(cuesOf(second)) : undefined);
  if (named) scores[named] += 5;
  const owner = OF.test(first) ? [...cuesOf(second), ...(isEnglish || second.length < 5 ? [] : cuesOf(third))] : [];
  if (owner.includes('place') || owner.includes('direction')) scores.LOCATION += 5;
  if (isEnglish && after[0] === ' ' && cuesOf(next).includes('place')) scores.LOCATION += 2;
  if (cuesOf(first).includes('locative')) scores.LOCATION += 3;
  if (language === 'fr' && first === 'a') scores.LOCATION += 2;
  // "Quillhaven, Norway"
  const [, region] = /^ ?[,(] ?([A-Z][a-zà-ÿ]+(?: [A-Z][a-zà-ÿ]+)?) ?[,.)]/.exec(after) ?? [];
  if (region && traitsOf(keyOf(region)) & Trait.majorPlace) scores.LOCATION += 2;
  if (
    /^(?:joined|against|signed|acquired|founded)$/.test(first) ||
    /^(?:announced|launched|unveiled|shares|ceo|spokesman|spokesperson)$/.test(next)
  )
    scores.ORGANIZATION += 2;

  if (ARTICLE.test(first)) {
    scores.PERSON -= 4;
    // In Spanish, "el Valencia" is the club.
    if (language === 'es' && /^(?:el|del|al)$/.test(first) && scores.LOCATION < 9)
      scores.ORGANIZATION += scores.LOCATION > 0 && scores.LOCATION < 7 ? 7 : 1;
  }
  if (/["“«] ?$/.test(before) && /^ ?["”»]/.test(after)) scores.OTHER += 6;
}

/** Infers the kind of one mention from the gazetteer, the name's own words and the words around it. */
export function guessKind(name: Name, text: string, language: Language | undefined): Guess {
  const scores: Scores = { PERSON: 0, LOCATION: 0, ORGANIZATION: 0, OTHER: 0 };
  const { words } = name;
  const word = words[0]!;
  const spelling = text.slice(name.start, name.end);
  const isEveryday = words.length === 1 && (word.traits & EVERYDAY[language ?? 'en']) !== 0;
  const traits = words.length === 1 ? word.traits : traitsOf(keyOf(spelling));
  if (words.length > 1) {
    weighWhole(scores, traits, name, false);
    weighWords(scores, words, language);
  } else if (word.isAcronym) {
    const isLong = word.key.length > 5;
    weighWhole(
      scores,
      isLong
        ? traits
        : (traits & (Trait.country | Trait.organization)) |
            (/^(?:usa|ussr|urss|eeuu|ee uu|eua)$/.test(word.key) ? Trait.country : 0),
      name,
      false,
    );
    if (/^(?![ivx]+$)[a-z&]{2,}$/.test(word.key)) scores.ORGANIZATION += 4;
  } else {
    weighWhole(scores, traits, name, isEveryday);
    // "el Gobierno", "Congress"
    if (word.cues.includes('organization')) scores.ORGANIZATION += 5;
    if (/^\p{Lu}\p{Ll}{2,}\p{Lu}/u.test(spelling) && !/^Mac|-/.test(spelling)) scores.ORGANIZATION += 2;
  }
  weighContext(scores, name, text, language);
  const kind = KINDS.reduce((best, candidate) => (scores[candidate] > scores[best] ? candidate : best));
  return scores[kind] > 1 ? { kind, weight: scores[kind] } : { kind: 'OTHER', weight: 0 };
}
