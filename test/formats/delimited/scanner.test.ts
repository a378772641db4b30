import { stringify } from 'csv-stringify/sync';
import { describe, expect, it } from 'vitest';
import { MAX_RECORD_BYTES } from '../../../shared/bytes/limits.ts';
import { lineBlocks } from '../../../shared/bytes/lines.ts';
import { stringsOf } from '../../../shared/formats/columns/values.ts';
import { RowFramer } from '../../../shared/formats/delimited/framer.ts';
import { rowScanner } from '../../../shared/formats/delimited/scanner.ts';
import { workspace } from '../../../shared/text/workspace.ts';
import { borrowed, read } from '../../input/reading.ts';
import { seededRandom } from '../../support/random.ts';
import { referenceRows } from './reference.ts';

// `npm run fuzz` raises these.
const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 2000);
const SEED = Number(process.env.FUZZ_SEED ?? 1);

const WORDS = ['a', 'tea #maps', 'é', '港＃', '🐦', ' ', '\u00a0', '\u2003', 'x'.repeat(61)];
const MARKS = ['"', '"', '""', ',', ',', '\t', ';', '\n', '\n', '\r\n', '\r', '\r\r\n'];

function generator(seed) {
  const random = seededRandom(seed);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const some = (most, make) => Array.from({ length: Math.floor(random() * (most + 1)) }, make);
  const text = (most, extra = []) => some(most, () => pick(random() < 0.5 ? WORDS : [...MARKS, ...extra])).join('');
  const syntax = (quoting) => ({
    delimiter: pick([',', ',', '\t', ';']),
    isSpaced: false,
    quoting,
    columnCount: pick([1, 2, 3]),
  });
  const written = ({ delimiter, columnCount, quoting }, extra) =>
    stringify(
      some(5, () => Array.from({ length: columnCount }, () => text(5, extra))),
      { delimiter, escape: quoting === 'backslash' ? '\\' : '"', quoted: true },
    );
  return { random, pick, text, syntax, written };
}

async function scannedRows(text, syntax, chunkBytes) {
  const rows = [];
  const onRow = (row, offset) => rows.push([offset, row?.cells()]);
  const framer = new RowFramer(syntax, { row: onRow });
  for await (const block of lineBlocks(borrowed(text, chunkBytes))) framer.push(block);
  framer.end();
  return rows;
}

async function expectAgreement(text, syntax, chunkBytes) {
  // csv-parse gives no row for a last line of spaces, and blank rows count for nothing.
  const filled = (rows) => rows.filter(([, cells]) => cells?.join() !== '');
  const found = filled(await scannedRows(text, syntax, chunkBytes));
  const expected = filled(referenceRows(text, syntax));
  if (JSON.stringify(found) !== JSON.stringify(expected))
    expect(found, JSON.stringify({ text, syntax })).toEqual(expected);
}

describe(`the row scanner agrees with csv-parse (seed ${SEED})`, { timeout: 10_000 + ROUNDS * 5 }, () => {
  it('on any mix of quotes, delimiters and line ends', async () => {
    const { random, pick, text, syntax } = generator(SEED);
    for (let round = 0; round < ROUNDS; round++) {
      const chosen = syntax('doubled');
      chosen.isSpaced = chosen.delimiter !== '\t' && random() < 0.3;
      await expectAgreement(text(40), chosen, pick([7, 64, 4096]));
    }
  });

  it('on tables that were written well and then damaged', async () => {
    const { random, pick, text, syntax, written } = generator(SEED);
    for (let round = 0; round < ROUNDS; round++) {
      const chosen = syntax('doubled');
      const characters = [...written(chosen)];
      characters.splice(random() * characters.length, pick([0, 0, 1, 1000]), text(1));
      await expectAgreement(characters.join(''), chosen, pick([7, 64, 4096]));
    }
  });

  it('on tables that escape with backslashes', async () => {
    const { pick, syntax, written } = generator(SEED);
    for (let round = 0; round < ROUNDS / 2; round++) {
      const chosen = syntax('backslash');
      await expectAgreement(written(chosen, ['\\', '\\']), chosen, pick([7, 64, 4096]));
    }
  });
});

describe("Spark's backslashes", () => {
  const texts = async (rows) => (await read(`id,text,lang\n${rows}`, { name: 'a.csv' })).texts;

  it('are told from doubled quotes by the start of the file', async () => {
    expect(await texts('1,"a \\"b\\",\nc",en\n2,"C:\\\\ and \\n",en\n3,"",en\n')).toEqual([
      'a "b",\nc',
      'C:\\ and \\n',
      '',
    ]);
  });

  it('are text in a file that doubles its quotes', async () => {
    expect(await texts('1,"a, C:\\",en\n2,"\\""b\\"" \\\\",en\n')).toEqual(['a, C:\\', '\\"b\\" \\\\']);
  });

  it('are read also where the first comes late', async () => {
    const late = `1,${'x'.repeat(70_000)},en\n2,"a \\"b\\", c",en\n3,"5\\"",en\n4,d,en\n`;
    expect((await texts(late)).slice(1)).toEqual(['a "b", c', '5"', 'd']);
  });
});

describe('limits', () => {
  async function* table(start, part, times, end) {
    yield Buffer.from(`id,text\n1,a\n${start}`);
    for (let count = 0; count < times; count++) yield part;
    yield Buffer.from(end);
  }
  const LINES = Buffer.alloc(MAX_RECORD_BYTES / 64, `${'a'.repeat(1023)}\n`);

  it.each([
    ['one line', table('2,', Buffer.alloc(LINES.length, 'a'), 64, '\n')],
    ['many lines', table('2,"', LINES, 64, '"\n')],
  ])('refuse a row of %s that is a few bytes too long', async (_, chunks) => {
    await expect(read(chunks, { name: 'a.csv' })).rejects.toThrow(
      'a.csv: the row at byte 12 is longer than the limit of 64 MiB',
    );
  });

  it('refuse a text or a list of too many words, and no other long cell', async () => {
    const long = 'a '.repeat(2_000_001);
    const reason = 'a text is longer than the limit of 4,000,000 characters; it starts with "a a a';
    expect((await read(`text,picture\nb,${long}\n`, { name: 'a.csv' })).texts).toEqual(['b']);
    await expect(read(`text,picture\n${long},b\n`, { name: 'a.csv' })).rejects.toThrow(`a.csv: ${reason}`);
    expect(() => stringsOf(long, / /)).toThrow(reason);
  });

  it('leave room to undo the escapes of a cell that fills the workspace', () => {
    const inside = 'a'.repeat(workspace.bytes.length);
    const row = Buffer.from(`"${inside}"""`);
    rowScanner().load(row, { delimiter: ',', isSpaced: false, quoting: 'doubled', columnCount: 1 });
    rowScanner().scan(0, row.length);
    expect(rowScanner().cell(0) === `${inside}"`).toBe(true);
  });

  it('keep a row of nothing but delimiters from filling the memory', async () => {
    const { texts, skips } = await read(`id,text\n1,a\n${','.repeat(500_000)}\n2,b\n`, { name: 'a.csv' });
    expect([texts, skips[0].reason]).toEqual([['a', 'b'], 'the header has 2 columns, and this row 20002']);
  });
});
