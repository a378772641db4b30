import { expect, test } from 'vitest';
import { entityFinder } from '../../../shared/jobs/entities/finder.ts';
import { dictionaryEntry } from '../../support/news.ts';

const DICTIONARY = [
  dictionaryEntry('[Cordoba]', ['Córdoba', 'Córdoba, Argentina']),
  dictionaryEntry('[Tucuman]', ['Tucuman']),
  dictionaryEntry('[Pampa]', ['La Pampa']),
  dictionaryEntry('[Rail]', ['Northwind', 'Northwind Rail Inc.', 'NWR', 'Unión por el Tren']),
  dictionaryEntry('[Peña]', ['Peña']),
  dictionaryEntry('[Pena]', ['Pena']),
  dictionaryEntry('[Flu]', ['gripe']),
];

const labels = (text, options = {}) =>
  entityFinder(DICTIONARY, options)(text).mentions.map(({ entity }) => entity.label);

test.each([
  ['with or without accents', 'Cordoba, Tucumán y Co\u0301rdoba', ['[Cordoba]', '[Tucuman]', '[Cordoba]']],
  ['not inside a longer name', 'the Greater Northwind Group', ['Greater Northwind Group']],
  ['once, at its longest', 'Córdoba, Argentina y Northwind Rail Inc. hoy', ['[Cordoba]', '[Rail]']],
  ['across words that end a run', 'La Pampa vota a Unión por el Tren', ['[Pampa]', '[Rail]']],
  ['not in a name that it completes', 'el Banco de Córdoba', ['Banco de Córdoba']],
  ['in capitals, but not without its own', 'NORTHWIND, northwind y La pampa', ['[Rail]']],
  ['only in capitals if a short acronym', 'la NWR y la Nwr', ['[Rail]', 'Nwr']],
  ['by its exact spelling first', 'Pena y Peña', ['[Pena]', '[Peña]']],
  ['in lower case if written so', 'la gripe', ['[Flu]']],
  ['as whole words only', 'los Northwinders', ['Northwinders']],
  ['not in links or handles', 'see https://example.org/Northwind @Northwind', []],
])('a keyword is found %s', (_, text, expected) => {
  expect(labels(text)).toEqual(expected);
});

test('the simple heuristics look up whole candidates', () => {
  expect(labels('en Cordoba y Gran Córdoba', { heuristic: 'cwh' })).toEqual(['[Cordoba]', 'Gran Córdoba']);
  expect(labels('en Gran Córdoba y Ávila', { heuristic: 'cch' })).toEqual(['Gran', '[Cordoba]']);
});

test.each(['names', 'cwh'])('knownOnly drops unknown names under %s', (heuristic) => {
  expect(labels('de Quito a Córdoba', { heuristic, knownOnly: true })).toEqual(['[Cordoba]']);
});

const FAMOUS = [
  dictionaryEntry('[Venn]', ['Marlo Venn', 'Venn'], 'PERSON'),
  dictionaryEntry('[England]', ['England'], 'LOCATION'),
];

test.each([
  ['They met Odile Venn in New England.', ['Odile Venn', 'New England']],
  ['They met President Venn and Mr. Venn in England.', ['[Venn]', '[Venn]', '[England]']],
  ['Quill left, and they say that Dan Quill is at home.', ['Dan Quill', 'Dan Quill']],
  ['They met Laura Venn. Later Venn left.', ['Laura Venn', 'Laura Venn']],
  ['They met Dan Quill and Ann Quill. Later Quill left.', ['Dan Quill', 'Ann Quill', 'Quill']],
  ['They met Dan Venn and Ann Venn. Later Venn left.', ['Dan Venn', 'Ann Venn', 'Venn']],
  ['They met Ann Boston, who lives in Boston.', ['Ann Boston', 'Boston']],
  ['They met Ma\u00adrlo Ve\u200bnn.', ['[Venn]']],
  ['It is House Of Quills, or the House of Quills.', ['House of Quills', 'House of Quills']],
])('%j names %j', (text, expected) => {
  expect(entityFinder(FAMOUS, {})(text).mentions.map(({ entity }) => entity.label)).toEqual(expected);
});

test('a surname belongs to no full name of another article', () => {
  const find = entityFinder([], {});
  find('They met Dan Zubaq.');
  expect(find('They met Zubaq.').mentions[0].entity.label).toBe('Zubaq');
});

test('a text that is searched in pieces loses no name, and cuts none', () => {
  // The 300,000th character is inside a name.
  const text = 'They met Ann Zubaq there. '.repeat(12_000);
  const spellings = entityFinder([], {})(text).mentions.map(({ start, end }) => text.slice(start, end));
  expect([spellings.length, [...new Set(spellings)]]).toEqual([12_000, ['Ann Zubaq']]);
});

test('a text with more names than a mapper could tally is refused', () => {
  expect(() => entityFinder([dictionaryEntry('Q')], { heuristic: 'cwh' })('Q,'.repeat(500_001))).toThrow(
    'limit of 500,000 names',
  );
});
