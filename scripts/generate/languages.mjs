// Lists CLDR's English language names, and each language's stop words. Asking Intl at run time
// would slow every start, and would let a laptop's Node and Lambda's give different rows.
import { writeFileSync } from 'node:fs';
import stopWords from 'stopword';

const letters = [...'abcdefghijklmnopqrstuvwxyz'];
const longer = (codes) => codes.flatMap((code) => letters.map((letter) => code + letter));
const names = new Intl.DisplayNames('en', { type: 'language', fallback: 'none' });
const entries = [...longer(letters), ...longer(longer(letters))]
  .map((code) => [code, names.of(code)])
  .filter(([, name]) => name);
const json = JSON.stringify(JSON.stringify(entries));

const listNames = Object.keys(stopWords)
  .filter((name) => name.length === 3)
  .map((name) => [new Intl.Locale(name).language, name]);
// CLDR folds these two into other codes than the ones posts carry.
listNames.push(['tl', 'tgl'], ['no', 'nob']);
// Each list is a function, so that a run unpacks only those of its languages.
const lists = listNames.map(([code, name]) => `['${code}', () => ${JSON.stringify(stopWords[name].join('\n'))}]`);

writeFileSync(
  'shared/text/language-names.generated.ts',
  `export const languageNames = (): [code: string, name: string][] => JSON.parse(${json});
export const STOP_WORD_LISTS = new Map<string, () => string>([${lists}]);\n`,
);
