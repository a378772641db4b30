import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodeTally, mergeEncoded } from '../../shared/tally/codec.ts';
import { EntryView } from '../../shared/tally/entry.ts';
import { KeyBuilder } from '../../shared/tally/key.ts';
import { rank } from '../../shared/tally/rank.ts';
import { Tally } from '../../shared/tally/tally.ts';
import { seededRandom } from '../support/random.ts';

const keysOf = (tally, top = 'all') => rank(tally, top).map(({ key }) => key);

test('orders by code point and part by part, not by UTF-16 unit or joined text', () => {
  const ordered = [
    ['g', 'a', 'z'],
    ['g', 'a\u0000', 'a'],
    ['g', 'a!', 'a'],
    ['g', '\uffee', ''],
    ['g', '😀', ''],
    ['g\u0001', '', ''],
  ];
  const tally = new Tally();
  for (const key of ordered.toReversed()) tally.add(key);
  expect(keysOf(tally)).toEqual(ordered);
});

test('the top N of each group is the start of its whole ranking', () => {
  const additions = fc.array(
    fc.tuple(fc.constantFrom('a', 'b'), fc.string({ unit: 'grapheme', maxLength: 2 }), fc.nat(3)),
    { size: 'large' },
  );
  const property = fc.property(additions, fc.integer({ min: 1, max: 6 }), (added, top) => {
    const tally = new Tally();
    for (const [group, key, count] of added) tally.add([group, key], count);
    const leading = ['a', 'b'].flatMap((group) =>
      keysOf(tally)
        .filter((key) => key[0] === group)
        .slice(0, top),
    );
    expect(keysOf(tally, top)).toEqual(leading);
  });
  fc.assert(property, { seed: 1 });
});

test('keeps many keys, long keys, growing labels and counts past 2^32 through encoding', () => {
  const tally = new Tally();
  for (let index = 0; index < 100_000; index++) tally.add(['g', String(index % 50_000)]);
  for (const label of ['a', 'z'.repeat(300), 'b']) tally.add(['g', 'é'.repeat(5000)], 2 ** 40, [label]);
  const decoded = mergeEncoded(new Tally(), encodeTally(tally));
  expect(decoded.size).toBe(50_001);
  expect(rank(decoded, 2)).toEqual([
    { key: ['g', 'é'.repeat(5000)], count: 3 * 2 ** 40, label: ['z'.repeat(300)] },
    { key: ['g', '0'], count: 2, label: [] },
  ]);
});

test('a cleared tally remembers no count or label', () => {
  const tally = new Tally();
  tally.add(['g', 'a'], 5, ['z']);
  tally.clear();
  tally.add(['g', 'a']);
  expect([...tally.entries()]).toEqual([{ key: ['g', 'a'], count: 1, label: [] }]);
});

test('a growing table equals a Map, for keys of any length, with labelled keys in between', () => {
  const random = seededRandom(5);
  const [tally, counts, labels] = [new Tally(), new Map(), new Map()];
  for (let round = 0; round < 60_000; round++) {
    const key = 'é\u0000k'.slice(0, Math.floor(random() * 4)) + Math.floor(random() ** 3 * 20_000).toString(7);
    const label = round % 37 === 0 ? 'z'.repeat(Math.ceil(random() * 30)) : undefined;
    tally.add([key], 2, label && [label]);
    counts.set(key, (counts.get(key) ?? 0) + 2);
    if (label > (labels.get(key) ?? '')) labels.set(key, label);
  }
  const expected = [...counts].map(([key, count]) => ({
    key: [key],
    count,
    label: labels.has(key) ? [labels.get(key)] : [],
  }));
  expect(expected.length).toBeGreaterThan(20_000);
  expect([...tally.entries()]).toEqual(expected);
});

test.each([
  ['size', (tally) => tally.size, 5002],
  ['countOf', (tally) => tally.countOf(['en', 'late']), 2],
  ['entryNumbers', (tally) => tally.entryNumbers().length, 5002],
  ['view', (tally, first) => tally.view(first, new EntryView()).count, 4],
  ['clear', (tally) => tally.clear() ?? tally.size, 0],
])('shows the keys that a large tally has put off to %s', (_, look, expected) => {
  const tally = new Tally();
  for (let key = 0; key < 5000; key++) tally.add(['en', String(key)]);
  const [first] = tally.entryNumbers();
  tally.add(['en', 'long'.repeat(50)]);
  tally.add(['en', 'late'], 2);
  tally.add(['en', '0'], 3);
  expect(look(tally, first)).toBe(expected);
  if (expected) expect(tally.countOf(['en', 'long'.repeat(50)])).toBe(1);
});

test('encodes every character as Node does', () => {
  const key = new KeyBuilder();
  const texts = Array.from({ length: 0x10000 }, (_, code) => `a${String.fromCharCode(code)}é`);
  expect(texts.filter((text) => !Buffer.from(text).equals(key.bytes.subarray(0, key.set([text]).length)))).toEqual([]);
});
