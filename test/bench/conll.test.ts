import { expect, test } from 'vitest';
import { label, parseConll, score } from '../../bench/conll.ts';
import { entityFinder } from '../../shared/jobs/entities/finder.ts';

test('only a span with both ends right scores', () => {
  const sentences = parseConll('El D O\nBanco N B-ORG\nde P I-ORG\nSoria N I-ORG\n\nen P O\nLima N I-LOC\n');
  expect(sentences).toEqual([
    { text: 'El Banco de Soria', names: [{ start: 3, end: 17, kind: 'ORGANIZATION' }] },
    { text: 'en Lima', names: [{ start: 3, end: 7, kind: 'LOCATION' }] },
  ]);
  const found = label(entityFinder([], { heuristic: 'cwh' }), sentences);
  expect(score(found, sentences)).toEqual({ precision: 1 / 3, recall: 1 / 2, f1: 0.4 });
});

test('with kinds, a right span of another kind is wrong', () => {
  const sentences = parseConll('0 in O\n1 Norway B-ORG\n\n0 in O\n1 Chile B-LOC\n');
  const found = label(entityFinder([], {}), sentences);
  expect(score(found, sentences).f1).toBe(1);
  expect(score(found, sentences, ['LOCATION', 'ORGANIZATION']).f1).toBe(0.5);
});
