import { expect, test } from 'vitest';
import { truncated, widthOf } from '../../../cli/terminal/width.ts';

test.each([
  ['plain', 5],
  ['ne\u0301', 2],
  ['日本語', 6],
  ['สวัสดี', 4],
  ['🎺', 2],
  ['❤️', 2],
  ['👍🏽', 2],
  ['👩‍👩‍👧', 2],
  ['🇪🇸', 2],
])('%s takes %i columns', (text, columns) => {
  expect(widthOf(text)).toBe(columns);
});

test('a cut keeps whole characters and fits its width', () => {
  expect(truncated('日本語です', 6)).toBe('日本…');
  expect(truncated('👩‍👩‍👧 and more', 3)).toBe('👩‍👩‍👧…');
  expect(truncated('fits', 4)).toBe('fits');
});
