import { expect, test } from 'vitest';
import { logLikelihood } from '../../shared/engine/comparison.ts';

// The scores are those of SciPy 1.17.1: chi2_contingency([[a, A - a], [b, B - b]], correction=False, lambda_='log-likelihood').
test.each([
  [5, 5, 0, 1, 5.406734506395656],
  [5, 100, 0, 1000, 24.21046500788396],
  [30, 1000, 20, 2000, 15.10598050993607],
  [412, 90_211, 37, 51_877, 193.81468245459635],
  [7, 9, 3, 40, 18.743410312376646],
  [1_000_100, 1e9, 2_000_000, 2e9, 0.006673265105177961],
  [5, 1e6, 1, 1e10, 86.69789136946966],
])("%d of %d against %d of %d has SciPy's score", (a, groupTotal, b, restTotal, score) => {
  expect(logLikelihood(a, groupTotal, b, restTotal)).toBeCloseTo(score, 5);
});
