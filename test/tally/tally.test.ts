import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodeTally, mergeEncoded } from '../../shared/tally/codec.ts';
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

test('merges much that is stored, in WebAssembly, as it adds one key at a time', () => {
  const random = seededRandom(11);
  const text = (longest) => 'aé\0z'[Math.floor(random() * 4)].repeat(Math.floor(random() ** 8 * longest));
  const [oneByOne, merged] = [new Tally(), new Tally()];
  for (let part = 0; part < 12; part++) {
    const stored = new Tally();
    for (let key = 0; key < 8000; key++) {
      const entry = [
        [text(3), text(300) + Math.floor(random() * 3000)],
        [1, 200, 2 ** 40, -2, 0.5][key % 5],
        key % 3 ? undefined : [text(40), text(9)],
      ];
      for (const tally of [stored, oneByOne]) tally.add(...entry);
    }
    mergeEncoded(merged, encodeTally(stored));
    // What either side has put there, the other finds.
    for (const tally of [merged, oneByOne]) tally.add(['', '7']);
  }
  expect(merged.size).toBeGreaterThan(30_000);
  expect(encodeTally(merged).equals(encodeTally(oneByOne))).toBe(true);
  const nothing = Buffer.alloc(0);
  expect(merged.mergeQuickly(encodeTally(oneByOne))).toEqual(nothing);
  const cutOff = Buffer.from([1, 9, 0, 0x61]);
  expect(merged.mergeQuickly(cutOff)).toEqual(cutOff);
});

test('stores entries in WebAssembly as the encoder does, as far as they fit', () => {
  const given = new Tally();
  const counts = [0, 1, 127, 128, 2 ** 53 - 1, 2 ** 53, -2, 0.5];
  for (let key = 0; key < 40_000; key++)
    given.add(
      [`${'k'.repeat(key % 200)}${key}`],
      counts[key % counts.length],
      key % 3 ? undefined : ['l'.repeat(key % 150)],
    );
  const tally = mergeEncoded(new Tally(), encodeTally(given));
  for (const maxBytes of [4096, 2 ** 30]) {
    const parts = [];
    for (let left = tally.entryNumbers(); left.length > 0; ) {
      const { stored, count } = tally.encodeQuickly(left, maxBytes);
      expect(stored.length).toBeLessThanOrEqual(maxBytes);
      parts.push(Buffer.from(stored));
      left = left.subarray(count);
    }
    expect(Buffer.concat(parts).equals(encodeTally(given))).toBe(true);
  }
  tally.add(['k'.repeat(5000)]);
  expect(tally.encodeQuickly(tally.entryNumbers().subarray(-1), 4096)).toBeUndefined();
});

test('storing in WebAssembly harms no entry of a tally whose memory is nearly full', () => {
  const [tally, twin] = [new Tally(0), new Tally()];
  mergeEncoded(tally, Buffer.from([1, 1, 0, 0x61]));
  twin.add(['a']);
  for (let key = 0; key < 1500; key++) {
    for (const each of [tally, twin]) each.add([`${key}`.padEnd(800)]);
    tally.encodeQuickly(tally.entryNumbers(), 2 ** 17);
  }
  expect(encodeTally(tally).equals(encodeTally(twin))).toBe(true);
});

test('encodes every character as Node does', () => {
  const key = new KeyBuilder();
  const texts = Array.from({ length: 0x10000 }, (_, code) => `a${String.fromCharCode(code)}é`);
  expect(texts.filter((text) => !Buffer.from(text).equals(key.bytes.subarray(0, key.set([text]).length)))).toEqual([]);
});
