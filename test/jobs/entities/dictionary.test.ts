import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseDictionary } from '../../../shared/jobs/entities/dictionary.ts';
import { entityFinder } from '../../../shared/jobs/entities/finder.ts';
import { dictionaryEntry } from '../../support/news.ts';

const lima = dictionaryEntry('Lima');

test.each([
  [{ Lima: 'LOCATION' }, 'the dictionary must be a JSON list of entries'],
  [[lima, 'Quito'], 'entry 2: the entry must be a JSON object'],
  [[lima, { label: 'Quito', Topics: [], keywords: [] }], 'entry 2 ("Quito"): the entry needs "Category"'],
  [[{ ...lima, keywords: 'Lima' }], 'entry 1 ("Lima"): "keywords" must be a list'],
  [[{ ...lima, keywords: [' '] }], 'entry 1 ("Lima"): "keywords.0" must be a text that is not empty'],
  [[lima, lima], 'entry 2 ("Lima"): entry 1 has the same label'],
  [[lima, dictionaryEntry('Lime', ['Lima'])], '"Lima" and "Lime" both have the keyword "Lima"'],
  ['[{"label": "Lima" "Category": "X"}]', 'the dictionary is not valid JSON after the label "Lima"'],
])('%j is refused with the entry at fault', (given, message) => {
  const text = typeof given === 'string' ? given : JSON.stringify(given);
  expect(() => parseDictionary(text, 'words.json')).toThrow(`words.json: ${message}`);
});

test('the starter dictionary is valid, and each keyword finds its own entry alone', () => {
  const entries = parseDictionary(readFileSync('shared/jobs/entities/starter-dictionary.json', 'utf8'), 'starter');
  const find = entityFinder(entries, {});
  expect(entries.length).toBeGreaterThan(200);
  for (const { label, keywords } of entries) {
    for (const keyword of keywords)
      expect(find(`${keyword} is here`).mentions.map(({ entity }) => entity.label)).toEqual([label]);
  }
});
