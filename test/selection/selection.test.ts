import { expect, test } from 'vitest';
import { timeOf } from '../../shared/selection/dates.ts';
import { describeSelection } from '../../shared/selection/describe.ts';
import { postSelector } from '../../shared/selection/selection.ts';
import { isTerm } from '../../shared/selection/terms.ts';

function refusal(options, { time, ...post } = {}) {
  return postSelector(options)({ text: '', userId: '7', handle: 'Heron', ...post }, time && Date.parse(time));
}

test.each([
  ['brexit', 'on #Brexit.', true],
  ['brexit', 'a brexiteer', false],
  ['brexit', 'no_brexit', false],
  ['brexit', 'brexiteer on brexit', true],
  ['brexit*', 'a brexiteer', true],
  ['brexit*', 'probrexit', false],
  ['@united', 'hi@united!', true],
  ['@united', '@unitedair', false],
  ['no  deal', 'NO\n\u00a0deal', true],
  ['cafe\u0301', 'CAFÉ', true],
  ['cafe', 'café', false],
  ['कम', 'कमी', false],
  ['a.b (c)', 'axb c', false],
  ['c++ [x]-y/z', 'in C++ [x]-y/z', true],
  ['おはよう', 'みなさんおはようございます', true],
  ['love', 'スーパーloveです', true],
  ['รัก', 'ฉันรักเธอ', true],
  ['사랑', '사랑해', false],
  ['ferry', '❤️ferry', true],
  ['ferry', '1️⃣ferryℹ️', true],
  ['❤', 'a ❤️', true],
  ['❤️', 'a ❤', true],
  ['izmir', 'İZMİR', true],
  ['limanı', 'LİMANI', true],
  ["can't", 'can’t', true],
  ['can’t', "can't", true],
  ['cancel* flight*', 'Cancelled flights', true],
  ['cancel* flight*', 'cancel my flight', false],
  ['can* fly', 'can’t fly', true],
  ['*celled', 'cancelled', true],
  ['*cel', 'cancelled', false],
  ['*cel*', 'cancelled', true],
  ['a *bag', 'a handbag', true],
  ['cancel * flight', 'cancel my flight', true],
  ['cancel * flight', 'cancel flight', false],
  ['f*ck', 'flock', false],
  ['f*ck', 'f*ck', true],
])('the term %j in %j: %s', (term, text, isFound) => {
  expect(refusal({ match: ['other', term] }, { text })).toBe(isFound ? undefined : 'match');
  expect(refusal({ without: [term] }, { text })).toBe(isFound ? 'without' : undefined);
});

test('--match-all needs every term', () => {
  const matchAll = ['flight*', '*celled'];
  expect(refusal({ matchAll }, { text: 'flights were cancelled' })).toBeUndefined();
  expect(refusal({ matchAll }, { text: 'flights were late' })).toBe('matchAll');
  expect(describeSelection({ matchAll })).toBe('Posts with “flight*” and “*celled”.');
});

test.each(['*', '**', '* *', '\ufe0f'])('%j is no term', (term) => {
  expect(isTerm(term)).toBe(false);
});

test('users are ids or handles, in any case, with or without @', () => {
  for (const user of ['7', 'heron', '@HERON']) {
    expect(refusal({ user: ['x', user] })).toBeUndefined();
    expect(refusal({ withoutUser: [user] })).toBe('withoutUser');
  }
  expect(refusal({ user: ['her'] })).toBe('user');
});

test('days include both ends in the time zone; an instant includes the start and not the end', () => {
  const at = (options, ...times) => times.map((time) => refusal(options, { time }));
  const days = { from: '2015-02-22', to: '2015-02-23', timezone: 'America/New_York' };
  const edges = ['2015-02-22T04:59:59.999Z', '2015-02-22T05:00Z', '2015-02-24T04:59:59.999Z', '2015-02-24T05:00Z'];
  const outcome = ['from', undefined, undefined, 'to'];
  expect(at(days, ...edges)).toEqual(outcome);
  expect(at({ from: '2015-02-22T05:00Z', to: '2015-02-24T00:00:00-05:00' }, ...edges)).toEqual(outcome);
  expect(at({ ...days, from: '2015-02-22T00:00', to: '2015-02-24T00:00' }, ...edges)).toEqual(outcome);
  expect(refusal(days)).toBe('untimed');
});

test('originals only, and no selector where nothing is asked', () => {
  expect([true, false].map((isRetweet) => refusal({ retweets: false }, { isRetweet }))).toEqual([
    'retweets',
    undefined,
  ]);
  expect(postSelector({ timezone: 'Asia/Tokyo', retweets: true })).toBeUndefined();
});

test("an article's date is read as feeds write it, and an absurd time is none", () => {
  for (const date of ['Mon, 06 Sep 2021 16:45:00 GMT', 'Mon, 6 Sep 2021 12:45 EDT', '2021-09-06T18:45:00+02:00'])
    expect(timeOf({ kind: 'article', date })).toBe(Date.parse('2021-09-06T16:45Z'));
  expect(timeOf({ kind: 'article', date: '' })).toBeUndefined();
  expect(timeOf({ kind: 'post', timeMs: 1e18 })).toBeUndefined();
});

test('a selection is stated in words', () => {
  expect(describeSelection({})).toBeUndefined();
  expect(describeSelection({ unique: true })).toBe('Posts, each counted once.');
  const options = { languages: ['es'], from: '2015-02-22', to: '2015-02-23', match: ['a', 'b*'], retweets: false };
  expect(describeSelection(options)).toBe(
    'Original posts in Spanish, from 2015-02-22 to 2015-02-23 (UTC), with “a” or “b*”.',
  );
});
