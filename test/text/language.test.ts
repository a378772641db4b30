import { expect, test } from 'vitest';
import { languageIn } from '../../shared/formats/columns/languages.ts';
import { parseLanguage } from '../../shared/text/language.ts';

test.each([
  ['Javanese', 'jv'],
  ['Akan', 'ak'],
  ['Romanian', 'ro'],
  ['Yiddish', 'yi'],
  ['Hebrew', 'he'],
  ['Indonesian', 'id'],
  ['SPANISH', 'es'],
  ['Farsi', 'fa'],
])('%s is %s, in a table and in the advice on --lang', (name, code) => {
  expect(languageIn(name)).toBe(code);
  expect(() => parseLanguage(name)).toThrow(`use its code, "${code}"`);
});

test('a table may qualify a name, or name a language that has no code of two letters', () => {
  expect(['Chinese (Simplified)', 'Cebuano', 'Elvish'].map(languageIn)).toEqual(['zh', 'ceb', undefined]);
});
