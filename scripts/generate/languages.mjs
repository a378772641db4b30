// Lists CLDR's English language names. Asking Intl at run time would slow every start, and would let a
// laptop's Node and Lambda's give different rows.
import { writeFileSync } from 'node:fs';

const letters = [...'abcdefghijklmnopqrstuvwxyz'];
const longer = (codes) => codes.flatMap((code) => letters.map((letter) => code + letter));
const names = new Intl.DisplayNames('en', { type: 'language', fallback: 'none' });
const entries = [...longer(letters), ...longer(longer(letters))]
  .map((code) => [code, names.of(code)])
  .filter(([, name]) => name);
const json = JSON.stringify(JSON.stringify(entries));
writeFileSync(
  'shared/text/language-names.generated.ts',
  `export const LANGUAGE_NAMES: [code: string, name: string][] = JSON.parse(${json});\n`,
);
