import fc from 'fast-check';
import { expect, test } from 'vitest';
import { gkgRow, readNews } from '../../support/news.ts';

test('a row gives its day and every name, cut at the last comma', async () => {
  const { records } = await readNews(gkgRow(['Alder, Finch and Company', '', 'São Paulo', 'São Paulo']) + gkgRow([]));
  expect(records).toEqual([
    { kind: 'mentions', day: '2026-03-02', names: ['Alder, Finch and Company', 'São Paulo', 'São Paulo'] },
    { kind: 'mentions', day: '2026-03-02', names: [] },
  ]);
});

test('invalid bytes, CRLF and a missing last line feed lose no row and no accent', async () => {
  const [before, after] = gkgRow(['Córdoba']).replace('\n', '\r\n').split('stray');
  const bytes = Buffer.concat([
    Buffer.from(before),
    Buffer.from([0xff, 0xe9]),
    Buffer.from(after + gkgRow(['Lima']).slice(0, -1)),
  ]);
  const { records, skips } = await readNews(bytes, { chunkBytes: 7 });
  expect([records.map(({ names }) => names), skips]).toEqual([[['Córdoba'], ['Lima']], []]);
});

const rowWithNames = (cell) => gkgRow(['X']).replace('X,0', () => cell);

test('names of any length are cut as strings would be, and blank lines are passed over', async () => {
  const cells = fc.string({ unit: fc.constantFrom(...',,;;é \b', 'a'.repeat(7), 'b'.repeat(15)), maxLength: 30 });
  const blanks = fc.constantFrom('', '\n', ' \r\n', `${'\t'.repeat(26)}\n`);
  const namesIn = (cell) => cell.split(';').flatMap((item) => item.replace(/,[^,]*$/, '') || []);
  const property = fc.asyncProperty(fc.array(cells, { minLength: 1 }), blanks, async (rows, blank) => {
    const { records, skips } = await readNews(rows.map(rowWithNames).join(blank));
    expect([records.map(({ names }) => names), skips]).toEqual([rows.map(namesIn), []]);
  });
  await fc.assert(property, { seed: 1 });
});

test('a row has room for millions of names, and for mending a long one', async () => {
  const damaged = Buffer.from(rowWithNames('\xff'.repeat(3e6)), 'latin1');
  expect((await readNews(damaged)).records[0].names[0].length).toBe(3e6);
  expect((await readNews(rowWithNames('a;'.repeat(6e6)))).records[0].names.length).toBe(6e6);
});

test.each([
  ['too few columns', gkgRow(['Lost'], undefined, 26), '27 columns, not 26'],
  ['too many columns', gkgRow(['Lost'], undefined, 28), '27 columns, not 28'],
  ['a thousand columns', gkgRow(['Lost'], undefined, 1000), '27 columns, not 1000'],
  ['no tab', 'lost\n', '27 columns, not 1'],
  ['a day that no calendar has', gkgRow(['Lost'], '20260230091500'), 'date'],
  ['a zero before the last date', gkgRow(['Lost'], '020260302091500'), 'date'],
  ['no date', gkgRow(['Lost'], ''), 'date'],
])('a row with %s is malformed and spoils no other', async (_, row, reason) => {
  const first = gkgRow(['Lima']);
  const { records, skips } = await readNews(first + row + gkgRow(['Quito']));
  expect(records.map(({ names }) => names)).toEqual([['Lima'], ['Quito']]);
  expect(skips).toEqual([{ kind: 'malformed', offset: first.length, reason: expect.stringContaining(reason) }]);
});

test.each([
  ['GKG 1.0', 'DATE\tNUMARTS\tCOUNTS\tTHEMES\tLOCATIONS\n'],
  ['GKG 1.0', '20140101\t3\t\tTAX;\t\t\tharbour council\t-1.5,2.1,3.6\t\t\t\n'],
  ['events', `410412347\t20140218\t201402\t2014\t2014.1315${'\t'.repeat(56)}\n`],
  ['event mentions', '410412347\t20150218230000\t20150218230000\t1\texample.org\n'],
])('a GDELT %s file is refused as one', async (table, content) => {
  await expect(readNews(content, { name: 'day.gkg.csv' })).rejects.toThrow(`day.gkg.csv: is a GDELT ${table} file`);
});
