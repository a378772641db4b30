import { codeNamed, normaliseLanguage } from '../../text/language.ts';
import { isEmpty, stringsOf } from './values.ts';

const CODE = /^[a-z]{2,3}(?:[-_].*)?$/i;

/** The language in a cell: a code, an English name, or the first of a list. Nothing if it is none of these. */
export function languageIn(value: unknown): string | undefined {
  if (isEmpty(value)) return normaliseLanguage();
  if (typeof value === 'string' && value.length === 2 && value !== '[]') return normaliseLanguage(value);
  const first = stringsOf(value, /[|,;]/)[0]?.normalize('NFKC').trim() ?? '';
  const code = first === '' || CODE.test(first) ? first : codeNamed(first.replace(/\s*\(.*/, ''));
  return code === undefined ? undefined : normaliseLanguage(code);
}
