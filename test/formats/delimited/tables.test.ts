import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { read } from '../../input/reading.ts';

const ROWS = [
  ['tweet_id', 'user_id', 'screen_name', 'lang', 'created_at', 'text'],
  ['570306133677760513', '7', 'ferry', 'en', '2015-02-24 11:35:52 -0800', 'tea, "maps"; and\nmore #Tea'],
  ['2', '8', 'library', 'es', '2015-02-25', 'RT @ferry: a &amp; b'],
];
const POSTS = [
  {
    id: ROWS[1][0],
    userId: '7',
    handle: 'ferry',
    language: 'en',
    timeMs: 1424806552000,
    text: ROWS[1][5],
    hashtags: ['tea'],
  },
  { id: '2', userId: '8', text: 'RT @ferry: a & b', isRetweet: true },
];
const CLEAN = stringify(ROWS);
const readCsv = (text, options) => read(text, { name: 'a.csv', ...options });
const column = async (field, text, options) => (await readCsv(text, options)).posts.map((post) => post[field]);

it.each([
  ['commas', CLEAN],
  ['semicolons', stringify(ROWS, { delimiter: ';' })],
  ['tabs', stringify(ROWS, { delimiter: '\t' })],
  ['every cell quoted', stringify(ROWS, { quoted: true })],
  ['spaces after commas', stringify(ROWS, { delimiter: ', ', quoted_match: /,/ })],
  ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
  ['CR CR LF', CLEAN.replaceAll('\n', '\r\r\n')],
  ['no last line end', CLEAN.trimEnd()],
  ['a title', `Tweets\n"Año 2015, February",,,,,\n\n${CLEAN}`],
  ["Excel's separator line", `sep=;\r\n${stringify(ROWS, { delimiter: ';' })}`],
  ['empty rows', `\n${stringify([ROWS[0], [], ROWS[1], Array(6).fill(''), ROWS[2], []])}`],
  ['a separator after each row', stringify(ROWS.map((row) => [...row, '']))],
  ['an index column', stringify(ROWS.map((row, at) => [at || '', ...row]))],
  [
    'other spellings',
    stringify([['Tweet ID', 'UserId', ' SCREEN_NAME', 'Language', 'Date', 'Tweet'], ...ROWS.slice(1)]),
  ],
])('reads a table with %s', async (_, text) => {
  for (const name of ['a.csv', 'unnamed'])
    expect(await read(text, { name })).toMatchObject({ posts: POSTS, skips: [], warnings: [] });
});

it('reads back whatever a CSV writer wrote, in any chunks', async () => {
  const texts = fc.array(fc.string({ unit: fc.constantFrom(...'a é,;"\n') }), { minLength: 1 });
  const filler = ['x'.repeat(66_000)];
  const property = fc.asyncProperty(texts, fc.constantFrom(',', ';'), async (written, delimiter) => {
    const all = [...filler, ...written];
    const text = stringify([['id', 'text', 'lang'], ...all.map((cell) => ['1', cell, 'en'])], { delimiter });
    expect((await readCsv(text, { chunkBytes: 37 })).texts).toEqual(all);
  });
  await fc.assert(property, { seed: 5, numRuns: 25 });
});

describe('columns', () => {
  it('may be only one', async () => {
    expect(await column('text', 'text\n"a,\nb"\nc\n')).toEqual(['a,\nb', 'c']);
  });

  it('are found by the names that are given', async () => {
    const names = { textColumn: 'Said', idColumn: 'n', userColumn: 'who', languageColumn: 'in', timeColumn: 'when' };
    expect((await readCsv('n,who,in,when,text,said\n1,ferry,ca,1715457600,no,yes\n', names)).posts).toMatchObject([
      { id: '1', userId: 'ferry', language: 'ca', timeMs: 1715457600000, text: 'yes' },
    ]);
  });

  it('must be there if they are named', async () => {
    await expect(readCsv(CLEAN, { userColumn: 'who' })).rejects.toThrow('a.csv: has no column "who", only tweet_id');
    await expect(readCsv('a,b\n1,x\n', { format: 'csv' })).rejects.toThrow('--text-column');
  });

  it('say who was retweeted', async () => {
    const text =
      'id,text,is_retweet,retweet_tweetid,retweet_userid\n1,RT @ferry: hi,True,3,8\n2,RT @a: b,False,NA,NA\n';
    expect((await readCsv(text)).posts).toMatchObject([
      { retweeted: { id: '3', userId: '8', handle: 'ferry', text: 'hi' } },
      { isRetweet: false },
    ]);
  });

  it('are not found in prose', async () => {
    const { posts } = await read('Each has a\nname, text, date\nand little else.\n', { name: 'a.txt' });
    expect(posts.map(({ kind }) => kind)).toEqual(Array(3).fill('document'));
  });
});

