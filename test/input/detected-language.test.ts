import { expect, test } from 'vitest';
import { readSummary } from '../../shared/results/summary-file.ts';
import { loadLanguageDetector } from '../../shared/text/detect-language.ts';
import { deployed } from '../functions/deployed.ts';
import { runOnFiles } from '../support/engine.ts';

const ENGLISH = 'The river has flooded the old town again #flood';
const SPANISH = 'El río ha vuelto a inundar el casco antiguo #riada';
const PLAIN = `text\n${ENGLISH}\n${SPANISH}\n${SPANISH}\n`;
const detect = await loadLanguageDetector();

test.each([
  ['川がまた氾濫しました', 'ja'],
  ['Sungai itu kembali membanjiri kota tua kami', 'id'],
  ['𝐓𝐡𝐞 𝐫𝐢𝐯𝐞𝐫 𝐡𝐚𝐬 𝐟𝐥𝐨𝐨𝐝𝐞𝐝 𝐭𝐡𝐞 𝐭𝐨𝐰𝐧', 'en'],
  ['RT @the_morning_news: qué lluvia #breaking #weather #with #the https://example.org/the/weather/this/morning', 'es'],
  ['@someone #breaking #weather https://example.org/the/weather', 'und'],
  ['ok 👍', 'und'],
  ['', 'und'],
])('%j is in %s', (text, language) => {
  expect(detect(text)).toBe(language);
});

test('--lang selects by the detected language, and the other fields stay', async () => {
  const request = { jobs: ['hashtags'], languages: ['es'], detectLanguage: true };
  const { results, inputs, warnings } = await runOnFiles({ 'a.csv': PLAIN }, request);
  expect(results.hashtags).toEqual([{ language: 'es', hashtag: 'riada', count: 2 }]);
  expect(inputs[0].languages).toEqual({ es: 2, en: 1 });
  expect(warnings.join()).not.toContain('--detect-language');
});

test("a post's own language is kept, and a run in which all have one says that the option did nothing", async () => {
  const request = { jobs: ['languages'], detectLanguage: true };
  const { results, warnings } = await runOnFiles({ 'a.csv': `text,lang\n${SPANISH},ca\n` }, request);
  expect(results.languages).toMatchObject([{ language: 'ca', count: 1 }]);
  expect(warnings).toContainEqual(expect.stringContaining('--detect-language had no effect'));
});

test.each([
  [PLAIN, {}, /no post says .* --detect-language/],
  [`text,lang\n${ENGLISH},en\n${SPANISH},\n`, {}, /are en, und; --detect-language gives one to the 1 post without/],
  ['text\nok\n', { detectLanguage: true }, /the posts are und$/],
])('an empty --lang points to --detect-language only where it could help', async (table, options, message) => {
  const { warnings } = await runOnFiles({ 'a.csv': table }, { languages: ['es'], ...options });
  expect(warnings).toContainEqual(expect.stringMatching(message));
});

test("the mapper's bundle holds the detector", async () => {
  const { run, storage } = await deployed({ 'input/a.csv': PLAIN });
  await run('run-1', { input: ['input/'], jobs: ['filter'], languages: ['es'], detectLanguage: true });
  const { summary } = await readSummary(storage, 's3://my-bucket/results/run-1/summary.json');
  expect(summary.results.filter).toEqual([{ language: 'es', count: 2 }]);
});
