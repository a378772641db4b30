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