describe('bad rows', () => {
  it('are counted by kind, each at its byte', async () => {
    const { texts, skips } = await readCsv('id,user,text\n1,a,\n2,a\n3,a,b,c\n,aa,\n44,,\nid,user,text\n5,a,"cut');
    expect(texts).toEqual(['']);
    expect(skips.map(({ kind, offset }) => `${kind} ${offset}`)).toEqual([
      'malformed 18',
      'malformed 22',
      'incomplete 30',
      'incomplete 35',
      'notice 40',
      'malformed 53',
    ]);
  });

  it.each([
    ['\t', ['"open', 'plain', 'shut"', 'last']],
    ['\t', ['"open', 'plain', 'last']],
    ['\t', ['"Yes" they said', 'a "b" c', '"open']],
    [',', ['"open', 'plain', 'a "b" c', 'last']],
  ])('do not come of a quotation mark in a table without quoting (%#)', async (delimiter, texts) => {
    const text = ['text', ...texts].map((cell, at) => `${at || 'id'}${delimiter}${cell}\n`).join('');
    expect(await readCsv(text)).toMatchObject({ texts, skips: [] });
  });
});

describe('ids', () => {
  it('lose the marks that kept them as text', async () => {
    const text = `user_id,text\n'12,a\n"=""13""",a\n14.0,a\n570306133677760513.0,a\n`;
    expect(await column('userId', text)).toEqual(['12', '13', '14', '570306133677760513']);
  });

  it('are never merged once rounded', async () => {
    const { posts, warnings } = await readCsv(
      'id;user_id;name;text\n5.7E+17;5,7E+17;ferry;a\n5.7E+17;5,7E+17;library;b\n',
    );
    expect(posts).toMatchObject([
      { id: '', userId: 'ferry' },
      { id: '', userId: 'library' },
    ]);
    expect(warnings).toEqual([expect.stringMatching(/^a.csv: a spreadsheet has rounded.*5.7E\+17/)]);
  });

  it('are suspected if they keep ending in zeros', async () => {
    const table = (ends) => `user_id,text\n${ends.map((end) => `57030613367776${end},a\n`).join('')}`;
    expect((await readCsv(table(['1000', '2000', '3000']))).warnings).toHaveLength(1);
    expect((await readCsv(table(['1000', '2001', '3000']))).warnings).toEqual([]);
  });
});

describe('dates', () => {
  const FEBRUARY_1 = Date.UTC(2024, 1, 1);

  it('take their order from another row, or from the option', async () => {
    expect((await column('timeMs', 'date,text\n01/02/2024,a\n13/02/2024,b\n'))[0]).toBe(FEBRUARY_1);
    expect(await column('timeMs', 'date,text\n02/01/2024,a\n', { dateOrder: 'mdy' })).toEqual([FEBRUARY_1]);
  });

  it('are not guessed', async () => {
    expect(await readCsv('date,text\n01/02/2024,a\n')).toMatchObject({
      posts: [{ timeMs: undefined }],
      warnings: [expect.stringMatching(/--date-order.*01\/02\/2024/)],
    });
  });

  it('are joined to a column of times', async () => {
    expect(await column('timeMs', 'date,time,tweet\n2024-02-01,00:00:05,a\n')).toEqual([FEBRUARY_1 + 5000]);
  });
});

it('warns of languages that it does not know, and takes NA as none', async () => {
  const { posts, warnings } = await readCsv('lang,text\nNA,a\nElvish,b\n');
  expect([posts[0].language, warnings]).toEqual(['und', [expect.stringContaining('"Elvish"')]]);
});
