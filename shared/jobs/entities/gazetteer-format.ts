// What scripts/generate/gazetteer.mjs writes and gazetteer.ts reads: Latin-1 lines of a key, a tab and the key's
// traits in base 36, in ascending order. Such a file can be searched as it is, with no time spent on parsing.

export const GAZETTEER_FILE = 'gazetteer.generated.txt';

/** What a word or a name is known to be. One key may have several traits, which are bits. */
export const Trait = {
  englishWord: 1,
  spanishWord: 2,
  frenchWord: 4,
  givenName: 8,
  surname: 16,
  /** A country, a region, a capital or a large city. */
  majorPlace: 32,
  town: 64,
  organization: 128,
  person: 256,
  /** "Danish", "Kenyans" */
  nationality: 512,
  /** An English noun for a person: "goalkeeper", "aunt". */
  role: 1024,
  country: 2048,
  /** The first three letters of a country's name, which is how sport mostly writes it. */
  countryCode: 4096,
} as const;

export const WELL_KNOWN = Trait.majorPlace | Trait.organization | Trait.person;

/** There is no list for Portuguese, but without their accents many of its words are Spanish ones. */
const EVERYDAY_TRAITS = { en: Trait.englishWord, es: Trait.spanishWord, pt: Trait.spanishWord, fr: Trait.frenchWord };

/** The traits of the everyday words of a language, or of any language. */
export function everydayTraits(language?: keyof typeof EVERYDAY_TRAITS): number {
  return language ? EVERYDAY_TRAITS[language] : Trait.englishWord | Trait.spanishWord | Trait.frenchWord;
}

/** Spanish and French words are kept by their first letters alone, since most of them are forms of one verb. */
const STEM_LENGTH = 8;

/** Without case, accents or full stops, and with a space for a hyphen. */
export function keyOf(name: string): string {
  const lower = name.toLowerCase();
  if (/^[a-z ]*$/.test(lower)) return lower;
  return lower
    .normalize('NFD')
    .replace(/[\p{M}.]/gu, '')
    .replace(/[‘’] ?|' /g, "'")
    .replace(/[-\s]+/g, ' ');
}

export function stemOf(key: string): string {
  return key.length > STEM_LENGTH ? `${key.slice(0, STEM_LENGTH)}~` : key;
}
