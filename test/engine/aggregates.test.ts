import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Batch } from '../../shared/engine/batch.ts';
import { field, listField } from '../../shared/engine/field.ts';
import { Layout } from '../../shared/engine/layout.ts';
import { BatchMemory } from '../../shared/engine/memory.ts';
import { totalOf } from '../../shared/engine/question.ts';
import { ID, NUMBER, TEXT, TEXT_LIST } from '../../shared/engine/value-types.ts';
import { encodeTally, mergeEncoded } from '../../shared/tally/codec.ts';
import { Tally } from '../../shared/tally/tally.ts';
import { rowsOf, tallyOf } from '../support/state.ts';

const side = field('side', TEXT, (record) => record.side);
const tag = listField('tag', (record) => record.tags);
const amount = field('amount', NUMBER, (record) => record.amount);
const user = field('user', ID, (record) => record.user);

const anyRecord = fc.record({
  side: fc.constantFrom('a', 'ab', '', undefined),
  tags: fc.array(fc.constantFrom('x', 'é', '😀', 'longer than two vectors of sixteen bytes', 'x\0'), { maxLength: 3 }),
  amount: fc.constantFrom(1, 2, -3, 0.5, 2 ** 40, undefined),
  user: fc.constantFrom('9', '10', '11'),
});

const byBytes = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));
const withAmount = (records) => records.filter((record) => record.amount !== undefined);

/** Ranks what `valuesIn` makes of the records that hold each key, once for each time that they hold it. */
function naive(records, valuesIn) {
  const uses = new Map();
  for (const record of records.filter(({ side }) => side !== undefined)) {
    for (const key of record.tags.map((tag) => JSON.stringify([record.side, tag])))
      uses.set(key, [...(uses.get(key) ?? []), record]);
  }
  return [...uses]
    .map(([key, holders]) => ({ side: JSON.parse(key)[0], tag: JSON.parse(key)[1], ...valuesIn(holders) }))
    .sort((a, b) => byBytes(a.side, b.side) || b.count - a.count || byBytes(a.tag, b.tag));
}

const AGGREGATES = {
  count: [{}, (records) => naive(records, ({ length }) => ({ count: length }))],
  'count once a record': [
    { oncePerRecord: true },
    (records) => naive(records, (all) => ({ count: new Set(all).size })),
  ],
  sum: [
    { sum: amount },
    (records) => naive(withAmount(records), (all) => ({ count: all.reduce((sum, one) => sum + one.amount, 0) })),
  ],
  distinct: [
    { distinct: user },
    (records) => naive(records, (all) => ({ count: new Set(all.map((one) => one.user)).size })),
  ],
  greatest: [
    { greatest: { user } },
    (records) =>
      naive(records, (all) => ({ count: all.length, user: String(Math.max(...all.map((one) => one.user))) })),
  ],
  smallest: [
    { smallest: 2 },
    (records) => naive(records, () => ({ count: 0 })).filter((row, index, rows) => rows[index - 2]?.side !== row.side),
  ],
  'events in order': [
    {
      key: { tag, amount },
      step: {
        across: [amount],
        rows: (keys, emit) =>
          emit(keys[0], totalOf(keys), () => ({
            amounts: keys.flatMap((key) => Array(key.count).fill(key.value(amount))),
          })),
      },
    },
    (records) =>
      naive(withAmount(records), (all) => ({
        count: all.length,
        amounts: all.map((one) => one.amount).sort((a, b) => a - b),
      })),
  ],
};

test.each(Object.keys(AGGREGATES))('%s is the same in any batches, and merged or stored in any order', (name) => {
  const [aggregate, expectedOf] = AGGREGATES[name];
  const layout = new Layout({ group: { side }, key: { tag }, ...aggregate });
  const records = fc.array(anyRecord, { maxLength: 12 });
  const property = fc.property(records, records, records, fc.integer({ min: 1, max: 5 }), (a, b, c, batchRows) => {
    const expected = expectedOf([...a, ...b, ...c]);
    const of = (some) => tallyOf(layout, some, batchRows);
    expect(rowsOf(layout, tallyOf(layout, [...a, ...b, ...c]))).toEqual(expected);
    expect(rowsOf(layout, of(a).merge(of(b).merge(of(c))))).toEqual(expected);
    const stored = [c, b, a].reduce((merged, some) => mergeEncoded(merged, encodeTally(of(some))), new Tally());
    expect(rowsOf(layout, stored)).toEqual(expected);
  });
  fc.assert(property, { seed: 3, numRuns: 100 });
});

test('a state of the smallest keys stays small', () => {
  const records = Array.from({ length: 500 }, (_, index) => ({ side: 'a', tags: [String(999 - index)] }));
  expect(tallyOf(new Layout({ group: { side }, key: { tag }, smallest: 2 }), records, 10).size).toBe(2);
});

test('a step that leaves out rows below the top keeps those that tie with it', () => {
  const step = { across: [user], rows: (keys, emit) => emit(keys[0], totalOf(keys)) };
  const layout = new Layout({ group: { side }, key: { tag, user }, step });
  const records = Array.from({ length: 90 }, (_, index) => ({
    side: 'ab'[index % 2],
    tags: [String(99 - (index % 37))],
    user: '1',
  }));
  const all = rowsOf(layout, tallyOf(layout, records));
  expect(rowsOf(layout, tallyOf(layout, records), 3)).toEqual(
    all.filter((row, index) => all[index - 3]?.side !== row.side),
  );
});

test('one record may have more keys, and longer ones, than a batch has room for at first', () => {
  const tags = Array.from({ length: 300 }, (_, index) => String(index));
  const layout = new Layout({ group: { other: listField('other', () => tags) }, key: { tag } });
  expect(tallyOf(layout, [{ tags: ['x'] }, { tags }, { tags: ['x'] }]).size).toBe(300 * 301);
  const long = 'x'.repeat(5_000_000);
  const plain = new Layout({ group: { side }, key: { tag } });
  expect(tallyOf(plain, [{ side: 'a', tags: [long, long, ...tags, ...tags, ...tags] }]).countOf(['a', long])).toBe(2);
});

test('a record that fails half way leaves nothing in the batch', () => {
  const failing = field('failing', TEXT, (record) => record.side.toString());
  const batch = new Batch(new BatchMemory(), [tag, failing], {});
  batch.add({ side: 'a', tags: ['kept'] });
  expect(() => batch.add({ tags: ['lost', 'too'] })).toThrow(TypeError);
  expect([batch.rows, batch.column(tag).length]).toEqual([1, 1]);
});

test('numbers and lists come back as they were, and numbers sort by value', () => {
  const number = fc.double({ noNaN: true });
  const property = fc.property(number, number, fc.array(fc.string()), (a, b, texts) => {
    expect(NUMBER.decode(NUMBER.encode(a))).toBe(a + 0);
    expect(byBytes(NUMBER.encode(a), NUMBER.encode(b))).toBe(a < b ? -1 : Number(a > b));
    expect(TEXT_LIST.decode(TEXT_LIST.encode(texts))).toEqual(texts);
  });
  fc.assert(property, { seed: 5, numRuns: 500 });
});

test('a batch refuses two fields of one name and different types', () => {
  expect(() => new Batch(new BatchMemory(), [side, field('side', NUMBER, () => 1)], {})).toThrow('named "side"');
});
