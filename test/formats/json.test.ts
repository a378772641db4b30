import fc from 'fast-check';
import { expect, it } from 'vitest';
import { JsonFramer } from '../../shared/formats/json/framer.ts';
import { readInput } from '../../shared/input/read.ts';
import { collector, read } from '../input/reading.ts';
import { tweet } from '../support/tweets.ts';

const TEXTS = ['a } " ] \\', '{"b": [', 'c'];
const TWEETS = TEXTS.map((text) => tweet({ text }));
const compact = TWEETS.map((record) => JSON.stringify(record));
const pretty = TWEETS.map((record) => JSON.stringify(record, null, 2));

it.each([
  ['an array on one line', JSON.stringify(TWEETS)],
  ['a pretty-printed array', JSON.stringify(TWEETS, null, '\t').replaceAll('\n', '\r\n')],
  ['an array with a record on each line', `[${compact.join(',\n')}]`],
  ['an array of pages', JSON.stringify([TWEETS.slice(0, 2), TWEETS.slice(2)], null, 1)],
  ['a page on each line', `[]\n[${compact[0]},${compact[1]}]\n[${compact[2]}]\n`],
  ['pretty-printed objects', pretty.join('\n')],
  ['objects run together', compact.join('')],
  ['lines that lost a line end', `${compact[0]}\n${compact[1]}${compact[2]}\n`],
  ['lines that end in commas', compact.join(',\n')],
  ['a search response', JSON.stringify({ statuses: TWEETS, search_metadata: {} }, null, 2)],
])('reads %s', async (_, text) => {
  expect(await read(text)).toMatchObject({ texts: TEXTS, skips: [] });
});

it('hands over the records of a long array as they come', async () => {
  async function* breaking() {
    yield Buffer.from('[');
    for (let count = 0; count < 1000; count++) yield Buffer.from(`${compact[0]},`);
    throw new Error('lost the source');
  }
  const { found, sink } = collector();
  await expect(readInput('a', breaking(), {}, sink)).rejects.toThrow('lost the source');
  expect(found.posts).toHaveLength(1000);
});

it('frames the same records wherever the chunks end', () => {
  const records = fc.array(fc.dictionary(fc.string(), fc.jsonValue({ maxDepth: 3 })));
  const property = fc.property(records, fc.integer({ min: 1, max: 30 }), (values, size) => {
    const bytes = Buffer.from(JSON.stringify(values, null, size % 3));
    const framer = new JsonFramer();
    const frames = [];
    for (let at = 0; at < bytes.length; at += size) frames.push(...framer.push(bytes.subarray(at, at + size)));
    const parsed = frames.map(({ block, start, end }) => JSON.parse(block.toString('utf8', start, end)));
    expect(JSON.stringify(parsed)).toBe(JSON.stringify(values));
    expect(frames.map(({ offset }) => bytes[offset])).toEqual(values.map(() => 0x7b));
  });
  fc.assert(property, { seed: 5, numRuns: 100 });
});

it.each([
  ['inside a record', `[${compact.join(',')}`.slice(0, -9)],
  ['between records', `[${compact.join(',')},`],
  ['in a record before others', `${pretty[0].slice(0, -2)}\n${pretty[1]}\n${pretty[2]}`],
  ['in a string before others', `${pretty[0].slice(0, 30)}\n${pretty[1]}`],
])('refuses JSON that is cut %s', async (_, text) => {
  await expect(read(text)).rejects.toThrow(/^input: the JSON is (cut off|broken)/);
});

it('counts a cut-off last object or page as malformed', async () => {
  expect(await read(pretty.join('\n').slice(0, -9))).toMatchObject({ texts: TEXTS.slice(0, 2), kinds: ['malformed'] });
  expect(await read(`[${compact[0]}]\n[${compact[1]},{"i`)).toMatchObject({ texts: [TEXTS[0]], kinds: ['malformed'] });
});

it('takes no record from the rest of a line that starts midway', async () => {
  const { texts, kinds } = await read(`${compact[2]}\n${compact[0]},"lang":"en"}\n`);
  expect([texts, kinds]).toEqual([['c'], ['malformed']]);
});

it('reads a long page on a line, each record at its byte', async () => {
  const { offsets } = await read(`${compact[2]}\n[${Array(1000).fill(compact[2])}]\n`);
  const length = compact[2].length + 1;
  expect([offsets.length, offsets.at(-1)]).toEqual([1001, 1000 * length + 1]);
});
