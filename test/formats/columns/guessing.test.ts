// Tables and JSON of no known exporter.
import { describe, expect, it } from 'vitest';
import { read } from '../../input/reading.ts';
import { jsonLines } from '../../support/files.ts';

const SAID = ['the tide is out again', 'terns are back on the bar', 'who left a boat here', 'fog all over the bay'];
const table = (header, row) => [header, ...SAID.map(row)].filter(Boolean).join('\n');
const readCsv = (text, options) => read(text, { name: 'a.csv', ...options });

it('guesses the keys of flat JSON as it does columns', async () => {
  const record = {
    post_id: 7,
    Message: 'hi #owl',
    Username: 'wren_ada',
    language: 'Italian',
    created: '2024-06-10 10:00:00 CEST',
  };
  expect((await read(jsonLines([record]))).posts).toMatchObject([
    { id: '7', text: 'hi #owl', handle: 'wren_ada', language: 'it', timeMs: Date.UTC(2024, 5, 10, 8) },
  ]);
});

describe('a retweet', () => {
  const ORIGINAL = { userId: 'wren_ada', text: 'tide is out' };

  it.each([
    ['its text', 'text\nRT @Wren_Ada: tide is out'],
    ['a column of names', 'text,retweeted_username\ntide is out,Wren_Ada'],
    ['a flag beside a column of names', 'text,is_retweet,original_author\ntide is out,True,Wren_Ada'],
  ])('is known by %s', async (_, text) => {
    expect((await readCsv(text)).posts).toMatchObject([{ isRetweet: true, retweeted: ORIGINAL }]);
  });

  it('is none where the flag says so', async () => {
    const { posts } = await readCsv('text,is_retweet,original_author\ntide is out,False,Wren_Ada');
    expect(posts).toMatchObject([{ isRetweet: false, retweeted: undefined }]);
  });
});

describe('a column flag', () => {
  it("takes a column's number, also without a header", async () => {
    const rows = table('', (said, at) => `${at + 10},${said},note ${at}`);
    expect((await readCsv(rows, { textColumn: '3', idColumn: '1' })).posts).toMatchObject(
      SAID.map((_, at) => ({ id: String(at + 10), text: `note ${at}` })),
    );
  });

  it('takes a nested path, in JSON and inside a cell', async () => {
    const options = { textColumn: 'entry.said', userColumn: 'entry.by.nick' };
    const record = { entry: { said: 'hi', by: { nick: 'ada' } } };
    const inCell = `n,entry\n1,"{'said': 'hi', 'by': {'nick': 'ada'}}"`;
    expect((await read(jsonLines([record]), options)).posts).toMatchObject([{ text: 'hi', userId: 'ada' }]);
    expect((await readCsv(inCell, options)).posts).toMatchObject([{ text: 'hi', userId: 'ada' }]);
  });

  it.each(['said', 'log.day.entries.said', 'log.day.entries[].said'])(
    'reaches records in a nested list as %s',
    async (textColumn) => {
      const document = { log: { day: { entries: SAID.map((said) => ({ said })) } } };
      expect((await read(JSON.stringify(document), { name: 'a.json', textColumn })).texts).toEqual(SAID);
    },
  );
});

describe('where no name is known', () => {
  it('the one column of prose is taken, with a warning', async () => {
    const { texts, warnings } = await readCsv(table('n,utterance,mood', (said, at) => `${at},${said},calm`));
    expect(texts).toEqual(SAID);
    expect(warnings).toEqual([expect.stringContaining('column "utterance" holds prose')]);
  });

  it('a header is told from a title by its other names', async () => {
    const rows = table('Date,Author,utterance', (said) => `2024-05-01,wren,${said}`);
    expect((await readCsv(`Mentions in May,,\n${rows}`)).posts).toMatchObject(
      SAID.map((text) => ({ text, handle: 'wren' })),
    );
  });

  it('two columns of prose are listed with a value each', async () => {
    const { posts, passedOver } = await readCsv(table('asked,answered', (said) => `${said},${said} too`));
    expect(posts).toEqual([]);
    expect(passedOver[0]).toContain('--text-column: asked ("the tide is out again"), answered (');
  });

  it('no flag is advised for a table of numbers', async () => {
    const { passedOver } = await readCsv(table('x,y', (_, at) => `${at},${at * 2}`));
    expect(passedOver).toEqual(['a.csv: is a table that has no column that holds text, only x ("0"), y ("0")']);
  });

  it("an account's biography is not taken for a post", async () => {
    const { posts } = await readCsv(table('nick,followers,description', (said, at) => `owl${at},${at},${said}`));
    expect(posts).toEqual([]);
  });
});

it('names Python dicts as that', async () => {
  await expect(read("{'id': 1, 'text': 'hi'}\n", { name: 'a.json' })).rejects.toThrow('holds Python dicts');
});

it('reads a language code in full-width letters as the code', async () => {
  const { posts } = await readCsv('lang,text\nｊａ,a\nｐｔ－ＢＲ,b');
  expect(posts.map(({ language }) => language)).toEqual(['ja', 'pt']);
});

describe('posts in JSON', () => {
  const posts = SAID.map((text) => ({ text }));
  const [a, b, c, d] = posts;

  it.each([
    ['under an envelope', { status: 200, message: 'OK', result: { posts } }],
    ['in a nested list', { channel: { items: posts } }],
    ['as replies', [{ ...a, replies: [{ ...b, replies: [c] }] }, d]],
    ['as pages of comments', [{ ...a, comments: { data: [b, c] } }, d]],
    ['as a list of strings', SAID],
    ['as a named list of strings', { query: 'tide', tweets: SAID }],
  ])('are found %s', async (_, document) => {
    for (const indent of [0, 2])
      expect(await read(JSON.stringify(document, null, indent), { name: 'a.json' })).toMatchObject({
        texts: SAID,
        skips: [],
      });
  });

  it.each([[SAID], [SAID.map((said) => `${said}, "she said",\nand left`)]])(
    'may be lines of strings',
    async (texts) => {
      const lines = jsonLines(texts.map((text) => JSON.stringify(text)));
      expect(await read(lines, { name: 'a.jsonl' })).toMatchObject({ texts, skips: [] });
    },
  );

  it('are not a lone string above the records', async () => {
    const lines = jsonLines([JSON.stringify('what was said at the quay in May'), ...posts]);
    expect((await read(lines, { name: 'a.jsonl' })).texts).toEqual(SAID);
  });

  it('are not the strings of records that were encoded twice', async () => {
    const lines = jsonLines(posts.map((post) => JSON.stringify(JSON.stringify(post))));
    expect((await read(lines, { name: 'a.jsonl' })).posts).toEqual([]);
  });

  it('may have a text in paragraphs', async () => {
    expect((await read(jsonLines([{ id: 1, content: SAID }]))).texts).toEqual([SAID.join('\n')]);
  });

  it.each([['["12","13","14","15"]'], [SAID.map((said) => JSON.stringify([said, said])).join('\n')]])(
    'are not found in %s',
    async (text) => expect((await read(text, { name: 'a.json' })).posts).toEqual([]),
  );
});
