import { stringify } from 'csv-stringify/sync';
import { expect, it } from 'vitest';
import { read } from '../../input/reading.ts';
import { runOnFiles } from '../../support/engine.ts';
import { jsonLines } from '../../support/files.ts';
import { tweet } from '../../support/tweets.ts';
import { byHyparquet } from '../parquet/written.ts';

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

const GARBLED = ['#cafÃ©', 'more #cafÃ©'];
const manyOf = (text) => Array(4000).fill(text);

it.each([
  ['a.jsonl', (texts) => jsonLines(texts.map((content) => ({ content })))],
  ['a.csv', (texts) => stringify([['id', 'text'], ...texts.map((text, at) => [at + 1, text])])],
  ['a.parquet', (text) => byHyparquet({ text })],
])('warns of %s whose later texts have a character for each byte', async (name, save) => {
  for (const usual of ['the tide is out again', 'the café is open again']) {
    const { warnings } = await runOnFiles({ [name]: save([...manyOf(usual), ...GARBLED]) }, { jobs: ['hashtags'] });
    expect(warnings).toEqual([expect.stringContaining('Ã© only in later rows')]);
  }
});

it("takes the texts of Twitter's own JSON as they are, in any order", async () => {
  const tweets = [...manyOf('tide'), ...GARBLED].map((text, at) => tweet({ id: String(at + 1), text }));
  for (const order of [tweets, [...tweets].reverse()]) {
    const { results } = await runOnFiles({ 'a.jsonl': jsonLines(order) }, { jobs: ['bigrams'] });
    expect(JSON.stringify(results.bigrams)).toContain('©');
  }
});
