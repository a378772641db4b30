import { expect, test, vi } from 'vitest';
import { Memo } from '../../shared/text/memo.ts';
import { encodedStart } from '../../shared/text/span.ts';
import { setAside } from '../../shared/text/workspace.ts';
import { seededRandom } from '../support/random.ts';

test('a text that comes again is not computed again', () => {
  const compute = vi.fn((text) => text.toUpperCase());
  const memo = new Memo(64, compute);
  expect(['é', 'é', 'é'].map((text) => memo.of(encodedStart(text)))).toEqual(['É', 'É', 'É']);
  expect(compute).toHaveBeenCalledOnce();
});

test('texts of any length that share a slot never get one another’s answer', () => {
  const random = seededRandom(1);
  const below = (limit) => Math.floor(random() * limit);
  const memo = new Memo(2, (text) => `<${text}>`);
  for (let round = 0; round < 20_000; round++) {
    const letters = Array([0, 1, 2, 16, 17, 62, 63, 64, 65, 257][below(10)]).fill('\0');
    if (letters.length > 0 && random() < 0.5)
      letters[random() < 0.5 ? letters.length - 1 : below(letters.length)] = 'a';
    const text = letters.join('');
    if (memo.of(encodedStart(text)) !== `<${text}>`) expect.fail(`a wrong answer for ${JSON.stringify(text)}`);
  }
});

test('a text whose function throws does not inherit the answer in its slot', () => {
  const memo = new Memo(1, (text) => JSON.parse(text));
  expect(memo.of(encodedStart('1'))).toBe(1);
  for (const _attempt of [1, 2]) expect(() => memo.of(encodedStart('{'))).toThrow(SyntaxError);
});

test('memory that is set aside cannot reach into the block of input', () => {
  expect(() => setAside(2 ** 21)).toThrow('no more memory');
});
