import { stringify } from 'csv-stringify/sync';
import { describe, expect, it } from 'vitest';
import { MAX_RECORD_BYTES } from '../../../shared/bytes/limits.ts';
import { lineBlocks } from '../../../shared/bytes/lines.ts';
import { isInQuotesAt } from '../../../shared/formats/delimited/look-back.ts';
import { readInRanges } from '../../input/in-ranges.ts';
import { read } from '../../input/reading.ts';
import { runOnFiles } from '../../support/engine.ts';
import { seededRandom } from '../../support/random.ts';

// `npm run fuzz` raises these.
const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 2000) / 50;
const SEED = Number(process.env.FUZZ_SEED ?? 1);

const NAMES = ['id', 'text', 'lang'];

async function expectSameInRanges(content, count, name = 'a.csv') {
  const whole = await read(content, { name });
  const cut = await readInRanges(content, count, { name });
  const outcome = ({ originals, offsets, skips, warnings }) => ({ originals, offsets, skips, warnings });
  expect(cut.ranges.length).toBeGreaterThan(1);
  expect(outcome(cut), JSON.stringify({ count, content: content.toString('latin1') })).toEqual(outcome(whole));
  return cut;
}

function randomTable(random) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const some = (most, make) => Array.from({ length: Math.floor(random() * (most + 1)) }, make);
  const delimiter = pick([',', ',', '\t', ';']);
  const lookalike = () => `\n${['9', pick(['#fake', '"#fake"', '"']), 'en'].join(delimiter)}\n`;
  const text = () => some(4, () => pick(['#tea ', 'é', '"', '\\', '\n', delimiter, lookalike()])).join('');
  const rows = stringify(
    some(12, (_, at) => [String(at), text(), 'en']),
    { delimiter, escape: pick(['"', '"', '\\']), quoted: random() < 0.3, record_delimiter: pick(['\n', '\r\n']) },
  );
  const damaged = [...rows];
  for (const mark of some(2, () => pick(['"', '', '\n']))) damaged.splice(random() * damaged.length, 1, mark);
  const start = pick(['', '', '\ufeff', 'A "title\n\n']);
  const table = `${start}${NAMES.join(delimiter)}\n${['7', 'first', 'en'].join(delimiter)}\n${damaged.join('')}`;
  return Buffer.from(table, start === '' && random() < 0.3 ? 'latin1' : 'utf8');
}

it(`gives the same rows and faults however a table is cut (seed ${SEED})`, {
  timeout: 60_000 + ROUNDS * 100,
}, async () => {
  const random = seededRandom(SEED);
  for (let round = 0; round < ROUNDS; round++) {
    const table = randomTable(random);
    await expectSameInRanges(table, 2 + Math.floor(random() * 14));
  }
});

it('gives the same rows when every byte starts a range', async () => {
  const table = '\ufeffTitle\nid,text,lang\r\n1,"a\n2,""b"",en\n",en\n\n3,"""",en\n4,"open';
  const { texts } = await expectSameInRanges(table, Buffer.byteLength(table));
  expect(texts).toEqual(['a\n2,"b",en\n', '"']);
});

it('counts a quoted text that holds a whole table as one post, at any split size', async () => {
  const inner = stringify(Array.from({ length: 9000 }, (_, at) => [at, '#fake', 'en']));
  const files = {
    'a.csv': stringify([NAMES, [1, '#real', 'en'], [2, inner.replaceAll('#', ''), 'en'], [3, '#real', 'en']]),
  };
  for (const splitSize of [20_000, 70_000]) {
    const { stats, results } = await runOnFiles(files, { jobs: ['hashtags'], splitSize });
    expect([stats.records, stats.splits > 1]).toEqual([3, true]);
    expect(results.hashtags).toMatchObject([{ hashtag: 'real', count: 2 }]);
  }
});

it.each([
  ['a later row may settle the order of day and month', 'text,date\na,01/02/2024\nb,01/02/2024\n', {}],
  ['a fault may cost the rest of the file', 'text,id\na,1\nb,2\n', { skipUnreadable: true }],
])('leaves a table whole where %s', async (_, table, options) => {
  expect((await readInRanges(table, 2, { name: 'a.csv', ...options })).ranges).toBeUndefined();
});

describe('looking back from the start of a range', () => {
  const syntax = { delimiter: ',', isSpaced: false, quoting: 'doubled', columnCount: 2 };

  async function bytesLookedAt(line) {
    let total = 0;
    const linesIn = (start, end) => {
      total += end - start;
      return lineBlocks([Buffer.alloc(end - start, line)], start);
    };
    expect(await isInQuotesAt(2 ** 40, 0, linesIn, syntax)).toBe(false);
    return total;
  }

  it('ends at the first quoted text', async () => {
    expect(await bytesLookedAt('1,"a,b"\n')).toBe(16 * 1024);
  });

  it('ends without one where a row would pass its limit', async () => {
    expect(await bytesLookedAt(`1,${'a'.repeat(1021)}\n`)).toBeLessThan(MAX_RECORD_BYTES * 1.3);
  });
});
