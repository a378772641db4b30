import { codeUnitAt } from '../../text/code-units.ts';

/** Short words that are frequent in one language and rare in the others. */
const MARKERS = {
  en: 'the and of to is was with for that his her by from at it has have are were this',
  es: 'el los las y del una con por su sus fue al más pero según la en de que un se para es',
  pt: 'os do da dos das em um uma com não ao foi é pelo pela na à mais de que se para por',
  fr: 'le les et des du une est dans pour sur au aux il elle avec par qui sont à la en de que un se',
  German: 'der die und den mit von ist nicht ein eine einen dem auf für im sich auch wird nach bei zu das wurde',
  Italian: 'di che della delle degli nel nella gli è per non sono anche alla dei il la un una con del',
  Dutch: 'het een van niet zijn voor op te dat met ook naar werd de en',
};
const SERVED = ['en', 'es', 'pt', 'fr'] as const;

/** A language that the word lists cover. */
export type Language = (typeof SERVED)[number];

/** Enough to judge by. */
const SAMPLE_LENGTH = 300;
/** Fewer could be a name or a quotation in a text of another language. */
const MIN_FOREIGN_MARKERS = 4;
const MIN_FOREIGN_LETTERS = 12;

export interface Verdict {
  /** Missing if the text is too short to tell, or is in another language. */
  language?: Language;
  /** Why the names of this text cannot be trusted. */
  warning?: string;
}

const NAMES = Object.keys(MARKERS);
const LONGEST_MARKER = 5;

/** Visits each short word as a number, six bits a letter and without case, which is quicker to look up than a string. */
function forEachShortWord(text: string, visit: (word: number) => void): void {
  const { length } = text;
  for (let at = 0, word = 0, letters = 0; at <= length; at++) {
    const code = at < length ? codeUnitAt(text, at) : 0x20;
    if (code <= 0x20 || code === 0xa0) {
      if (letters <= LONGEST_MARKER) visit(word);
      word = 0;
      letters = 0;
    } else {
      const lower = code | 0x20;
      const isLetter = (lower >= 0x61 && lower <= 0x7a) || (lower >= 0xe0 && lower <= 0xff);
      word = (word << 6) | (lower - (lower < 0xe0 ? 0x60 : 0xc0));
      letters += isLetter ? 1 : LONGEST_MARKER + 1;
    }
  }
}

/** For each marker, the places in `NAMES` of its languages. */
let languagesOfMarker: Map<number, number[]> | undefined;

function markerCounts(sample: string): number[] {
  if (!languagesOfMarker) {
    const languages = new Map<number, number[]>();
    for (const [index, list] of Object.values(MARKERS).entries())
      forEachShortWord(list, (word) => languages.set(word, [...(languages.get(word) ?? []), index]));
    languagesOfMarker = languages;
  }
  const counts = NAMES.map(() => 0);
  forEachShortWord(sample, (word) => {
    const marked = languagesOfMarker!.get(word);
    if (marked) for (const index of marked) counts[index]!++;
  });
  return counts;
}

function scriptWarning(sample: string): string | undefined {
  if (!/[\u0370-\u1dff\u3040-\ud7ff]/.test(sample)) return undefined;
  const count = (letters: RegExp) => sample.match(letters)?.length ?? 0;
  const least = Math.max(MIN_FOREIGN_LETTERS, count(/\p{Script=Latin}/gu));
  if (count(/[\p{Lo}\p{Script=Georgian}]/gu) >= least)
    return "some texts are in a script without capitals, where no names are found but a dictionary's keywords, and those only as words between spaces";
  return count(/[\p{Script=Cyrillic}\p{Script=Greek}\p{Script=Armenian}]/gu) >= least
    ? unserved('an alphabet other than the Latin one')
    : undefined;
}

function unserved(language: string): string {
  const fault =
    language === 'German'
      ? 'where every noun has a capital and is taken for a name'
      : 'where everyday words are taken for names and few kinds are inferred';
  return `some texts are in ${language}, ${fault}; use --dictionary with --known-only for them`;
}

/** Tells a text's language by its commonest words, which is far quicker than a general detector. */
export function judgeLanguage(text: string): Verdict {
  const sample = text.slice(0, SAMPLE_LENGTH);
  const warning = scriptWarning(sample);
  if (warning) return { warning };
  const counts = markerCounts(sample);
  const most = Math.max(...counts);
  const best = counts.indexOf(most);
  if (best >= SERVED.length) return most >= MIN_FOREIGN_MARKERS ? { warning: unserved(NAMES[best]!) } : {};
  const isTied = counts.slice(best + 1, SERVED.length).includes(most);
  return isTied ? {} : { language: SERVED[best] };
}
