import { UsageError } from '../errors.ts';

export const UNDETERMINED = 'und';

/** Twitter still sends the codes that ISO 639 withdrew for Indonesian and Hebrew. */
const WITHDRAWN_CODES = new Map([
  ['in', 'id'],
  ['iw', 'he'],
]);

/** Codes that Twitter gives to posts without words, which CLDR cannot name. */
const SPECIAL_NAMES = new Map([
  [UNDETERMINED, 'Undetermined'],
  ['art', 'Emoji only'],
  ['qam', 'Mentions only'],
  ['qct', 'Cashtags only'],
  ['qht', 'Hashtags only'],
  ['qme', 'Media links only'],
  ['qst', 'Very short text'],
  ['zxx', 'No linguistic content'],
]);

const PLAIN_CODE = /^[a-z]{2,3}$/;
let displayNames: Intl.DisplayNames | undefined;

/** Real input has a few hundred spellings, and one is looked up for every post. */
const normalised = new Map<string, string>();
const MAX_REMEMBERED = 1000;

/** The lower-cased primary subtag: `pt-BR` is `pt`. */
export function normaliseLanguage(tag = ''): string {
  const known = normalised.get(tag);
  if (known) return known;
  const primary = tag
    .trim()
    .toLowerCase()
    .replace(/[-_].*/s, '');
  const language = WITHDRAWN_CODES.get(primary) ?? (primary || UNDETERMINED);
  if (normalised.size < MAX_REMEMBERED && tag.length < 12) normalised.set(tag, language);
  return language;
}

function knownName(code: string): string | undefined {
  if (!PLAIN_CODE.test(code)) return undefined;
  displayNames ??= new Intl.DisplayNames('en', { type: 'language', fallback: 'none' });
  return SPECIAL_NAMES.get(code) ?? displayNames.of(code);
}

/** The English name, or the code itself where there is none. */
export function languageName(code: string): string {
  return knownName(code) ?? code;
}

/** The two-letter code that a user probably meant by `Spanish` or `spa`. */
function intendedCode(given: string): string | undefined {
  const letters = [...'abcdefghijklmnopqrstuvwxyz'];
  const wanted = (knownName(given) ?? given).toLowerCase();
  return letters
    .flatMap((first) => letters.map((second) => normaliseLanguage(first + second)))
    .find((code) => knownName(code)?.toLowerCase() === wanted);
}

/** Refuses what no post would carry, since selecting it would give a believable zero. */
export function parseLanguage(given: string): string {
  const code = normaliseLanguage(given);
  const isKnown = given.trim() !== '' && knownName(code) !== undefined;
  const intended = isKnown && code.length === 2 ? undefined : intendedCode(code);
  if (isKnown && !intended) return code;
  const hint = intended ? `use its code, "${intended}"` : 'use a code such as "en" or "es"';
  throw new UsageError(`unknown language "${given}": ${hint}`);
}
