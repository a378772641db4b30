import { expect, test } from 'vitest';
import { parseRequest } from '../../shared/request.ts';

const at = (time, request) => parseRequest({ input: ['a'], ...request }, [], Date.parse(time));

test.each([
  ['2026-03-01T00:00Z', '1d', 'UTC', '2026-02-28', '2026-02-28'],
  ['2026-02-28T23:59:59.999Z', '2d', 'UTC', '2026-02-26', '2026-02-27'],
  ['2026-03-29T22:00Z', '2d', 'Europe/Madrid', '2026-03-28', '2026-03-29'],
  ['2026-03-01T00:59Z', '2h', 'UTC', '2026-02-28T22:00:00.000Z', '2026-03-01T00:00:00.000Z'],
  ['2026-03-01T00:00Z', '1h', 'Asia/Kolkata', '2026-02-28T22:30:00.000Z', '2026-02-28T23:30:00.000Z'],
])('at %s, the last %s in %s is from %s to %s', (time, last, timezone, from, to) => {
  expect(at(time, { last, timezone })).toMatchObject({ from, to, last: undefined });
});

test.each([
  [{ last: '2d' }, ['2025/12/31/', '2026/01/01/', '2025-12*', '2026-01*', '{a,b}']],
  [{ last: '1h' }, ['2026/01/01/', '2026-01*', '{a,b}']],
  [{ from: '2026-01-30', to: '2026-01-31' }, ['2026/01/30/', '2026/01/31/', '2026-01*', '{a,b}']],
])('%j fills each placeholder once', (period, filled) => {
  const input = ['{yyyy}/{MM}/{dd}/', '{yyyy}-{MM}*', '{a,b}'];
  expect(at('2026-01-02T00:30Z', { input, ...period }).input).toEqual(filled);
});

test.each([
  [{ last: '0d' }, 'must be a number of days or hours'],
  [{ last: '1d', to: '2026-01-01' }, 'does not go with'],
  [{ input: ['{dd}'], from: '2026-01-01' }, 'need a period'],
  [{ input: ['{yyyy}{MM}{dd}'], last: '2001d' }, 'more than 2000 locations'],
])('%j is refused', (request, message) => {
  expect(() => at('2026-01-02', request)).toThrow(message);
});
