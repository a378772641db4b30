import { UsageError } from '../errors.ts';
import { once } from '../once.ts';
import { languageNames } from './language-names.generated.ts';

export const UNDETERMINED = 'und';

/** Twitter still sends the codes that ISO 639 withdrew for Indonesian and Hebrew. `assembly/plain/` knows them too. */
const WITHDRAWN_CODES = new Map([
  ['in', 'id'],
  ['iw', 'he'],
]);

/** Codes that Twitter gives to posts without words, which CLDR cannot name. */
const SPECIAL_NAMES: [code: string, name: string][] = [
  [UNDETERMINED, 'Undetermined'],
  ['art', 'Emoji only'],
  ['qam', 'Mentions only'],
  ['qct', 'Cashtags only'],
  ['qht', 'Hashtags only'],
  ['qme', 'Media links only'],
  ['qst', 'Very short text'],
  ['zxx', 'No linguistic content'],
];
const names = once(() => new Map([...languageNames(), ...SPECIAL_NAMES]));

/** Real input has a few hundred spellings, and one is looked up for every post. */
const normalised = new Map<string, string>();
const MAX_REMEMBERED = 1000;

/** The lower-cased primary subtag: `pt-BR` is `pt`. */
export function normaliseLanguage(tag = ''): string {
  const known = normalised.get(tag);
  if (known) return known;
  const primary = tag
    .normalize('NFKC')
    .trim()
    .toLowerCase()
    .replace(/[-_].*/s, '');
  const language = WITHDRAWN_CODES.get(primary) ?? (primary || UNDETERMINED);
  if (normalised.size < MAX_REMEMBERED && tag.length < 12) normalised.set(tag, language);
  return language;
}

/** The English name, or the code itself where there is none. */
export function languageName(code: string): string {
  return names().get(code) ?? code;
}

/** CLDR gives these the names of `yi`, `ro`, `jv` and `ak`, which it puts in their place. */
const REPLACED_CODES = ['ji', 'mo', 'jw', 'tw'];
/** Names that data sets use and CLDR does not. */
const OTHER_NAMES = {
  farsi: 'fa',
  tagalog: 'tl',
  bengali: 'bn',
  pushto: 'ps',
  slovene: 'sl',
  'simplified chinese': 'zh',
  'traditional chinese': 'zh',
  'language undefined': 'und',
  undefined: 'und',
  undetermined: 'und',
  unknown: 'und',
};

// Of several codes for one name the shortest is the one that platforms use, so it is entered last.
const codesByName = once(
  () =>
    new Map([
      ...languageNames()
        .filter(([code]) => !REPLACED_CODES.includes(code))
        .sort(([a], [b]) => b.length - a.length)
        .map(([code, name]) => [name.toLowerCase(), WITHDRAWN_CODES.get(code) ?? code] as const),
      ...Object.entries(OTHER_NAMES),
    ]),
);

/** The code of an English name, in any case. */
export function codeNamed(name: string): string | undefined {
  return codesByName().get(name.toLowerCase());
}

/** The two-letter code that is probably meant by `Spanish` or `spa`. */
export function intendedCode(given: string): string | undefined {
  const code = codeNamed(languageName(given));
  return code?.length === 2 ? code : undefined;
}

/** Refuses what no post would carry, since selecting it would give a believable zero. */
export function parseLanguage(given: string): string {
  const code = normaliseLanguage(given);
  const isKnown = given.trim() !== '' && names().has(code);
  const intended = isKnown && code.length === 2 ? undefined : intendedCode(code);
  if (isKnown && !intended) return code;
  const hint = intended ? `use its code, "${intended}"` : 'use a code such as "en" or "es"';
  throw new UsageError(`unknown language "${given}": ${hint}`);
}

/** The group of every post when no language was asked for. */
export const ALL_LANGUAGES = 'all';
