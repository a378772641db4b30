import { stringify } from 'csv-stringify/sync';
import { expect, it } from 'vitest';
import { read } from '../../input/reading.ts';

const readColumn = (cells) =>
  read(stringify([['id', 'text'], ...cells.map((cell, at) => [at + 1, cell])]), { name: 'a.csv' });
const TEXTS = ['Tide is out\n#café', 'it\'s "low"\n#owl 🦉', 'plain'];

it.each([
  [
    'Python bytes',
    [String.raw`b'Tide is out\n#caf\xc3\xa9'`, String.raw`b'it\'s "low"\n#owl \xf0\x9f\xa6\x89'`, "b'plain'"],
  ],
  ['strings as JSON or Python', TEXTS.map((text) => JSON.stringify(text))],
  ['strings as JSON or Python', [String.raw`'Tide is out\n#café'`, String.raw`'it\'s "low"\n#owl 🦉'`, "'plain'"]],
  [String.raw`\n for line breaks`, TEXTS.map((text) => text.replace('\n', '\\n'))],
  ['backslash escapes', [String.raw`Tide is out\n#caf\u00e9`, String.raw`it's "low"\n#owl \ud83e\udd89`, 'plain']],
  ['UTF-8 that was encoded twice', TEXTS.map((text) => Buffer.from(text).toString('latin1'))],
  ["R's <U+…>", ['Tide is out\n#caf<U+00E9>', 'it\'s "low"\n#owl <U+0001F989>', 'plain']],
])('decodes a column of %s, and says so', async (what, cells) => {
  const { texts, warnings } = await readColumn(cells);
  expect(texts).toEqual(TEXTS);
  expect(warnings).toEqual([expect.stringContaining(`column "text" holds ${what}`)]);
});

it.each([
  ['one cell that looks escaped', [String.raw`end a line with \n`, "b'day' party", 'plain']],
  ['escapes beside real line breaks', [String.raw`a\nb`, String.raw`c\nd`, 'e\nf']],
  ['paths', [String.raw`C:\new\folder`, String.raw`D:\notes\old`, 'plain']],
  ['garbled letters beside right ones', ['cafÃ©', 'thÃ©', 'café']],
  ['quotations', ['"To be or not"', '"All that glitters"']],
])('leaves alone a column with %s', async (_, cells) => {
  expect(await readColumn(cells)).toMatchObject({ texts: cells, warnings: [] });
});

it('warns of JSON whose later texts have a character for each byte', async () => {
  const texts = [...Array(3000).fill('the tide is out again'), 'cafÃ©'];
  const lines = texts.map((content) => JSON.stringify({ content })).join('\n');
  expect((await read(lines, { name: 'a.jsonl' })).warnings).toEqual([expect.stringContaining('only in later rows')]);
});
