import { normaliseLanguage } from '../../text/language.ts';
import { LANGUAGE_NAMES } from '../../text/language-names.generated.ts';
import { isEmpty, stringsOf } from './values.ts';

const CODE = /^[a-z]{2,3}(?:[-_].*)?$/i;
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

let codesByName: Map<string, string> | undefined;

function codeNamed(name: string): string | undefined {
  // Of several codes for one name the shortest is the one that platforms use, so it is entered last.
  codesByName ??= new Map([
    ...LANGUAGE_NAMES.toSorted(([a], [b]) => b.length - a.length).map(
      ([code, name]) => [name.toLowerCase(), code] as const,
    ),
    ...Object.entries(OTHER_NAMES),
  ]);
  return codesByName.get(name.toLowerCase().replace(/\s*\(.*/, ''));
}

/** The language in a cell: a code, an English name, or the first of a list. Nothing if it is none of these. */
export function languageIn(value: unknown): string | undefined {
  if (isEmpty(value)) return normaliseLanguage();
  if (typeof value === 'string' && value.length === 2 && value !== '[]') return normaliseLanguage(value);
  const first = stringsOf(value, /[|,;]/)[0]?.normalize('NFKC').trim() ?? '';
  const code = first === '' || CODE.test(first) ? first : codeNamed(first);
  return code === undefined ? undefined : normaliseLanguage(code);
}
