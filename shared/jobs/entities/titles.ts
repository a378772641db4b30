import type { Word } from './capitalised.ts';
import { Trait } from './gazetteer-format.ts';
import type { Language } from './language.ts';

/** Words that complete the title before them: "Secretary General", "Secretary of State". */
const TITLE_ENDING = /^(?:general|state|estado|staff)$/;

/** A title's word may also be part of a name. */
function isTitle(word: Word, index: number, run: readonly Word[]): boolean {
  const [previous, next, last] = [run[index - 1], run[index + 1], run.at(-1)!];
  // Any noun for a person is a title before a full name: "Quill Founder Ann Baker".
  const isRole =
    (word.traits & Trait.role || word.key === 'justice' || word.key === 'general') && !(word.traits & Trait.givenName);
  if (isRole && next && next !== last && next.traits & Trait.givenName && !next.followsParticle) return !last.nounKind;
  if (!word.cues.includes('title')) return false;
  if (word.isAcronym || word.lower.endsWith('.')) return true;
  // "Copa del Rey", "Stephen King"
  if (previous && word.followsParticle) return false;
  if (previous && (previous.traits & (Trait.givenName | Trait.majorPlace)) === Trait.givenName) return false;
  // "Burger King"
  if (!next) return !(previous && word.traits & Trait.surname);
  if (next.followsParticle) return true;
  // "Hospital Reina Sofía"
  if (
    previous &&
    run[0]!.traits & Trait.spanishWord &&
    run[0]!.nounKind &&
    !previous.cues.includes('rank') &&
    !(word.traits & Trait.englishWord)
  )
    return false;
  // "Prince Edward Island", but not "Senator Ann Hill".
  return !last.nounKind || (last.traits & Trait.surname) !== 0;
}

/** The last form of address in a run, with the words that belong to it: "Deputy Prime Minister". `end` is past it. */
export function titleIn(
  run: readonly Word[],
  language: Language | undefined,
): { start: number; end: number } | undefined {
  // In English, Don is a given name.
  const at = run.findLastIndex(
    (word, index) => isTitle(word, index, run) && !(language === 'en' && word.key === 'don'),
  );
  if (at < 0) return undefined;
  let start = at;
  while (start > 0 && run[start - 1]!.cues.includes('rank')) start--;
  const next = run[at + 1];
  // "Secretary of Defense Ann Quill"
  const goesOn = next && (TITLE_ENDING.test(next.key) || (next.followsParticle && next.cues.includes('rank')));
  return { start, end: at + (goesOn ? 2 : 1) };
}
