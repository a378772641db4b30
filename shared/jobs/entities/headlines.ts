// In a line in Title Case or in capitals, a capital says nothing, and names have to be told by their words.
import type { Word } from './capitalised.ts';
import { traitsOf } from './gazetteer.ts';
import { Trait, WELL_KNOWN } from './gazetteer-format.ts';
import type { Passage } from './passage.ts';

const MIN_WORDS = 4;
/** A line with fewer is more likely a list of names. */
const MIN_EVERYDAY_WORDS = 2;
/** A word that Title Case would have given a capital. */
const LOWER_CASE_WORD = /(?:^|\s)(?:(?!(?:from|with|over|into|amid)\s)[a-zà-ÿ]{4}|(?:is|are|was|has|had)\s)/;

function isHeadline(line: string, words: readonly Word[], passage: Passage): boolean {
  if (words.length < MIN_WORDS || LOWER_CASE_WORD.test(line)) return false;
  // Only English writes headlines in Title Case, but every language has some in capitals.
  const isShouted = line === line.toUpperCase();
  if ((passage.language ?? 'en') !== 'en' && !isShouted) return false;
  const isEveryday = (word: Word) => (isShouted ? passage.isEveryday(word) : word.traits & Trait.englishWord);
  const everyday = words.filter((word) => isEveryday(word) && !(word.traits & Trait.givenName) && !word.startsSentence);
  return everyday.length >= MIN_EVERYDAY_WORDS;
}

/** Sets `isInHeadline` on the words of a text that stand in one. */
export function markHeadlines(passage: Passage): void {
  const { words, text } = passage;
  for (let first = 0, next = 0; first < words.length; first = next) {
    const { start } = words[first]!;
    const end = text.indexOf('\n', start) + 1 || text.length;
    while (next < words.length && words[next]!.start < end) next++;
    const inLine = words.slice(first, next);
    if (isHeadline(text.slice(text.lastIndexOf('\n', start) + 1, end), inLine, passage))
      for (const word of inLine) word.isInHeadline = true;
  }
}

function areKnownTogether(left: Word, right: Word): boolean {
  return (traitsOf(`${left.key} ${right.key}`) & (WELL_KNOWN | Trait.nationality)) !== 0;
}

/** Whether an everyday word of a headline starts a name with the word after it: "New England", "Bill Quill". */
function startsName(word: Word, next: Word, passage: Passage): boolean {
  if (areKnownTogether(word, next)) return true;
  if (word.cues.includes('direction')) return (next.traits & Trait.majorPlace) !== 0;
  return (word.traits & Trait.givenName) !== 0 && (!passage.isEveryday(next) || (next.traits & Trait.surname) !== 0);
}

/** "Ann Baker" and "Quill Bank" go on, but "Quill Wins" does not. */
function continuesName(previous: Word, word: Word): boolean {
  if (areKnownTogether(previous, word) || word.cues.includes('organization') || word.cues.includes('place'))
    return true;
  const followsGivenName = previous.traits & Trait.givenName && !(previous.traits & WELL_KNOWN);
  return Boolean(followsGivenName) && ((word.traits & Trait.surname) !== 0 || !/(?:s|ed|ing)$/.test(word.key));
}

/** Whether a word has its capital only because it stands in a headline. */
export function isHeadlineFiller(
  word: Word,
  previous: Word | undefined,
  next: Word | undefined,
  passage: Passage,
): boolean {
  if (!word.isInHeadline || !passage.isEveryday(word) || passage.isCapitalisedElsewhere(word)) return false;
  if (word.traits & (Trait.country | Trait.nationality) || word.cues.includes('title')) return false;
  return !(next && startsName(word, next, passage)) && !(previous && continuesName(previous, word));
}
