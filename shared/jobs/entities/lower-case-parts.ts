// French gives many names only one capital: "Union européenne", "mer Noire". The other languages do so now and then.
import { WELL_KNOWN } from './gazetteer-format.ts';
import type { Name } from './name-cutter.ts';
import type { Passage } from './passage.ts';
import { termOf } from './terms.ts';

const REACH = 24;
const WORD_AFTER = /^ [a-zà-ÿ]{4,}(?![\p{L}-])/u;
const FRENCH_ADJECTIVE =
  /(?:ale?|aux|ales|iques?|[iée]en(?:ne)?s?|[ao]ise?s?|aine?s?|aires?|el(?:le)?s?|istes?|eure?s?)$/;
const FRENCH_PLACE_NOUN =
  /(?<!\p{L})(?:mer|océan|golfe|détroit|lac|mont|cap|îles|baie|château|musée|rue) (?:d[eu] |des |de la |d['’] ?)?$/u;

/** The name with the words in lower case that belong to it. It starts no earlier than `from`. */
export function withLowerCaseParts(name: Name, { text, language }: Passage, from: number): Name {
  if (language === 'en') return name;
  const { start, end, words } = name;
  const after = WORD_AFTER.exec(text.slice(end, end + REACH))?.[0];
  if (after) {
    const { cues } = words.at(-1)!;
    const isBody =
      language === 'fr' && (cues.includes('organization') || cues.includes('place')) && FRENCH_ADJECTIVE.test(after);
    if (isBody || termOf(text.slice(start, end + after.length)).traits & WELL_KNOWN)
      return { ...name, end: end + after.length };
  }
  const before = language === 'fr' && FRENCH_PLACE_NOUN.exec(text.slice(Math.max(from, start - REACH), start))?.[0];
  return before ? { ...name, start: start - before.length, hasPlaceNoun: true } : name;
}
