import { expect, test } from 'vitest';
import { parseConll, score } from '../../bench/conll.ts';
import { HEURISTICS } from '../../shared/jobs/entities/heuristics.ts';

test('only a span with both ends right scores', () => {
  const sentences = parseConll('El D O\nBanco N B-ORG\nde P I-ORG\nSoria N I-ORG\n\nen P O\nLima N I-LOC\n');
  expect(sentences).toEqual([
    { text: 'El Banco de Soria', names: [{ start: 3, end: 17 }] },
    { text: 'en Lima', names: [{ start: 3, end: 7 }] },
  ]);
  expect(score(HEURISTICS.cwh(), sentences)).toEqual({ precision: 1 / 3, recall: 1 / 2, f1: 0.4 });
});
